-- Like trim.sql, for paired files: a pair is dropped if either read is too short. The sqlite3 shell's
-- writefile writes the files, which can have up to 1 GB each. For larger files, print the pairs
-- interleaved, by ending the query with
--     SELECT record1 || char(10) || record2 FROM records;
WITH
pairs AS (
    -- Mates must have the same id, or ids that end in 1 and 2. Otherwise an invalid JSON path is used on
    -- purpose, to stop the query with a helpful message.
    SELECT iif(a.id = b.id OR rtrim(a.id, '1') || '2' = b.id, a.pm_header,
               json_extract('{}', 'the files differ at read ' || ifnull(a.id, b.id))) AS header1,
           CAST(a.seq AS BLOB) AS seq1, CAST(ifnull(a.qual, '') AS BLOB) AS qual1,
           b.pm_header AS header2, CAST(b.seq AS BLOB) AS seq2, CAST(ifnull(b.qual, '') AS BLOB) AS qual2,
           pm_find(a.seq, 'AGATCGGAAGAGCACACGTCTGAACTCCAG', 'dna strand=+ edits=10% partial3=3') AS cut1,
           pm_find(b.seq, 'AGATCGGAAGAGCGTCGTGTAGGGAAAGAG', 'dna strand=+ edits=10% partial3=3') AS cut2
    FROM pm_fastx('sql/data/reads_1.fq') AS a FULL JOIN pm_fastx('sql/data/reads_2.fq') AS b ON b.rowid = a.rowid
    LIMIT -1 OFFSET 0),
records AS (
    SELECT cut1 OR cut2 AS is_trimmed,
           iif(cut1, pm_fastq(header1, substr(seq1, 1, cut1 - 1), substr(qual1, 1, cut1 - 1)),
                     pm_fastq(header1, seq1, qual1)) AS record1,
           iif(cut2, pm_fastq(header2, substr(seq2, 1, cut2 - 1), substr(qual2, 1, cut2 - 1)),
                     pm_fastq(header2, seq2, qual2)) AS record2
    FROM pairs WHERE (cut1 = 0 OR cut1 > 20) AND (cut2 = 0 OR cut2 > 20))
SELECT count(*) AS pairs, sum(is_trimmed) AS trimmed,
       writefile('build/trimmed_1.fq', group_concat(record1, char(10)) || char(10), 420) +
       writefile('build/trimmed_2.fq', group_concat(record2, char(10)) || char(10), 420) AS bytes
FROM records;
