-- The cross-products of a multiplex panel: any two primers that face each other within 3,000 bases, but
-- are not a pair. The genome is searched once for all primers, and then the stretch after each site.
DROP TABLE IF EXISTS temp.panel;
CREATE VIRTUAL TABLE temp.panel USING pm_patterns(dna mismatches=4 exact3=3);
INSERT INTO panel(label, pattern)
SELECT label, pm_oligo(pattern) FROM pm_sheet('sql/data/primers.csv') UNION
SELECT label, pm_oligo(pattern2) FROM pm_sheet('sql/data/primers.csv');

SELECT l.label AS left_pair, l.pattern AS left_primer, r.label AS right_pair, r.pattern AS right_primer,
       id, l.start, r."end" AS size, l.distance + r.distance AS mismatches
FROM genome CROSS JOIN panel(genome.seq) AS l
CROSS JOIN panel(pm_region('genome', id, l.start, l.start + 2999)) AS r
WHERE l.strand = '+' AND r.strand = '-' AND (l.label != r.label OR l.pattern = r.pattern);
