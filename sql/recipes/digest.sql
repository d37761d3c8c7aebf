-- A restriction digest: every fragment and its size. For a circle, give 'circular' as a third argument.
SELECT id, start, "end", size, left_enzyme, right_enzyme
FROM genomes, pm_digest(seq, 'EcoRI, BsaI');
