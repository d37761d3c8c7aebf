-- Like barcodes.sql, for paired files with the barcodes in the first file. Each sample gets two files,
-- and a pair is dropped if either read is too short.
PRAGMA cache_size = -64000;
PRAGMA temp.page_size = 65536;

DROP TABLE IF EXISTS temp.barcodes;
CREATE VIRTUAL TABLE temp.barcodes USING pm_patterns(dna strand=+ at=start mismatches=1);
INSERT INTO barcodes(label, pattern) SELECT id, seq FROM pm_fastx('sql/data/barcodes.fa');

DROP TABLE IF EXISTS temp.sample_list;
CREATE TEMP TABLE sample_list(
    barcode INTEGER PRIMARY KEY, sample CONSTRAINT "no name has a slash" CHECK (sample NOT GLOB '*[/\]*'),
    start, alike CONSTRAINT "no barcode starts with another" CHECK (alike <= 1), shelf);
INSERT INTO sample_list SELECT *, min(barcode) OVER (PARTITION BY label) << 40 FROM (
    SELECT rowid AS barcode, label, length(pattern) + 1, (SELECT sum(distance = 0) FROM barcodes(b.pattern))
    FROM barcodes AS b
    UNION ALL SELECT 0, 'unassigned', 1, 1 WHERE EXISTS (SELECT * FROM barcodes));

DROP TABLE IF EXISTS temp.sorted_reads;
CREATE TEMP TABLE sorted_reads(place INTEGER PRIMARY KEY, record NOT NULL, mate NOT NULL);
WITH pairs AS (
    -- Mates must have the same id, or ids that end in 1 and 2. Otherwise an invalid JSON path is used on
    -- purpose, to stop the query with a helpful message.
    SELECT iif(a.id = b.id OR rtrim(a.id, '1') || '2' = b.id, a.rowid,
               json_extract('{}', 'the files differ at read ' || ifnull(a.id, b.id))) AS number,
           a.pm_header AS header1, CAST(a.seq AS BLOB) AS seq1, CAST(a.qual AS BLOB) AS qual1,
           b.pm_header AS header2, CAST(b.seq AS BLOB) AS seq2, CAST(b.qual AS BLOB) AS qual2,
           ifnull((SELECT rowid FROM barcodes(a.seq) WHERE distance = 0),
                  (SELECT iif(count(*) = 1, rowid, 0) FROM barcodes(a.seq))) AS barcode,
           ifnull(nullif(pm_find(a.seq, 'AGATCGGAAGAGCACACGTCTGAACTCCAG',
                                 'dna strand=+ edits=10% partial3=3'), 0), length(a.seq) + 1) AS cut1,
           pm_find(b.seq, 'AGATCGGAAGAGCGTCGTGTAGGGAAAGAG', 'dna strand=+ edits=10% partial3=3') AS cut2
    FROM pm_fastx('sql/data/reads_1.fq') AS a
    FULL JOIN pm_fastx('sql/data/reads_2.fq') AS b ON b.rowid = a.rowid
    LIMIT -1 OFFSET 0)
INSERT INTO sorted_reads
SELECT shelf + number AS place,
       pm_fastq(header1, substr(seq1, start, cut1 - start), substr(qual1, start, cut1 - start)),
       iif(cut2, pm_fastq(header2, substr(seq2, 1, cut2 - 1), substr(qual2, 1, cut2 - 1)),
                 pm_fastq(header2, seq2, qual2))
FROM pairs CROSS JOIN sample_list USING (barcode)
WHERE cut1 - start >= 20 AND iif(cut2, cut2 - 1, length(seq2)) >= 20 ORDER BY place;

SELECT sample, count(record) AS pairs,
       writefile('build/' || sample || '_1.fq', group_concat(record, char(10)) || char(10), 420) +
       writefile('build/' || sample || '_2.fq', group_concat(mate, char(10)) || char(10), 420) AS bytes
FROM sample_list LEFT JOIN sorted_reads ON place BETWEEN shelf AND shelf + (1 << 40)
WHERE shelf = barcode << 40 AND EXISTS (SELECT * FROM sorted_reads)  -- after an error, nothing is written
GROUP BY barcode;
