-- In-silico PCR with a sheet of primer pairs. A primer may have two mismatches, but none in its last three
-- bases. A pair without a product gets a row too.
WITH
pairs AS (SELECT line, label, pm_oligo(pattern) AS forward, pm_oligo(pattern2) AS reverse
          FROM pm_sheet('sql/data/primers.csv')),
products AS (SELECT line, id, start, "end", strand, size, forward_distance + reverse_distance AS mismatches
             FROM genomes, pairs, pm_amplicons(seq, forward, reverse, 'mismatches=2 exact3=3 longest=3000'))
SELECT label, id, start, "end", strand, size, mismatches
FROM pairs LEFT JOIN products USING (line) ORDER BY line, id, start;
