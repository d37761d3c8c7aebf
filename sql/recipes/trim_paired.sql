-- Like trim.sql, for paired files: a pair is dropped if either read is too short. Mates must have the
-- same id, or ids that end in /1 and /2. A read without its mate reaches pm_output, which refuses it.
INSERT OR REPLACE INTO pm_output(path, mate_path, header, seq, qual, mate_header, mate_seq, mate_qual)
SELECT 'build/trimmed_1.fq.gz', 'build/trimmed_2.fq.gz',
       r1.pm_header, t1.kept, t1.kept_qual, r2.pm_header, t2.kept, t2.kept_qual
FROM pm_fastx('sql/data/reads_1.fq') AS r1
FULL JOIN pm_fastx('sql/data/reads_2.fq') AS r2
    ON r2.rowid = r1.rowid AND (r2.id = r1.id OR r2.id = replace(r1.id, '/1', '/2'))
LEFT JOIN pm_trim(r1.seq, r1.qual, 'adapter3=AGATCGGAAGAGCACACGTCTGAACTCCAG') AS t1
LEFT JOIN pm_trim(r2.seq, r2.qual, 'adapter3=AGATCGGAAGAGCGTCGTGTAGGGAAAGAG') AS t2
WHERE (t1.size >= 20 AND t2.size >= 20) OR t1.size IS NULL OR t2.size IS NULL
UNION ALL
SELECT 'build/trimmed_1.fq.gz', 'build/trimmed_2.fq.gz', NULL, NULL, NULL, NULL, NULL, NULL;

SELECT max(changes() - 1, 0) AS pairs;
