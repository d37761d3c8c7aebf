-- Microsatellites: four or more copies in a row of any unit of 2 to 6 bases, but no runs of one base.
-- One strand is enough, as the other has the same repeats.
WITH
repeats AS MATERIALIZED (
    SELECT id, start, "end", upper(matched) AS run
    FROM genomes, pm_matches(seq, '(?!(.)\1{5}) ([ACGT]{2,6}?) \2{3,}+', 'dna regex strand=+')),
sizes(size) AS (VALUES (2), (3), (4), (5), (6))
SELECT id, start, "end", substr(run, 1, min(size)) AS unit, length(run) / min(size) AS copies
FROM repeats CROSS JOIN sizes
WHERE substr(run, size + 1) = substr(run, 1, length(run) - size)
GROUP BY id, start ORDER BY length(run) DESC, id, start LIMIT 5;
