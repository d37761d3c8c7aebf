-- Searches the 100 bases upstream of each gene for all matrices of a library. `offset` counts from the
-- gene's first base, and `strand` is + if the site is on the gene's strand.
DROP TABLE IF EXISTS temp.library;
CREATE VIRTUAL TABLE temp.library USING pm_patterns(matrix, p=0.0001, gc=50);
INSERT INTO library(label, pattern) SELECT ifnull(name, id), matrix FROM pm_matrices('sql/data/motifs.jaspar');

WITH promoters AS MATERIALIZED (
    SELECT name, iif(strand = '-', pm_region('genome', id, "end" + 1, "end" + 100, '-'),
                                   pm_region('genome', id, start - 100, start - 1)) AS bases
    FROM pm_annotations('sql/data/lambda.gff3') WHERE type = 'gene')
SELECT name, label AS motif, start - length(bases) - 1 AS "offset", strand, matched,
       pm_score AS score, printf('%.1e', pm_pvalue) AS p
FROM promoters, library(bases) ORDER BY pm_pvalue, name, start, strand;
