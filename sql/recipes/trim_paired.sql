-- Like trim.sql, for paired files: a pair is dropped if either read is too short. Mates must have the
-- same id, or ids that end in 1 and 2; a read without its mate is an error.
WITH pairs AS (
    SELECT a.pm_header AS header1, a.seq AS seq1, a.qual AS qual1,
           b.pm_header AS header2, b.seq AS seq2, b.qual AS qual2,
           pm_find(a.seq, 'AGATCGGAAGAGCACACGTCTGAACTCCAG', 'dna strand=+ edits=10% partial3=3') AS cut1,
           pm_find(b.seq, 'AGATCGGAAGAGCGTCGTGTAGGGAAAGAG', 'dna strand=+ edits=10% partial3=3') AS cut2
    FROM pm_fastx('sql/data/reads_1.fq') AS a
    FULL JOIN pm_fastx('sql/data/reads_2.fq') AS b
    ON b.rowid = a.rowid AND (a.id = b.id OR rtrim(a.id, '1') || '2' = b.id)
    LIMIT -1 OFFSET 0)
INSERT OR REPLACE INTO pm_output(path, mate_path, header, seq, qual, mate_header, mate_seq, mate_qual)
SELECT 'build/trimmed_1.fq.gz', 'build/trimmed_2.fq.gz',
       header1, iif(cut1, substr(seq1, 1, cut1 - 1), seq1), iif(cut1, substr(qual1, 1, cut1 - 1), qual1),
       header2, iif(cut2, substr(seq2, 1, cut2 - 1), seq2), iif(cut2, substr(qual2, 1, cut2 - 1), qual2)
FROM pairs
WHERE (cut1 NOT BETWEEN 1 AND 20 AND cut2 NOT BETWEEN 1 AND 20) OR header1 IS NULL OR header2 IS NULL
UNION ALL
SELECT 'build/trimmed_1.fq.gz', 'build/trimmed_2.fq.gz', NULL, NULL, NULL, NULL, NULL, NULL;

SELECT max(changes() - 1, 0) AS pairs;
