-- How explained.db was made, with the first release of 0.1.0. That file is never made again.
PRAGMA page_size = 512;
CREATE TABLE primers(p, how AS (pm_explain(p, 'dna')), kept AS (pm_explain(p, 'dna')) STORED);
CREATE INDEX by_plan ON primers(pm_explain(p));
INSERT INTO primers VALUES ('GAATTC'), ('GGTCTC');
