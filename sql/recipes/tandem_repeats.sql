-- Microsatellites: four or more copies in a row of any unit of 2 to 6 bases, but no runs of one base.
-- One strand is enough, as the other has the same repeats. The second search finds the shortest unit.
SELECT id, run.start, run."end", upper(unit.matched) AS unit, length(run.matched) / length(unit.matched) AS copies
FROM genomes, pm_matches(seq, '(?!(.)\1{5}) ([ACGT]{2,6}?) \2{3,}+', 'dna regex strand=+') AS run,
     pm_matches(run.matched, '^(.{2,6}?) (?=\1++$)', 'dna regex strand=+') AS unit
ORDER BY length(run.matched) DESC, id, run.start;
