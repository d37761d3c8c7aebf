-- The hits that overlap each feature that annotation.sql has loaded.
DROP TABLE IF EXISTS temp.hits;
CREATE TEMP TABLE hits(id TEXT, start INTEGER, "end" INTEGER, strand TEXT);
INSERT INTO hits SELECT id, start, "end", strand FROM genome('GAATTC', 'dna');
CREATE INDEX temp.hits_by_place ON hits(id, start);

-- `start` has both a lower and an upper bound, so each feature is compared only with the hits near it.
SELECT name, chrom, start, hits.strand,
       iif(annotation.strand = '-', last - "end", start - first) + 1 AS in_gene
FROM annotation CROSS JOIN hits
ON id = chrom AND start BETWEEN first - (SELECT max("end" - start) FROM hits) AND last AND "end" >= first;
