-- A restriction digest: every fragment, with its size and its ends. A file that says so is a circle.
SELECT id, start, "end", size, left_enzyme, pm_left_overhang AS left_end, right_enzyme, pm_right_overhang AS right_end
FROM pm_fastx('sql/data/plasmid.gb'), pm_digest(seq, 'EcoRI-HF, PstI, BglII', pm_circular);
