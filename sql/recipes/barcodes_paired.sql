-- Like barcodes.sql, for paired files with the barcodes in the first file. Each sample gets two files,
-- and a pair is dropped if either read is too short. Mates are checked as in trim_paired.sql.
DROP TABLE IF EXISTS temp.samples;
DROP TABLE IF EXISTS temp.barcodes;
CREATE TEMP TABLE samples AS
SELECT label AS sample, pm_oligo(pattern) AS barcode FROM pm_sheet('sql/data/barcodes.fa');
CREATE VIRTUAL TABLE temp.barcodes USING pm_patterns(dna strand=+ at=start mismatches=1);
INSERT INTO barcodes(rowid, pattern) SELECT rowid, barcode FROM samples;

WITH pairs AS (
    SELECT a.pm_header AS header1, a.seq AS seq1, a.qual AS qual1,
           b.pm_header AS header2, b.seq AS seq2, b.qual AS qual2,
           ifnull((SELECT iif(count(*) = 1, rowid, NULL) FROM barcodes(a.seq) WHERE distance = 0),
                  (SELECT iif(count(*) = 1, rowid, NULL) FROM barcodes(a.seq))) AS number,
           pm_find(a.seq, 'AGATCGGAAGAGCACACGTCTGAACTCCAG', 'dna strand=+ edits=10% partial3=3') AS cut1,
           pm_find(b.seq, 'AGATCGGAAGAGCGTCGTGTAGGGAAAGAG', 'dna strand=+ edits=10% partial3=3') AS cut2
    FROM pm_fastx('sql/data/reads_1.fq') AS a
    FULL JOIN pm_fastx('sql/data/reads_2.fq') AS b
    ON b.rowid = a.rowid AND (a.id = b.id OR rtrim(a.id, '1') || '2' = b.id)
    LIMIT -1 OFFSET 0),
sorted AS (
    SELECT pairs.*, ifnull(sample, 'unassigned') AS sample, ifnull(length(barcode), 0) AS skipped,
           iif(cut1, cut1 - 1, length(seq1)) - ifnull(length(barcode), 0) AS size1
    FROM pairs LEFT JOIN samples ON samples.rowid = number)
INSERT OR REPLACE INTO pm_output(path, mate_path, name, header, seq, qual, mate_header, mate_seq, mate_qual)
SELECT 'build/{name}_1.fq.gz', 'build/{name}_2.fq.gz', sample,
       header1, substr(seq1, skipped + 1, size1), substr(qual1, skipped + 1, size1),
       header2, iif(cut2, substr(seq2, 1, cut2 - 1), seq2), iif(cut2, substr(qual2, 1, cut2 - 1), qual2)
FROM sorted WHERE (size1 >= 20 AND cut2 NOT BETWEEN 1 AND 20) OR header1 IS NULL OR header2 IS NULL
UNION ALL
SELECT 'build/{name}_1.fq.gz', 'build/{name}_2.fq.gz', sample, NULL, NULL, NULL, NULL, NULL, NULL
FROM (SELECT sample FROM samples UNION SELECT 'unassigned');

SELECT sample, (SELECT count(*) FROM pm_fastx('build/' || sample || '_1.fq.gz')) AS pairs
FROM (SELECT sample FROM samples UNION SELECT 'unassigned');
