-- In-silico PCR. A primer may have two mismatches, but none in its last three bases.
WITH pairs(name, forward, reverse) AS (
    VALUES ('lambda 500', 'GATGAGTTCGTGTCCGTACAACTGG', 'GGTTATCGAAATCAGCCACAGCGCC'))
SELECT name, id, start, "end", strand, size, forward_distance + reverse_distance AS mismatches
FROM genomes, pairs, pm_amplicons(seq, forward, reverse, 'dna mismatches=2 exact3=3 longest=3000');
