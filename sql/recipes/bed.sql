-- Writes hits as BED, in which positions count from 0 and the end is excluded. Each row is a whole line,
-- so the shell's default mode prints a valid file.
SELECT id || char(9) || (start - 1) || char(9) || "end" || char(9) || matched || char(9) || distance ||
       char(9) || strand AS line
FROM genomes, pm_matches(seq, 'GGTCTC', 'dna');
