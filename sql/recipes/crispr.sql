-- Off-targets of Cas9 guides: sites within some mismatches of the guide, followed by an exact NGG.
WITH guides(name, guide) AS (VALUES ('g1', 'TGAGTTCGTGTCCGTACAAC'))
SELECT name, id, start, strand, distance AS mismatches,
       substr(matched, 1, length(guide)) AS site, substr(matched, -3) AS pam
FROM genomes, guides, pm_matches(seq, guide || 'NGG', 'dna mismatches=6 exact3=3')
ORDER BY name, distance, id, start;
