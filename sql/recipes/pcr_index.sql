-- In-silico PCR against a pm_index. The index finds the forward primer's sites, and only the bases
-- downstream of each are read. Give the primers without any tails.
SELECT DISTINCT label, id,
       iif(site.strand = '+', site.start, site."end" - size + 1) AS start,
       iif(site.strand = '+', site.start + size - 1, site."end") AS "end",
       site.strand, size, forward_distance + reverse_distance AS mismatches
FROM pm_sheet('sql/data/primers.csv')
CROSS JOIN genome(pm_oligo(pattern), 'mismatches=2 exact3=3 flank=3000') AS site
CROSS JOIN pm_amplicons(matched || downstream, pm_oligo(pattern), pm_oligo(pattern2),
                        'mismatches=2 exact3=3 longest=3000 strand=+') AS product
WHERE product.start = 1
  AND (site.strand = '+' OR pm_oligo(pattern) != pm_oligo(pattern2));  -- one primer finds both ends
