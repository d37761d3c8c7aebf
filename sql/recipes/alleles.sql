-- The best allele at each locus of an assembly, such as that of a resistance gene or of an MLST scheme.
-- `ties` is the number of other alleles that fit as well.
DROP TABLE IF EXISTS temp.alleles;
CREATE VIRTUAL TABLE temp.alleles USING pm_patterns(dna edits=2% best=locus);
INSERT INTO alleles(label, pattern) SELECT id, seq FROM pm_fastx('sql/data/alleles.fa');

SELECT id, start, "end", strand, label AS allele, distance AS edits, pm_ties AS ties, pm_cigar AS cigar
FROM genomes, alleles(seq);
