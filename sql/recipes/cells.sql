-- Corrects the cell barcode at the start of read 1 against a whitelist, and takes the 10 bases after it as
-- the UMI. Both reads are named id_BARCODE_UMI, as UMI-tools names them. A pair is dropped if no barcode
-- fits, if several fit equally well, or if the UMI is cut short. Mates are checked as in trim.sql.
DROP TABLE IF EXISTS temp.whitelist;
CREATE VIRTUAL TABLE temp.whitelist USING pm_patterns(dna strand=+ at=start mismatches=1 best flank=10);
INSERT INTO whitelist(pattern) SELECT pattern FROM pm_sheet('sql/data/barcodes.fa');

INSERT OR REPLACE INTO pm_output(path, mate_path, header, seq, qual, mate_header, mate_seq, mate_qual)
SELECT 'build/cells_1.fq.gz', 'build/cells_2.fq.gz',
       r1.id || printf('_%s_%s', pattern, downstream), r1.seq, r1.qual,
       r2.id || printf('_%s_%s', pattern, downstream), r2.seq, r2.qual
FROM pm_fastx('sql/data/reads_1.fq') AS r1
FULL JOIN pm_fastx('sql/data/reads_2.fq') AS r2
    ON r2.rowid = r1.rowid AND (r2.id = r1.id OR r2.id = replace(r1.id, '/1', '/2'))
LEFT JOIN whitelist(r1.seq) ON pm_ties = 0
WHERE length(downstream) = 10 OR r1.id IS NULL OR r2.id IS NULL
UNION ALL
SELECT 'build/cells_1.fq.gz', 'build/cells_2.fq.gz', NULL, NULL, NULL, NULL, NULL, NULL;

SELECT max(changes() - 1, 0) AS pairs;
