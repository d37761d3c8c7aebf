-- How format-1.db was made. That file stands for what users have stored, so it is never made again.
PRAGMA page_size = 512;
CREATE VIRTUAL TABLE sites USING pm_patterns(dna);
INSERT INTO sites(label, pattern) VALUES ('EcoRI', 'GAATTC'), ('BamHI', 'GGATCC');

CREATE VIRTUAL TABLE dna USING pm_index(dna);
INSERT INTO dna(id, seq) SELECT 'lambda', substr(seq, 1, 17000) FROM pm_fastx('sql/data/lambda.fa');
INSERT INTO dna(id, seq) VALUES ('deleted', 'GGTTATCGAAATCAGCCACAGCGCC'), (1, 'ACGUacguNNNN'), (2.5, NULL), (NULL, x'00ff');
INSERT INTO dna(dna) VALUES ('optimize');
DELETE FROM dna WHERE id = 'deleted';
INSERT INTO dna(id, seq) VALUES ('unindexed', 'acgtRY-late');

CREATE VIRTUAL TABLE protein USING pm_index(protein);
INSERT INTO protein(id, seq) VALUES ('p', 'MKILAGDERWX*');
INSERT INTO protein(protein) VALUES ('optimize');

CREATE VIRTUAL TABLE text USING pm_index;
INSERT INTO text(id, seq) VALUES ('t', 'naïve café au lait');
INSERT INTO text(text) VALUES ('optimize');
VACUUM;
