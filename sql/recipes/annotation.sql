-- Loads the genes of a GFF3 or GTF file, or all lines of a BED file, into annotation(chrom, first, last,
-- strand, name). Both `first` and `last` count from 1 and are included. The file may be gzipped.
DROP TABLE IF EXISTS temp.annotation_lines;
CREATE TEMP TABLE annotation_lines(line TEXT);
-- Imports a row for each line. The added last line, #whole, shows that gzip read the whole file.
.import --ascii --schema temp "|(gzip -cdf 'sql/data/lambda.gff3' && echo && echo '#whole') | tr '\\r\\n' '\\036\\036'" annotation_lines

DROP TABLE IF EXISTS temp.annotation;
CREATE TEMP TABLE annotation(
    chrom TEXT CONSTRAINT "the file is whole, and has genes or BED lines with tabs" CHECK (chrom NOT NULL),
    first INTEGER, last INTEGER, strand TEXT, name TEXT);
WITH
-- Splits each line at its tabs: json_quote writes a tab as \t, and replacing that gives a JSON array.
lines(field) AS (
    SELECT '[' || replace(replace(json_quote(ltrim(line, char(0xFEFF))), '\\', '\u005c'), '\t', '","') || ']'
    FROM annotation_lines WHERE ltrim(line, char(0xFEFF)) NOT GLOB '#*' LIMIT -1 OFFSET 0),
features AS MATERIALIZED (
    SELECT field, field->>2 GLOB '*gene' AS is_gene,
           ';' || replace(replace(replace(field->>8, '; ', ';'), ' "', '='), '"', '') || ';' AS attributes
    FROM lines WHERE is_gene OR (field->>1 GLOB '[0-9]*' AND field->>2 NOT GLOB '*[^0-9]*')),
keys(rank, key) AS (VALUES (1, ';Name='), (2, ';gene_name='), (3, ';ID='), (4, ';gene_id='), (5, ';locus_tag=')),
genes AS (
    SELECT field, (SELECT substr(attributes, instr(attributes, key) + length(key))
                   FROM keys WHERE instr(attributes, key) ORDER BY rank) AS from_name
    FROM features WHERE is_gene)
INSERT INTO annotation
SELECT field->>0, field->>3, field->>4, field->>6, substr(from_name, 1, instr(from_name, ';') - 1) FROM genes
UNION ALL
SELECT field->>0, (field->>1) + 1, field->>2, field->>5, field->>3 FROM features WHERE NOT is_gene
UNION ALL
SELECT NULL, 0, 0, 0, 0 WHERE NOT EXISTS (SELECT * FROM features)
    OR (SELECT line FROM annotation_lines ORDER BY rowid DESC) IS NOT '#whole';
DROP TABLE temp.annotation_lines;

SELECT count(*) AS features, count(*) FILTER (WHERE chrom NOT IN (SELECT id FROM genome)) AS not_in_genome
FROM annotation;
