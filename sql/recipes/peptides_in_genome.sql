-- Maps peptides to a genome in all six frames, with I equal to L. The genetic code below is for
-- bacteria; for vertebrate mitochondria, use code=2. A peptide that crosses an intron is not found.
DROP TABLE IF EXISTS temp.genome_peptides;
CREATE VIRTUAL TABLE temp.genome_peptides USING pm_patterns(translate, code=11, il, flank=3);
INSERT INTO genome_peptides(label, pattern)
VALUES ('p1', 'KPLTQEQLEDAR'), ('p2', 'DLGVYQSALNK'), ('p3', 'MEVNKK'), ('p4', 'WWWWWWK');

DROP TABLE IF EXISTS temp.loci;
CREATE TEMP TABLE loci AS
SELECT label, id, start, "end", strand,
       pm_translate(upstream, 1, 11) AS "before", pm_translate(matched, 1, 11) AS peptide,
       pm_translate(downstream, 1, 11) AS "after"
FROM genomes, genome_peptides(seq);

-- Lists each peptide's loci. A peptide without any still gets a row.
SELECT label, count(id) OVER (PARTITION BY label) AS loci, id, loci.start, loci."end", loci.strand,
       "before" || '.' || peptide || '.' || "after" AS context
FROM genome_peptides LEFT JOIN loci USING (label) ORDER BY label, id, loci.start;
