-- Writes the open reading frames of 100 codons or more as protein FASTA, each from the first ATG after a
-- stop to the next stop. On a circle they may cross the origin. \x58 matches only the letter X, and
-- excluding it keeps a frame from crossing a run of Ns. Put a file's name in place of '-' to save them.
INSERT OR REPLACE INTO pm_output(path, header, seq)
SELECT '-', printf('%s:%d-%d(%s)', id, start, "end", strand), pm_translate(matched, 1, 1, 'cds')
FROM pm_fastx('sql/data/plasmid.gb'),
     pm_matches(seq, 'M[^*\x58]{99,}+\*', iif(pm_circular, 'translate regex circular', 'translate regex'));
