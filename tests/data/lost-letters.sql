-- How lost-letters.db was made, with the first release of 0.1.0, which lost letters when the schema was reloaded
-- within a transaction. Each ATTACH is meant to fail. That file is never made again.
PRAGMA page_size = 512;
CREATE VIRTUAL TABLE overwritten USING pm_index(dna);
BEGIN;
INSERT INTO overwritten(id, seq) VALUES ('a', 'AAAAGAATTC');
ATTACH '/no/such/x.db' AS x;
INSERT INTO overwritten(id, seq) VALUES ('b', 'CCCCGGATCC');
COMMIT;

-- A search stores the later rows first, so the earlier one's block and counters prevail.
CREATE VIRTUAL TABLE overtaken USING pm_index(protein);
INSERT INTO overtaken(id, seq) VALUES ('sound', 'MKDEL');
BEGIN;
INSERT INTO overtaken(id, seq) VALUES ('early', 'MRGD');
ATTACH '/no/such/x.db' AS x;
INSERT INTO overtaken(id, seq) VALUES (7, printf('%.4000c', 'W'));
INSERT INTO overtaken(id, seq) VALUES ('beyond', 'MHHHHHH');
SELECT count(*) FROM overtaken('W');
COMMIT;

-- A deleted row stays in its block's directory.
CREATE VIRTUAL TABLE haunted USING pm_index(dna);
INSERT INTO haunted(id, seq) VALUES ('gone', 'GAATTC'), ('kept', 'GGATCC');
BEGIN;
DELETE FROM haunted WHERE id = 'gone';
ATTACH '/no/such/x.db' AS x;
INSERT INTO haunted(id, seq) VALUES ('new', 'AAGCTT');
COMMIT;
VACUUM;
