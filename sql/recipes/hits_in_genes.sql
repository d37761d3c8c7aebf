-- The gene that each hit overlaps, or else the nearest. `from_start` counts from the gene's first base, in
-- its direction. The annotation may have any format; for BED, which has no types, leave type=gene out.
SELECT hit.id, hit.start, hit.strand, gene.name AS gene, gene.distance,
       iif(gene.strand = '-', gene."end" - hit."end", hit.start - gene.start) AS from_start
FROM genome('GAATTC') AS hit
LEFT JOIN pm_annotations_at('sql/data/lambda.gff3', hit.id, hit.start, hit."end", 'type=gene nearest') AS gene;
