-- Corrects the cell barcode at the start of read 1 against a whitelist, and takes the 10 bases after it as
-- the UMI. Both reads are named id_BARCODE_UMI, as UMI-tools names them. A pair is dropped if no barcode
-- fits, if several fit equally well, or if the UMI is cut short.
DROP TABLE IF EXISTS temp.whitelist;
CREATE VIRTUAL TABLE temp.whitelist USING pm_patterns(dna strand=+ at=start mismatches=1 best flank=10);
INSERT INTO whitelist(pattern) SELECT pattern FROM pm_sheet('sql/data/barcodes.fa');

INSERT OR REPLACE INTO pm_output(path, mate_path, header, seq, qual, mate_header, mate_seq, mate_qual)
SELECT 'build/cells_1.fq.gz', 'build/cells_2.fq.gz',
       id || printf('_%s_%s', pattern, downstream), seq, qual,
       mate_id || printf('_%s_%s', pattern, downstream), mate_seq, mate_qual
FROM pm_reads('sql/data/reads_1.fq', 'sql/data/reads_2.fq'), whitelist(seq)
WHERE pm_ties = 0 AND length(downstream) = 10
UNION ALL
SELECT 'build/cells_1.fq.gz', 'build/cells_2.fq.gz', NULL, NULL, NULL, NULL, NULL, NULL;

SELECT max(changes() - 1, 0) AS pairs;
