-- Keeps an index in step with a table. They are tied by the rowid, so the table needs an INTEGER
-- PRIMARY KEY: VACUUM may renumber any other.
CREATE TABLE plasmids(number INTEGER PRIMARY KEY, name TEXT, seq TEXT);
INSERT INTO plasmids(name, seq) SELECT 'left arm', substr(seq, 1, 22000) FROM genomes;

CREATE VIRTUAL TABLE plasmid_index USING pm_index(dna);
INSERT INTO plasmid_index(rowid, id, seq) SELECT number, name, seq FROM plasmids;

-- A row that REPLACE removes fires no DELETE trigger, so each trigger clears its own way.
CREATE TRIGGER plasmids_insert AFTER INSERT ON plasmids BEGIN
    DELETE FROM plasmid_index WHERE rowid = new.number;
    INSERT INTO plasmid_index(rowid, id, seq) VALUES (new.number, new.name, new.seq);
END;
CREATE TRIGGER plasmids_update AFTER UPDATE OF number, name, seq ON plasmids BEGIN
    DELETE FROM plasmid_index WHERE rowid IN (old.number, new.number);
    INSERT INTO plasmid_index(rowid, id, seq) VALUES (new.number, new.name, new.seq);
END;
CREATE TRIGGER plasmids_delete AFTER DELETE ON plasmids BEGIN
    DELETE FROM plasmid_index WHERE rowid = old.number;
END;

INSERT INTO plasmids(name, seq) VALUES ('linker', 'TTGAATTCAA'), ('spare', 'GAATTC');
UPDATE plasmids SET seq = 'CC' || seq WHERE name = 'linker';
DELETE FROM plasmids WHERE name = 'spare';
SELECT rowid, id, start FROM plasmid_index('GAATTC');
