-- Sorts reads into a FASTQ file for each sample by the barcode at their start, cuts off the barcode and
-- the adapter, and drops reads that are left with fewer than 20 bases. A read that fits several samples
-- equally well stays unassigned. A sample may have several barcodes. For indels too, write edits=1.
-- The two substr calls keep what follows the barcode; for one at the read's end, change them too.
DROP TABLE IF EXISTS temp.barcodes;
CREATE VIRTUAL TABLE temp.barcodes USING pm_patterns(dna strand=+ at=start mismatches=1 best);
INSERT INTO barcodes(label, pattern) SELECT label, pm_oligo(pattern) FROM pm_sheet('sql/data/barcodes.fa');

INSERT OR REPLACE INTO pm_output(path, name, header, seq, qual)
SELECT 'build/{name}.fq.gz', ifnull(code.label, 'unassigned'), pm_header, kept, kept_qual
FROM pm_fastx('sql/data/reads_1.fq')
LEFT JOIN barcodes(seq) AS code ON code.pm_ties = 0
JOIN pm_trim(substr(seq, ifnull(code."end", 0) + 1), substr(qual, ifnull(code."end", 0) + 1),
             'adapter3=AGATCGGAAGAGCACACGTCTGAACTCCAG')
WHERE size >= 20
UNION ALL
SELECT 'build/{name}.fq.gz', label, NULL, NULL, NULL  -- makes a file for a sample without reads too
FROM (SELECT label FROM barcodes UNION SELECT 'unassigned');

SELECT label AS sample, (SELECT count(*) FROM pm_fastx('build/' || label || '.fq.gz')) AS reads
FROM (SELECT label FROM barcodes UNION SELECT 'unassigned');
