-- Finds patterns in DNA, on both strands, or in proteins.
--
-- Prints id, label, start, end, strand, distance and matched. On a circle, a hit
-- that crosses the origin has an end beyond the length.
--
-- Parameters:
--   PATTERNS                Patterns or enzymes' names with commas between them, or
--                           a file of them: CSV, TSV, FASTA or one a line. IUPAC
--                           codes are understood.
--   SEQUENCES...            Files of sequences, -, or a database from `index`.
--   -m, --mismatches N      Allow up to N substitutions.
--   -e, --edits N           Allow up to N substitutions, insertions and deletions.
--   --translate             Take the patterns for peptides, and find them in all six
--                           frames of DNA.
--   --circular              Take all sequences for circles, as for plasmids in FASTA.
--   --algo WORDS            More words for the search, such as prosite, regex, il,
--                           exact3=3 or strand=+. Unless they say dna or protein,
--                           the sequences' letters decide.
--   --alignment             Add the column alignment: the pattern, the marks and
--                           the hit, with slashes between them.
--   -a, --annotations FILE  Add the column feature, with the names of what each hit
--                           overlaps in a GFF3, GTF, BED or GenBank file.
--   --bed                   Print BED, with the label as name and the distance as
--                           score. A hit across an origin takes two lines.
--
-- Examples:
--   sqlite-pm find GGTTATCGAAATCAGCCTCAGCGCC lambda.fa --mismatches 1
--   sqlite-pm find EcoRI plasmid.gb --annotations plasmid.gb
--   sqlite-pm find '[AG]-x(4)-G-K-[ST]' proteins.fa --algo prosite

SELECT pm_fail('usage: give --mismatches or --edits, but not both') WHERE :mismatches + :edits NOTNULL;
SELECT pm_fail('usage: give only one of --alignment, --annotations and --bed')
WHERE (:alignment IS TRUE) + (:annotations NOTNULL) + (:bed IS TRUE) > 1;

DROP TABLE IF EXISTS temp.job;
CREATE TEMP TABLE job AS
SELECT ifnull('mismatches=' || :mismatches, '') || ifnull('edits=' || :edits, '') ||
       iif(:translate, ' translate', '') || iif(:circular, ' circular', '') || ifnull(' ' || :algo, '') AS algo;

-- With --bed (no heading): positions count from 0, and the end is excluded.
SELECT id, iif(part.column1 = 1, start - 1, 0), iif(part.column1 = 1, min("end", pm_length), "end" - pm_length),
       label, ifnull(distance, 0), strand
FROM job CROSS JOIN pm_search(:patterns, :sequences, algo)
CROSS JOIN (VALUES (1), (2)) AS part ON part.column1 = 1 OR "end" > pm_length
WHERE :bed;

-- With --annotations: the types that stand for a whole sequence are left out. A hit across an origin is
-- looked up on both sides of it, since BED does not say that a sequence is a circle.
SELECT id, label, start, "end", strand, distance, matched,
       (SELECT group_concat(DISTINCT ifnull(name, type))
        FROM (SELECT 0 AS turn UNION ALL SELECT hit.pm_length WHERE hit."end" > hit.pm_length)
        CROSS JOIN pm_annotations_at(:annotations, hit.id, hit.start - turn, hit."end" - turn)
        WHERE ifnull(type, '') NOT IN ('source', 'region', 'chromosome', 'scaffold', 'contig')) AS feature
FROM job CROSS JOIN pm_search(:patterns, :sequences, algo) AS hit
WHERE :annotations NOTNULL;

-- With --alignment:
SELECT id, label, start, "end", strand, distance, matched, replace(pm_alignment, char(10), '/') AS alignment
FROM job CROSS JOIN pm_search(:patterns, :sequences, algo)
WHERE :alignment;

-- Otherwise:
SELECT id, label, start, "end", strand, distance, matched
FROM job CROSS JOIN pm_search(:patterns, :sequences, algo)
WHERE :bed IS NOT TRUE AND :alignment IS NOT TRUE AND :annotations ISNULL;
