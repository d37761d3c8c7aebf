-- The work of each contestant, as a mean over the patterns of each length.
SELECT length(pat) AS length, algo,
       sum(attempts) / count(DISTINCT patterns.rowid) AS attempts,
       sum(comparisons) / count(DISTINCT patterns.rowid) AS comparisons
FROM contestants CROSS JOIN patterns CROSS JOIN corpus CROSS JOIN pm_profile(seq, pat, algo)
GROUP BY 1, 2 ORDER BY 1, 4;
