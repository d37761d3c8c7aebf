-- Cuts the adapter and everything after it off each read, and drops reads that are left with fewer than
-- 20 bases.
WITH reads AS (
    SELECT pm_header, seq, qual,
           pm_find(seq, 'AGATCGGAAGAGCACACGTCTGAACTCCAG', 'dna strand=+ edits=10% partial3=3') AS cut
    FROM pm_fastx('sql/data/reads_1.fq')
    LIMIT -1 OFFSET 0)  -- stops SQLite from repeating the search wherever `cut` is used
INSERT OR REPLACE INTO pm_output(path, header, seq, qual)
SELECT 'build/trimmed.fq.gz', pm_header,
       iif(cut, substr(seq, 1, cut - 1), seq), iif(cut, substr(qual, 1, cut - 1), qual)
FROM reads WHERE cut = 0 OR cut > 20
UNION ALL
SELECT 'build/trimmed.fq.gz', NULL, NULL, NULL;  -- makes the file even if no read is left

SELECT max(changes() - 1, 0) AS reads;
