-- The hits that overlap a gene, and where in the gene they lie. The annotation may be GFF3, GTF, GenBank
-- or another format; for BED, whose features have no type, leave 'type=gene' out.
SELECT gene.name, hit.id, hit.start, hit.strand,
       iif(gene.strand = '-', gene."end" - hit."end", hit.start - gene.start) + 1 AS in_gene
FROM genome('GAATTC', 'dna') AS hit,
     pm_annotations_at('sql/data/lambda.gff3', hit.id, hit.start, hit."end", 'type=gene') AS gene;
