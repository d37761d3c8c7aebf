-- Cuts adapters and poor ends off reads, as cutadapt does.
--
-- Prints how many reads, or pairs, there were, were too short, were written, and
-- of those had an adapter cut off. A pair is dropped if either read is too short.
--
-- Parameters:
--   READS                   A FASTQ or FASTA file, or -.
--   [MATES]                 The second reads of pairs, in the same order.
--   -a, --adapter SEQ       Cut off this 3' adapter and all that follows. [required]
--   -A, --mate-adapter SEQ  The adapter of the mates, if it is another.
--   -q, --quality N         First cut off the 3' end where its quality is below N.
--   -s, --shortest N        Drop reads that are left with fewer than N bases.
--                           [default: 0]
--   -o, --output FILE       Where the reads go. An ending such as .gz compresses
--                           them, and - is standard output. [required]
--   -p, --mate-output FILE  Where the mates go. The same file interleaves them.
--
-- Examples:
--   sqlite-pm trim reads_1.fq --adapter AGATCGGAAGAGC --shortest 20 -o out.fq.gz
--   sqlite-pm trim reads_1.fq reads_2.fq -a AGATCGGAAGAGC -o 1.fq.gz -p 2.fq.gz

SELECT pm_fail('usage: the reads, an adapter and an output are needed') WHERE :reads || pm_oligo(:adapter) || :output ISNULL;
SELECT pm_fail('usage: MATES and -p need each other') WHERE (:mates ISNULL) != (:mate_output ISNULL);
SELECT pm_fail('usage: --mate-adapter needs MATES') WHERE :mates ISNULL AND :mate_adapter NOTNULL;

DROP TABLE IF EXISTS temp.job;
CREATE TEMP TABLE job AS
SELECT 'adapter3=' || pm_oligo(:adapter) || quality AS words,
       'adapter3=' || pm_oligo(ifnull(:mate_adapter, :adapter)) || quality AS mate_words
FROM (SELECT ifnull(' quality=' || :quality, '') AS quality);

-- With MATES: the last row makes the files even if no read is left.
INSERT OR REPLACE INTO pm_output(path, mate_path, header, seq, qual, mate_header, mate_seq, mate_qual)
SELECT :output, :mate_output, header, t1.kept, t1.kept_qual, mate_header, t2.kept, t2.kept_qual
FROM job CROSS JOIN pm_reads(:reads, :mates)
CROSS JOIN pm_trim(seq, qual, words) AS t1
CROSS JOIN pm_trim(mate_seq, mate_qual, mate_words) AS t2
WHERE :mates NOTNULL
  AND pm_tally('reads', CASE WHEN min(t1.size, t2.size) < :shortest THEN 'short'
                             WHEN ifnull(t1.adapter3_distance, t2.adapter3_distance) NOTNULL THEN 'cut'
                             ELSE 'whole' END) != 'short'
UNION ALL
SELECT :output, :mate_output, NULL, NULL, NULL, NULL, NULL, NULL WHERE :mates NOTNULL;

-- Otherwise: the same for single reads, which is faster without the mates' columns.
INSERT OR REPLACE INTO pm_output(path, header, seq, qual)
SELECT :output, header, kept, kept_qual FROM job CROSS JOIN pm_reads(:reads) CROSS JOIN pm_trim(seq, qual, words)
WHERE :mates ISNULL
  AND pm_tally('reads', CASE WHEN size < :shortest THEN 'short'
                             WHEN adapter3_distance NOTNULL THEN 'cut' ELSE 'whole' END) != 'short'
UNION ALL
SELECT :output, NULL, NULL, NULL WHERE :mates ISNULL;

DROP TABLE IF EXISTS temp.summary;
CREATE TEMP TABLE summary AS
SELECT ifnull(sum(count), 0) AS reads, ifnull(sum(count * (value = 'short')), 0) AS too_short,
       ifnull(sum(count * (value != 'short')), 0) AS written, ifnull(sum(count * (value = 'cut')), 0) AS adapter_cut
FROM pm_tallies('reads');

SELECT * FROM summary;

SELECT iif(written = 0, 'no read was written', 'no read that was written had the adapter') AS warning
FROM summary WHERE adapter_cut = 0;
