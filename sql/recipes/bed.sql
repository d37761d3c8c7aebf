-- Hits as BED, which counts from 0 and leaves out the end. Put `.once hits.bed` before the query to
-- write a file.
.mode tabs
.headers off
SELECT id, start - 1, "end", matched, distance, strand
FROM genomes, pm_matches(seq, 'GGTCTC', 'dna');
