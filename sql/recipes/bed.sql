-- Writes hits as BED, in which positions count from 0 and the end is excluded. Put a file's name in place
-- of '-' to save them.
INSERT OR REPLACE INTO pm_output(path, line)
SELECT '-', id || char(9) || (start - 1) || char(9) || "end" || char(9) || matched || char(9) || distance ||
            char(9) || strand
FROM genomes, pm_matches(seq, 'GGTCTC', 'dna');
