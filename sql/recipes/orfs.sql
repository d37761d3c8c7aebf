-- Open reading frames of 100 codons or more, each from the first ATG after a stop to the next stop,
-- which `end` includes. \x58 is the letter X itself, so none crosses a gap of Ns.
SELECT id, start, "end", strand, length(matched) / 3 - 1 AS residues,
       substr(pm_translate(matched), 1, 20) AS protein_start  -- leave out substr for all of it
FROM genomes, pm_matches(seq, 'M[^*\x58]{99,}+\*', 'translate regex') LIMIT 5;
