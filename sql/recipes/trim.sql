-- Cuts the adapter and everything after it off each read, and drops reads that are left with fewer than
-- 20 bases. To cut poor ends too, add quality=20 to the words.
INSERT OR REPLACE INTO pm_output(path, header, seq, qual)
SELECT 'build/trimmed.fq.gz', pm_header, kept, kept_qual
FROM pm_fastx('sql/data/reads_1.fq'), pm_trim(seq, qual, 'adapter3=AGATCGGAAGAGCACACGTCTGAACTCCAG')
WHERE size >= 20
UNION ALL
SELECT 'build/trimmed.fq.gz', NULL, NULL, NULL;  -- makes the file even if no read is left

SELECT max(changes() - 1, 0) AS reads;
