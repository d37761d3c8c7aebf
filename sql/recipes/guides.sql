-- Designs Cas9 guides for one stretch, and counts the other loci that each may cut, as offtargets.sql
-- finds them. A guide in a repeat such as Alu has tens of thousands, so give an exon rather than a whole gene.
WITH
guides AS MATERIALIZED (
    SELECT id, start, strand, upper(substr(matched, 1, 20)) AS guide FROM genome('NNNNNNNNNNNNNNNNNNNNNGG')
    WHERE id = 'NC_001416.1' AND start >= 38360 AND "end" <= 38490  -- the first half of cII
      AND guide NOT GLOB '*[^ACGT]*' AND guide NOT LIKE '%TTTT%'    -- TTTT would end transcription
      AND pm_count(guide, 'S', 'dna strand=+') BETWEEN 8 AND 14),   -- 40% to 70% G and C
loci AS MATERIALIZED (
    SELECT substr(pm_pat, 1, 20) AS guide, id, start, strand, distance, pm_alignment FROM genome
    WHERE pm_pat IN (SELECT guide || 'NGG' FROM guides) AND pm_algo = 'mismatches=3 gaps=1 exact3=3 best=locus')
SELECT g.guide, g.start, g.strand, count(o.id) AS off_targets,
       min(distance) AS errors, o.id || ':' || o.start AS closest, pm_alignment AS alignment
FROM guides AS g LEFT JOIN loci AS o ON o.guide = g.guide AND (o.id, o.start, o.strand) != (g.id, g.start, g.strand)
GROUP BY g.start, g.strand ORDER BY off_targets, errors DESC, g.start;
