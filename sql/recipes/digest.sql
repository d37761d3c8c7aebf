-- A restriction digest of linear DNA: every fragment and its size.
-- `cut` is the number of the site's bases that stay on the left, on the site's own strand.
WITH
enzymes(name, site, cut) AS (VALUES ('EcoRI', 'GAATTC', 1)),
cuts AS (
    SELECT id, iif(strand = '+', start - 1 + cut, "end" - cut) AS after, name
    FROM genomes, enzymes, pm_matches(seq, site, 'dna')
    WHERE after BETWEEN 1 AND length(seq) - 1
    UNION ALL
    SELECT id, length(seq), NULL FROM genomes),
fragments AS (
    SELECT id, lag(after, 1, 0) OVER (PARTITION BY id ORDER BY after) + 1 AS first, after AS last,
           group_concat(name) AS cut_by
    FROM cuts GROUP BY id, after)
SELECT id, first, last, last - first + 1 AS size, cut_by FROM fragments ORDER BY id, first;
