-- Writes the 100 bases upstream of each gene as FASTA, on the gene's strand. Put a file's name in place
-- of '-' to save them.
WITH promoters AS (
    SELECT name, gene.id, ifnull(gene.strand, '+') AS strand,
           iif(gene.strand = '-', gene."end" + 1, max(gene.start - 100, 1)) AS start,
           iif(gene.strand = '-', min(gene."end" + 100, length), gene.start - 1) AS "end"
    FROM pm_annotations('sql/data/lambda.gff3') AS gene JOIN genome ON genome.id = gene.id
    WHERE type = 'gene')
INSERT OR REPLACE INTO pm_output(path, header, seq)
SELECT '-', printf('%s %s:%d-%d(%s)', ifnull(name, 'unnamed'), id, start, "end", strand),
       pm_region('genome', id, start, "end", strand)
FROM promoters WHERE start <= "end";
