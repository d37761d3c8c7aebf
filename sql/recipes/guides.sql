-- Designs Cas9 guides for one gene, and counts the other loci in the genome that each may cut: those
-- with up to three mismatches, one bulge and an exact NGG. The time grows with the number of such loci.
-- A guide in a repeat such as Alu has tens of thousands, so give an exon rather than a gene with its
-- introns.
DROP TABLE IF EXISTS temp.gene;
CREATE TEMP TABLE gene(chrom, first, last, seq CONSTRAINT "the genome has that stretch" CHECK (seq > ''));
INSERT INTO gene SELECT *, ifnull(pm_region('genome', column1, column2, column3), '')
FROM (VALUES ('NC_001416.1', 38360, 38490));  -- the first half of cII

DROP TABLE IF EXISTS temp.guides;
CREATE TEMP TABLE guides AS
SELECT chrom, first + start - 1 AS start, first + "end" - 1 AS "end", strand,
       upper(substr(matched, 1, 20)) AS guide
FROM gene, pm_matches(seq, 'NNNNNNNNNNNNNNNNNNNNNGG', 'dna')
WHERE guide NOT GLOB '*[^ACGT]*'
  AND pm_count(guide, 'S', 'dna strand=+') BETWEEN 8 AND 14  -- 40% to 70% G and C
  AND NOT pm_find(guide, 'TTTT', 'dna strand=+');            -- TTTT would end transcription

DROP TABLE IF EXISTS temp.guide_sites;
CREATE TEMP TABLE guide_sites AS
SELECT substr(pm_pat, 1, 20) AS guide, id, strand, start, "end", distance, pm_cigar AS cigar,
       pm_alignment AS alignment
FROM genome
WHERE pm_pat IN (SELECT guide || 'NGG' FROM guides) AND pm_algo = 'dna mismatches=3 gaps=1 exact3=3';
CREATE INDEX temp.guide_sites_by_place ON guide_sites(guide, id, strand, start);

-- With a bulge, one locus can align in several ways, so only the best of overlapping hits is counted.
-- The guide's own locus is its target, and is left out.
DROP TABLE IF EXISTS temp.off_targets;
CREATE TEMP TABLE off_targets AS
SELECT guides.rowid AS number, site.* FROM guides JOIN guide_sites AS site USING (guide)
WHERE (site.id, site.strand, site.start, site.distance) != (chrom, guides.strand, guides.start, 0)
  AND NOT EXISTS (
    SELECT 1 FROM guide_sites AS other
    WHERE (other.guide, other.id, other.strand) = (site.guide, site.id, site.strand)
      AND other.start BETWEEN site.start - 23 AND site."end" AND other."end" >= site.start
      AND (other.distance, other."end") < (site.distance, site."end"));

-- The guides with the fewest off-targets come first, each with its closest off-target.
SELECT guides.guide, guides.start, guides.strand, count(number) AS off_targets,
       count(number) FILTER (WHERE cigar GLOB '*[ID]*') AS bulged,
       min(distance) AS errors, id || ':' || off_targets.start AS nearest, alignment
FROM guides LEFT JOIN off_targets ON number = guides.rowid
GROUP BY guides.rowid ORDER BY off_targets, errors DESC, guides.start;
