-- Open reading frames of 100 codons or more, each from the first ATG after a stop to the next stop.
-- `end` includes that stop. \x58 matches only the letter X, and excluding it keeps a frame from crossing
-- a run of Ns.
SELECT id, start, "end", strand, length(matched) / 3 - 1 AS residues,
       substr(pm_translate(matched), 1, 20) AS protein_start  -- remove substr to get the whole protein
FROM genomes, pm_matches(seq, 'M[^*\x58]{99,}+\*', 'translate regex') LIMIT 5;
