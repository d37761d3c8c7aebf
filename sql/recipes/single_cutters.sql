-- The enzymes with a site of six bases or more that cut a plasmid just once, grouped by where they cut.
-- The plasmid is assumed to be circular if its file does not say.
WITH plasmids AS MATERIALIZED (
    SELECT rowid AS number, id, seq, ifnull(pm_circular, 1) AS is_circular
    FROM pm_fastx('sql/data/plasmid.gb')),
single AS (
    SELECT number, id, name, max(start) - 1 AS after
    FROM plasmids CROSS JOIN pm_enzymes CROSS JOIN pm_digest(seq, name, is_circular)
    WHERE length(replace(site, 'N', '')) >= 6 AND left_enzyme IS NOT NULL
    GROUP BY number, name HAVING count(*) = 1)
SELECT id, after, group_concat(name, ' ') AS enzymes
FROM single GROUP BY number, after ORDER BY number, after LIMIT 5;  -- remove LIMIT to list them all
