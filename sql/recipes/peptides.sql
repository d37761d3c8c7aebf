-- Maps peptides to proteins. I and L count as equal, since a mass spectrometer cannot tell them apart.
DROP TABLE IF EXISTS temp.peptides;
CREATE VIRTUAL TABLE temp.peptides USING pm_patterns(protein, il, flank=1);
INSERT INTO peptides(label, pattern)
VALUES ('p1', 'NIGIMAHIDAGK'), ('p2', 'TTTTER'), ('p3', 'AHLDAGKTTT'), ('p4', 'LNIDSFR'), ('p5', 'AEALER');

-- Trypsin cuts after K or R, unless P follows.
DROP TABLE IF EXISTS temp.mapped;
CREATE TEMP TABLE mapped AS
SELECT label, id, start, "end", length(seq) AS length,
       (upstream = '' OR (upstream IN ('K', 'R') AND matched NOT LIKE 'P%')) +
       (downstream = '' OR (substr(matched, -1) IN ('K', 'R') AND downstream != 'P')) AS tryptic_ends
FROM proteins, peptides(seq);

-- A peptide is unique if it maps to one protein. Coverage counts each residue once.
WITH
uniques AS (SELECT label FROM mapped GROUP BY label HAVING count(DISTINCT id) = 1),
stretches AS (
    SELECT *, coalesce(max("end") OVER (PARTITION BY id ORDER BY start, "end"
                                        ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING), 0) AS covered
    FROM mapped)
SELECT id, count(DISTINCT label) AS peptides,
       count(DISTINCT label) FILTER (WHERE label IN uniques) AS "unique",
       sum(tryptic_ends = 2) AS fully_tryptic,
       round(100.0 * sum(max("end" - max(start - 1, covered), 0)) / length, 1) AS coverage
FROM stretches GROUP BY id ORDER BY coverage DESC;
