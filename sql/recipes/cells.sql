-- Corrects the cell barcode at the start of read 1 against a whitelist, and takes the bases after it as
-- the UMI. Read 2 is written as id_BARCODE_UMI, as UMI-tools names it. `flank` is the UMI's length. A
-- pair is dropped if no barcode fits, or if several fit equally well.
DROP TABLE IF EXISTS temp.whitelist;
CREATE VIRTUAL TABLE temp.whitelist USING pm_patterns(dna strand=+ at=start mismatches=1 best flank=10);
INSERT INTO whitelist(pattern) SELECT pattern FROM pm_sheet('sql/data/barcodes.fa');

INSERT OR REPLACE INTO pm_output(path, header, seq, qual)
SELECT 'build/cells.fq.gz', r1.id || '_' || cell.pattern || '_' || cell.downstream, r2.seq, r2.qual
FROM pm_fastx('sql/data/reads_1.fq') AS r1 JOIN whitelist(r1.seq) AS cell ON cell.pm_ties = 0
LEFT JOIN pm_fastx('sql/data/reads_2.fq') AS r2
    ON r2.rowid = r1.rowid AND (r1.id = r2.id OR r1.id = substr(r2.id, 1, length(r2.id) - 1) || '1')
UNION ALL
SELECT 'build/cells.fq.gz', NULL, NULL, NULL;  -- makes the file even if no read is left

SELECT max(changes() - 1, 0) AS reads;
