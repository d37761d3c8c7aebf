-- Sorts reads into a FASTQ file for each sample by the barcode at their start, cuts off the barcode and
-- the adapter, and drops reads that are left with fewer than 20 bases. An exact barcode is preferred; a
-- read that is one mismatch from several stays unassigned. The sqlite3 shell's writefile writes the
-- files, which can have up to 1 GB each.
PRAGMA cache_size = -64000;     -- to sort 64 MB at a time
PRAGMA temp.page_size = 65536;  -- ignored once there are temporary tables

DROP TABLE IF EXISTS temp.barcodes;
CREATE VIRTUAL TABLE temp.barcodes USING pm_patterns(dna strand=+ at=start mismatches=1);
INSERT INTO barcodes(label, pattern) SELECT id, seq FROM pm_fastx('sql/data/barcodes.fa');

-- A sample may have several barcodes. Each sample gets its own range of sort keys, which starts at
-- `shelf`: the number of its first barcode times 2^40.
DROP TABLE IF EXISTS temp.sample_list;
CREATE TEMP TABLE sample_list(
    barcode INTEGER PRIMARY KEY, sample CONSTRAINT "no name has a slash" CHECK (sample NOT GLOB '*[/\]*'),
    start, alike CONSTRAINT "no barcode starts with another" CHECK (alike <= 1), shelf);
INSERT INTO sample_list SELECT *, min(barcode) OVER (PARTITION BY label) << 40 FROM (
    SELECT rowid AS barcode, label, length(pattern) + 1, (SELECT sum(distance = 0) FROM barcodes(b.pattern))
    FROM barcodes AS b
    UNION ALL SELECT 0, 'unassigned', 1, 1 WHERE EXISTS (SELECT * FROM barcodes));

-- The key `place` keeps each sample's reads together, in their original order.
DROP TABLE IF EXISTS temp.sorted_reads;
CREATE TEMP TABLE sorted_reads(place INTEGER PRIMARY KEY, record NOT NULL);
WITH reads AS (
    SELECT rowid AS number, pm_header, CAST(seq AS BLOB) AS seq, CAST(qual AS BLOB) AS qual,
           ifnull((SELECT rowid FROM barcodes(seq) WHERE distance = 0),
                  (SELECT iif(count(*) = 1, rowid, 0) FROM barcodes(seq))) AS barcode,
           ifnull(nullif(pm_find(seq, 'AGATCGGAAGAGCACACGTCTGAACTCCAG',
                                 'dna strand=+ edits=10% partial3=3'), 0), length(seq) + 1) AS cut
    FROM pm_fastx('sql/data/reads_1.fq')
    LIMIT -1 OFFSET 0)  -- stops SQLite from repeating the search wherever a result is used
INSERT INTO sorted_reads
SELECT shelf + number AS place,
       pm_fastq(pm_header, substr(seq, start, cut - start), substr(qual, start, cut - start))
FROM reads CROSS JOIN sample_list USING (barcode) WHERE cut - start >= 20 ORDER BY place;

SELECT sample, count(record) AS reads,
       writefile('build/' || sample || '.fq', group_concat(record, char(10)) || char(10), 420) AS bytes
FROM sample_list LEFT JOIN sorted_reads ON place BETWEEN shelf AND shelf + (1 << 40)
WHERE shelf = barcode << 40 AND EXISTS (SELECT * FROM sorted_reads)  -- after an error, nothing is written
GROUP BY barcode;
