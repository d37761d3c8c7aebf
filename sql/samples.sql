-- Loads the samples, whose sources are in data/README.md.
CREATE TABLE proteins AS SELECT id, seq FROM pm_fastx('sql/data/proteins.fa');
CREATE TABLE genomes AS SELECT id, seq FROM pm_fastx('sql/data/lambda.fa');
CREATE VIRTUAL TABLE genome USING pm_index(dna);
INSERT INTO genome(id, seq) SELECT 'NC_001416.1', seq FROM genomes;
