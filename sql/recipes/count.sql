-- Counts the reads of each guide or barcode of a library, zeros included.
--
-- Prints label and reads. A pattern may lie anywhere in a read. A read counts for
-- the label that fits it best, and not at all if several fit equally well.
--
-- Parameters:
--   LIBRARY             A sheet or FASTA file of names and sequences.
--   READS...            Files of reads, or -. Their counts are added up.
--   -m, --mismatches N  Allow up to N substitutions. [default: 0]
--   --strand SIGN       Search the reads' strand (+), the other (-), or both.
--                       [default: +]
--
-- Example:
--   sqlite-pm count guides.csv reads_1.fq --mismatches 1

SELECT pm_fail('usage: --strand must be +, - or both') WHERE :strand NOT IN ('+', '-', 'both');

DROP TABLE IF EXISTS temp.library;
CREATE VIRTUAL TABLE temp.library USING pm_patterns(dna best);
INSERT INTO library(label, pattern) SELECT ifnull(label, 'line ' || line), pm_oligo(pattern) FROM pm_sheet(:library);

SELECT pm_fail('the library has no sequences') WHERE NOT EXISTS (SELECT 1 FROM library WHERE pattern NOTNULL);
SELECT label || ' has no sequence' AS warning FROM library WHERE pattern ISNULL;
SELECT group_concat(DISTINCT label) || ' have the same sequence, so its reads are not counted' AS warning
FROM library WHERE pattern NOTNULL GROUP BY pattern HAVING count(DISTINCT label) > 1;

-- A GROUP BY would first sort all the reads, and a tally needs no more memory than the library does.
DROP TABLE IF EXISTS temp.job;
CREATE TEMP TABLE job AS
SELECT count(pm_tally('reads', label)) AS counted FROM pm_sequences(:reads)
CROSS JOIN library(seq, printf('mismatches=%d strand=%s', :mismatches, ifnull(:strand, '+'))) WHERE pm_ties = 0;

WITH counts AS MATERIALIZED (SELECT value AS label, count FROM pm_tallies('reads'))
SELECT DISTINCT label, ifnull(count, 0) AS reads FROM library LEFT JOIN counts USING (label);

SELECT 'no read fits any label; if the reads are of the other strand, add --strand both' AS warning
FROM job WHERE counted = 0;
