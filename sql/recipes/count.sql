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
INSERT INTO library(label, pattern) SELECT label, pm_oligo(pattern) FROM pm_list(:library);

SELECT pm_fail('the library has no sequences') WHERE NOT EXISTS (SELECT 1 FROM library WHERE pattern NOTNULL);
SELECT label || ' has no sequence' AS warning FROM library WHERE pattern ISNULL;
SELECT group_concat(DISTINCT label) || ' have the same sequence, so its reads are not counted' AS warning
FROM library WHERE pattern NOTNULL GROUP BY pattern HAVING count(DISTINCT label) > 1;

-- A GROUP BY would first sort all the reads, and a tally needs no more memory than the library does.
DROP TABLE IF EXISTS temp.job;
CREATE TEMP TABLE job AS
SELECT count(*) AS reads, count(pm_tally('reads', label)) AS counted FROM pm_sequences(:reads)
LEFT JOIN library(seq, (SELECT printf('mismatches=%d strand=%s', :mismatches, ifnull(:strand, '+')))) ON pm_ties = 0;

SELECT label, sum(count) AS reads
FROM (SELECT rowid AS place, label, 0 AS count FROM library UNION ALL SELECT NULL, value, count FROM pm_tallies('reads'))
WHERE label NOTNULL GROUP BY label ORDER BY min(place);

SELECT printf('only %d of %d reads were counted; if they are of the other strand, add --strand both', counted, reads) AS warning
FROM job WHERE counted <= reads / 4;
