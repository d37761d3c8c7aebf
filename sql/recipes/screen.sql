-- Counts the reads of each guide in a CRISPR screen, zeros included. A guide may lie anywhere in a read,
-- with one mismatch. A read that fits several guides equally well is not counted, so a guide that is
-- listed under two names gets no reads.
DROP TABLE IF EXISTS temp.library;
CREATE VIRTUAL TABLE temp.library USING pm_patterns(dna strand=+ mismatches=1 best);
INSERT INTO library(label, pattern) SELECT label, pm_oligo(pattern) FROM pm_sheet('sql/data/guides.csv');

WITH counts AS (
    SELECT label, count(*) AS reads FROM pm_fastx('sql/data/reads_1.fq'), library(seq)
    WHERE pm_ties = 0 GROUP BY label)
SELECT DISTINCT label AS guide, ifnull(reads, 0) AS reads FROM library LEFT JOIN counts USING (label);
