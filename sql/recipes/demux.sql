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

DROP TABLE IF EXISTS temp.barcodes;
CREATE VIRTUAL TABLE temp.barcodes USING pm_patterns(dna strand=+ at=start best);
INSERT INTO barcodes(label, pattern) SELECT label, pm_oligo(pattern) FROM pm_list(:barcodes);

SELECT pm_fail('the sheet has no barcodes') WHERE NOT EXISTS (SELECT 1 FROM barcodes WHERE pattern NOTNULL);
SELECT label || ' has no barcode' AS warning FROM barcodes WHERE pattern ISNULL;
SELECT DISTINCT 'the sample named unassigned also gets the reads of no sample' AS warning
FROM barcodes WHERE label = 'unassigned';
SELECT group_concat(DISTINCT label) || ' have the same barcode, so its reads stay unassigned' AS warning
FROM barcodes WHERE pattern NOTNULL GROUP BY pattern HAVING count(DISTINCT label) > 1;

INSERT INTO barcodes(label) VALUES ('unassigned');

DROP TABLE IF EXISTS temp.job;
CREATE TEMP TABLE job AS
SELECT ifnull('mismatches=' || :mismatches, 'edits=' || :edits) AS algo,
       ifnull('adapter3=' || pm_oligo(:adapter), '') || quality AS words,
       ifnull('adapter3=' || pm_oligo(ifnull(:mate_adapter, :adapter)), '') || quality AS mate_words,
       iif(:mate_output ISNULL, replace(:output, '{name}', '{name}_1'), :output) AS first_path,
       ifnull(:mate_output, replace(:output, '{name}', '{name}_2')) AS mate_path
FROM (SELECT ifnull(' quality=' || :quality, '') AS quality);

-- With MATES: the last rows make the files of a sample without reads too.
INSERT OR REPLACE INTO pm_output(path, mate_path, name, header, seq, qual, mate_header, mate_seq, mate_qual)
SELECT first_path, mate_path, ifnull(code.label, 'unassigned'), header, t1.kept, t1.kept_qual, mate_header, t2.kept, t2.kept_qual
FROM job CROSS JOIN pm_reads(:reads, :mates)
LEFT JOIN barcodes(seq, algo) AS code ON code.pm_ties = 0
CROSS JOIN pm_trim(seq, qual, words, code."end") AS t1
CROSS JOIN pm_trim(mate_seq, mate_qual, mate_words) AS t2
WHERE :mates NOTNULL
  AND pm_tally('samples', iif(min(t1.size, t2.size) < :shortest, NULL, ifnull(code.label, 'unassigned'))) NOTNULL
UNION ALL
SELECT first_path, mate_path, label, NULL, NULL, NULL, NULL, NULL, NULL FROM job, barcodes WHERE :mates NOTNULL;

-- Otherwise: the same for single reads, which is faster without the mates' columns.
INSERT OR REPLACE INTO pm_output(path, name, header, seq, qual)
SELECT :output, ifnull(code.label, 'unassigned'), header, kept, kept_qual
FROM job CROSS JOIN pm_reads(:reads)
LEFT JOIN barcodes(seq, algo) AS code ON code.pm_ties = 0
CROSS JOIN pm_trim(seq, qual, words, code."end")
WHERE :mates ISNULL AND pm_tally('samples', iif(size < :shortest, NULL, ifnull(code.label, 'unassigned'))) NOTNULL
UNION ALL
SELECT :output, label, NULL, NULL, NULL FROM barcodes WHERE :mates ISNULL;

-- The reads that were too short are under the label NULL.
DROP TABLE IF EXISTS temp.summary;
CREATE TEMP TABLE summary AS
SELECT label, sum(count) AS reads
FROM (SELECT rowid AS place, label, 0 AS count FROM barcodes UNION ALL SELECT NULL, value, count FROM pm_tallies('samples'))
GROUP BY label ORDER BY min(place);

SELECT label, reads FROM summary WHERE label NOTNULL;

SELECT iif(label ISNULL, 'dropped as too short: ' || reads, 'no read for ' || label) AS warning
FROM summary WHERE label ISNULL OR (reads = 0 AND label != 'unassigned');
