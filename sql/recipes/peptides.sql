-- Maps peptides to proteins, with I equal to L. Trypsin cuts after K or R unless P follows, and a protein
-- may lose its first M. A peptide is unique if it maps to one protein. Coverage counts each residue once.
DROP TABLE IF EXISTS temp.peptides;
CREATE VIRTUAL TABLE temp.peptides USING pm_patterns(protein il flank=1);
INSERT INTO peptides(label, pattern) SELECT label, pattern FROM pm_sheet('sql/data/peptides.csv');

WITH mapped AS MATERIALIZED (
    SELECT label, id, start, "end", pm_length,
           (start = 1 OR (start = 2 AND upstream = 'M') OR upstream || matched GLOB '[KR][^P]*') AND
           ("end" = pm_length OR matched || downstream GLOB '*[KR][^P]') AS is_tryptic,
           max("end") OVER (PARTITION BY id ORDER BY start, "end"
                            ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS covered
    FROM proteins, peptides(seq)),
uniques AS (SELECT label FROM mapped GROUP BY label HAVING count(DISTINCT id) = 1)
SELECT id, count(DISTINCT label) AS peptides, count(DISTINCT label) FILTER (WHERE label IN uniques) AS "unique",
       sum(is_tryptic) AS fully_tryptic,
       round(100.0 * sum(max("end" - max(start - 1, ifnull(covered, 0)), 0)) / pm_length, 1) AS coverage
FROM mapped GROUP BY id ORDER BY coverage DESC;
