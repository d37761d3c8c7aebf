-- In-silico PCR against a pm_index. The index finds the forward primer's sites, and only the stretch
-- downstream of each site is read. For primers with tails, lower `anneal` to the number of bases that
-- bind.
WITH
settings(algo, longest, anneal) AS (VALUES ('dna mismatches=2 exact3=3', 3000, 100)),
pairs(name, forward, reverse) AS (
    VALUES ('lambda 500', 'GATGAGTTCGTGTCCGTACAACTGG', 'GGTTATCGAAATCAGCCACAGCGCC')),
sides(side) AS (VALUES ('+'), ('-')),
sites AS (
    SELECT DISTINCT pairs.*, settings.*, id, side, iif(side = '+', start, "end" - longest + 1) AS first
    FROM pairs, settings, sides
    CROSS JOIN genome(substr(replace(forward, ' ', ''), -anneal), algo || ' strand=' || side)
    WHERE side = '+' OR forward != reverse)
SELECT name, id,
       iif(side = '+', first, first + longest - product."end") AS start,
       iif(side = '+', first + product."end", first + longest) - 1 AS "end",
       side AS strand, size, forward_distance + reverse_distance AS mismatches
FROM sites CROSS JOIN pm_amplicons(pm_region('genome', id, first, first + longest - 1, side), forward, reverse,
                                   printf('%s strand=+ longest=%d anneal=%d', algo, longest, anneal)) AS product
WHERE product.start = 1
ORDER BY name, id, 3, 4;
