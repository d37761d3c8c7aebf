-- Keeps an index in step with a table. Their rows are linked by rowid, so the table needs an INTEGER
-- PRIMARY KEY. Without one, VACUUM may renumber its rows.
CREATE TABLE IF NOT EXISTS plasmids(number INTEGER PRIMARY KEY, name TEXT, seq TEXT);
INSERT INTO plasmids(name, seq) SELECT id, seq FROM genomes WHERE id NOT IN (SELECT name FROM plasmids);

CREATE VIRTUAL TABLE IF NOT EXISTS plasmid_index USING pm_index(dna);
INSERT INTO plasmid_index(rowid, id, seq)
SELECT number, name, seq FROM plasmids WHERE number NOT IN (SELECT rowid FROM plasmid_index);

-- REPLACE removes a row without firing the DELETE trigger, so each trigger first deletes any old entry.
CREATE TRIGGER IF NOT EXISTS plasmids_insert AFTER INSERT ON plasmids BEGIN
    DELETE FROM plasmid_index WHERE rowid = new.number;
    INSERT INTO plasmid_index(rowid, id, seq) VALUES (new.number, new.name, new.seq);
END;
CREATE TRIGGER IF NOT EXISTS plasmids_update AFTER UPDATE OF number, name, seq ON plasmids BEGIN
    DELETE FROM plasmid_index WHERE rowid IN (old.number, new.number);
    INSERT INTO plasmid_index(rowid, id, seq) VALUES (new.number, new.name, new.seq);
END;
CREATE TRIGGER IF NOT EXISTS plasmids_delete AFTER DELETE ON plasmids BEGIN
    DELETE FROM plasmid_index WHERE rowid = old.number;
END;

-- A demonstration, which is rolled back.
SAVEPOINT trial;
INSERT INTO plasmids(name, seq) VALUES ('linker', 'TTGGTCTCAA'), ('spare', 'GGTCTC');
UPDATE plasmids SET seq = 'CC' || seq WHERE name = 'linker';
DELETE FROM plasmids WHERE name = 'spare';
SELECT rowid, id, start FROM plasmid_index('GGTCTC', 'dna');
ROLLBACK TO trial;
RELEASE trial;
