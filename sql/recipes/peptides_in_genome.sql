-- Maps peptides to a genome in all six frames, with I equal to L. A peptide without a locus gets a row
-- too; one that crosses an intron is not found. Code 11 is for bacteria, and 2 for vertebrate mitochondria.
DROP TABLE IF EXISTS temp.peptides;
CREATE VIRTUAL TABLE temp.peptides USING pm_patterns(translate code=11 il flank=3);
INSERT INTO peptides(label, pattern) SELECT label, pattern FROM pm_sheet('sql/data/peptides.csv');

WITH loci AS MATERIALIZED (
    SELECT label, id, start, "end", strand, pm_translate(upstream, 1, 11) || '.' ||
           pm_translate(matched, 1, 11) || '.' || pm_translate(downstream, 1, 11) AS context
    FROM genomes, peptides(seq))
SELECT label, count(id) OVER (PARTITION BY label) AS loci, id, loci.start, loci."end", loci.strand, context
FROM peptides LEFT JOIN loci USING (label) ORDER BY label, id, loci.start;
