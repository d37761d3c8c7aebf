-- Assigns reads to samples by the barcode at their start, with up to one mismatch. A read that is as
-- near to two barcodes stays unassigned.
CREATE VIRTUAL TABLE temp.barcodes USING pm_patterns(dna, strand=+, mismatches=1);
INSERT INTO barcodes(label, pattern) VALUES ('liver', 'ACGTACGT'), ('lung', 'TTGGCCAA'), ('skin', 'TTGGCCTT');

WITH
reads(id, seq) AS (VALUES ('r1', 'ACGTACGTGGGCGGCGAC'), ('r2', 'TTGGCNAAGGGCGGCGAC'),
                          ('r3', 'TTGGCCATGGGCGGCGAC'), ('r4', 'CCCCCCCCGGGCGGCGAC')),
ranked AS (
    SELECT id, label, distance, rank() OVER (PARTITION BY id ORDER BY distance) AS place
    FROM reads LEFT JOIN barcodes(substr(seq, 1, 8)))
SELECT id, iif(count(label) = 1, label, 'unassigned') AS sample, distance AS mismatches
FROM ranked WHERE place = 1 GROUP BY id;
