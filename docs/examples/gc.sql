-- Prints the share of G and C in each sequence.
--
-- Parameters:
--   SEQUENCES...      Files of sequences, or -.
--   -s, --shortest N  Leave out sequences of fewer than N bases. [default: 1]
--
-- Example:
--   sqlite-pm gc.sql lambda.fa

SELECT id, round(100.0 * pm_count(seq, 'S', 'dna strand=+') / length(seq), 1) AS gc
FROM pm_sequences(:sequences) WHERE length(seq) >= ifnull(:shortest, 1);
