-- Külekci's table II: how often each scan order needs the fewest comparisons. The statistics come
-- from the first half of every row, and the second half is searched. Ties win for all.
WITH
statistics AS MATERIALIZED (
    SELECT pm_ngrams(substr(seq, 1, length(seq) / 2),
                     (SELECT min(max(length(pat)), 100) FROM patterns)) AS ngrams
    FROM corpus),
searched AS MATERIALIZED (SELECT substr(seq, length(seq) / 2 + 1) AS seq FROM corpus),
orders AS MATERIALIZED (
    SELECT pat, name, pm_scan_order(pat, name, ngrams) AS algo
    FROM (SELECT DISTINCT pat FROM patterns), pm_algorithms, statistics
    WHERE family = 'scan order' AND name != 'maximal_shift'),
costs AS MATERIALIZED (
    SELECT pat, name, (SELECT sum(comparisons) FROM searched, pm_profile(seq, pat, algo)) AS cost
    FROM orders),
ranges AS (SELECT pat, min(cost) AS least, max(cost) AS most FROM costs GROUP BY pat)
SELECT name AS approach, sum(cost = least) AS wins, count(*) AS patterns,
       round(100 * avg(1.0 * (most - least) / most), 1) AS spread_percent
FROM costs JOIN ranges USING (pat)
GROUP BY name ORDER BY wins DESC, name;
