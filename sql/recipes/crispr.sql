-- Off-targets of Cas9 guides: sites that match a guide with a limited number of mismatches, and are
-- followed by an exact NGG. All guides share one pass over the index.
WITH guides(name, guide) AS (VALUES ('g1', 'TGAGTTCGTGTCCGTACAAC'), ('g2', 'GCGCTGTGGCTGATTTCGAT'))
SELECT name, id, start, strand, distance AS mismatches,
       substr(matched, 1, length(guide)) AS site, substr(matched, -3) AS pam
FROM genome CROSS JOIN guides ON guide = substr(pm_pat, 1, length(pm_pat) - 3)
WHERE pm_pat IN (SELECT guide || 'NGG' FROM guides) AND pm_algo = 'dna mismatches=6 exact3=3'
ORDER BY name, distance, id, start;
