-- The enzymes with a site of six bases or more that cut a plasmid just once, grouped by where they cut.
-- The plasmid is assumed to be circular if its file does not say.
WITH single AS (
    SELECT plasmid.rowid AS number, id, name, start - 1 AS after, pm_left_overhang AS overhang
    FROM pm_fastx('sql/data/plasmid.gb') AS plasmid
    CROSS JOIN pm_enzymes CROSS JOIN pm_digest(seq, name, ifnull(pm_circular, 1))
    WHERE length(replace(site, 'N', '')) >= 6 AND left_enzyme IS NOT NULL
    GROUP BY number, name HAVING count(*) = 1)
SELECT id, after, overhang, group_concat(name, ' ') AS enzymes FROM single GROUP BY number, after, overhang;
