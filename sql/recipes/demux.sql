-- Sorts reads into a file for each sample by the barcode at their start.
--
-- The barcode is cut off. A read that fits no sample, or several equally well,
-- goes to the sample unassigned. Prints how many reads or pairs each sample got.
--
-- Parameters:
--   BARCODES                A sheet or FASTA file of samples and their barcodes. A
--                           sample may have several.
--   READS                   A FASTQ or FASTA file, or -.
--   [MATES]                 The second reads of pairs, in the same order.
--   -m, --mismatches N      Allow up to N substitutions in a barcode.
--   -e, --edits N           Allow up to N substitutions, insertions and deletions.
--   -a, --adapter SEQ       Also cut off this 3' adapter, as `trim` does.
--   -A, --mate-adapter SEQ  The adapter of the mates, if it is another.
--   -q, --quality N         First cut off the 3' end where its quality is below N.
--   -s, --shortest N        Drop reads that are left with fewer than N bases.
--                           [default: 0]
--   -o, --output FILE       Where the reads go, with {name} for the sample. An
--                           ending such as .gz compresses them. [required]
--   -p, --mate-output FILE  Where the mates go. Without it, _1 and _2 follow each
--                           sample's name.
--
-- Example:
--   sqlite-pm demux barcodes.fa reads_1.fq --edits 1 -o '{name}.fq.gz'

SELECT pm_fail('usage: the reads are needed') WHERE :reads ISNULL;
SELECT pm_fail('usage: give --mismatches or --edits, but not both') WHERE :mismatches + :edits NOTNULL;
SELECT pm_fail('usage: -p and --mate-adapter need MATES') WHERE :mates ISNULL AND ifnull(:mate_output, :mate_adapter) NOTNULL;
SELECT pm_fail('usage: the output''s path needs {name}, which stands for the sample')
WHERE (instr(:output, '{name}') AND instr(ifnull(:mate_output, :output), '{name}')) IS NOT TRUE;

DROP TABLE IF EXISTS temp.sheet;
CREATE TEMP TABLE sheet AS
SELECT ifnull(label, 'line ' || line) AS label, pm_oligo(pattern) AS pattern, pattern2 FROM pm_sheet(:barcodes);

SELECT pm_fail('the sheet has no barcodes') WHERE NOT EXISTS (SELECT 1 FROM sheet WHERE pattern NOTNULL);
SELECT label || ' has no barcode' AS warning FROM sheet WHERE pattern ISNULL;
SELECT DISTINCT 'the sheet has two columns of barcodes, and only the first is used' AS warning FROM sheet WHERE pattern2 NOTNULL;
SELECT group_concat(DISTINCT label) || ' have the same barcode, so its reads stay unassigned' AS warning
FROM sheet WHERE pattern NOTNULL GROUP BY pattern HAVING count(DISTINCT label) > 1;

DROP TABLE IF EXISTS temp.barcodes;
CREATE VIRTUAL TABLE temp.barcodes USING pm_patterns(dna strand=+ at=start best);
INSERT INTO barcodes(label, pattern) SELECT label, pattern FROM sheet UNION ALL SELECT 'unassigned', NULL;

DROP TABLE IF EXISTS temp.job;
CREATE TEMP TABLE job AS
SELECT ifnull('mismatches=' || :mismatches, 'edits=' || :edits) AS algo,
       ifnull('adapter3=' || pm_oligo(:adapter), '') || quality AS words,
       ifnull('adapter3=' || pm_oligo(ifnull(:mate_adapter, :adapter)), '') || quality AS mate_words,
       iif(:mate_output ISNULL, replace(:output, '{name}', '{name}_1'), :output) AS first_path,
       ifnull(:mate_output, replace(:output, '{name}', '{name}_2')) AS mate_path
FROM (SELECT ifnull(' quality=' || :quality, '') AS quality);

-- With MATES: their ids must be the same, or end in /1 and /2. pm_output refuses a read without its mate.
INSERT OR REPLACE INTO pm_output(path, mate_path, name, header, seq, qual, mate_header, mate_seq, mate_qual)
SELECT (SELECT first_path FROM job), (SELECT mate_path FROM job), pm_tally('samples', ifnull(code.label, 'unassigned')),
       r1.pm_header, t1.kept, t1.kept_qual, r2.pm_header, t2.kept, t2.kept_qual
FROM pm_fastx(:reads) AS r1
FULL JOIN pm_fastx(:mates) AS r2 ON r2.rowid = r1.rowid AND (r2.id = r1.id OR r2.id = replace(r1.id, '/1', '/2'))
LEFT JOIN barcodes(r1.seq, (SELECT algo FROM job)) AS code ON code.pm_ties = 0
LEFT JOIN pm_trim(substr(r1.seq, ifnull(code."end", 0) + 1), substr(r1.qual, ifnull(code."end", 0) + 1),
                  (SELECT words FROM job)) AS t1
LEFT JOIN pm_trim(r2.seq, r2.qual, (SELECT mate_words FROM job)) AS t2
WHERE :mates NOTNULL AND (min(t1.size, t2.size) < :shortest) IS NOT TRUE
UNION ALL
SELECT first_path, mate_path, label, NULL, NULL, NULL, NULL, NULL, NULL FROM job, barcodes WHERE :mates NOTNULL;

-- Otherwise: the last rows make a file for a sample without reads too.
INSERT OR REPLACE INTO pm_output(path, name, header, seq, qual)
SELECT :output, pm_tally('samples', ifnull(code.label, 'unassigned')), pm_header, kept, kept_qual
FROM pm_fastx(:reads)
LEFT JOIN barcodes(seq, (SELECT algo FROM job)) AS code ON code.pm_ties = 0
JOIN pm_trim(substr(seq, ifnull(code."end", 0) + 1), substr(qual, ifnull(code."end", 0) + 1), (SELECT words FROM job))
WHERE :mates ISNULL AND size >= ifnull(:shortest, 0)
UNION ALL
SELECT :output, label, NULL, NULL, NULL FROM barcodes WHERE :mates ISNULL;

DROP TABLE IF EXISTS temp.summary;
CREATE TEMP TABLE summary AS
WITH counts AS MATERIALIZED (SELECT value AS label, count FROM pm_tallies('samples'))
SELECT DISTINCT label, ifnull(count, 0) AS reads FROM barcodes LEFT JOIN counts USING (label);

SELECT * FROM summary;

SELECT 'no read for ' || label AS warning FROM summary WHERE reads = 0 AND label != 'unassigned';
