-- The sites of Cas9 guides, with up to three mismatches, one bulge and an exact NGG; a row for each
-- locus. All guides share one pass over the index, and one without a site gets a row too.
WITH
guides AS (SELECT line, label, pm_oligo(pattern) || 'NGG' AS target FROM pm_sheet('sql/data/guides.csv')),
loci AS MATERIALIZED (
    SELECT pm_pat AS target, id, start, strand, distance, matched, pm_cigar AS cigar FROM genome
    WHERE pm_pat IN (SELECT target FROM guides) AND pm_algo = 'mismatches=3 gaps=1 exact3=3 best=locus')
SELECT label, id, start, strand, distance AS errors, matched, cigar
FROM guides LEFT JOIN loci USING (target) ORDER BY line, distance, id, start;
