-- Sorts reads into a FASTQ file for each sample by the barcode at their start, cuts off the barcode and
-- the adapter, and drops reads that are left with fewer than 20 bases. An exact barcode is preferred; a
-- read that fits several equally well stays unassigned. A sample may have several barcodes.
DROP TABLE IF EXISTS temp.samples;
DROP TABLE IF EXISTS temp.barcodes;
CREATE TEMP TABLE samples AS
SELECT label AS sample, pm_oligo(pattern) AS barcode FROM pm_sheet('sql/data/barcodes.fa');
CREATE VIRTUAL TABLE temp.barcodes USING pm_patterns(dna strand=+ at=start mismatches=1);
INSERT INTO barcodes(rowid, pattern) SELECT rowid, barcode FROM samples;

WITH reads AS (
    SELECT pm_header, seq, qual,
           ifnull((SELECT iif(count(*) = 1, rowid, NULL) FROM barcodes(seq) WHERE distance = 0),
                  (SELECT iif(count(*) = 1, rowid, NULL) FROM barcodes(seq))) AS number,
           pm_find(seq, 'AGATCGGAAGAGCACACGTCTGAACTCCAG', 'dna strand=+ edits=10% partial3=3') AS cut
    FROM pm_fastx('sql/data/reads_1.fq')
    LIMIT -1 OFFSET 0),  -- stops SQLite from repeating the searches wherever a result is used
sorted AS (
    SELECT reads.*, ifnull(sample, 'unassigned') AS sample, ifnull(length(barcode), 0) AS skipped,
           iif(cut, cut - 1, length(seq)) - ifnull(length(barcode), 0) AS size
    FROM reads LEFT JOIN samples ON samples.rowid = number)
INSERT OR REPLACE INTO pm_output(path, name, header, seq, qual)
SELECT 'build/{name}.fq.gz', sample, pm_header, substr(seq, skipped + 1, size), substr(qual, skipped + 1, size)
FROM sorted WHERE size >= 20
UNION ALL
SELECT 'build/{name}.fq.gz', sample, NULL, NULL, NULL  -- makes a file for a sample without reads too
FROM (SELECT sample FROM samples UNION SELECT 'unassigned');

SELECT sample, (SELECT count(*) FROM pm_fastx('build/' || sample || '.fq.gz')) AS reads
FROM (SELECT sample FROM samples UNION SELECT 'unassigned');
