-- In-silico PCR: every product of the primers up to a length. A primer may have two mismatches, but
-- none in its last three bases, and any two primers that face each other give a product.
WITH
primers(name, primer) AS (VALUES ('fwd', 'GATGAGTTCGTGTCCGTACAACTGG'),
                                 ('rev', 'GGTTATCGAAATCAGCCACAGCGCC')),
settings(longest) AS (VALUES (3000)),
sites AS MATERIALIZED (
    SELECT id, name, start, "end", strand, distance
    FROM genomes, primers, (SELECT 'strand=+' AS side UNION SELECT 'strand=-'),
         pm_matches(seq, primer, 'dna mismatches=2 exact3=3 ' || side))
SELECT l.id, l.name AS left_primer, r.name AS right_primer, l.start, r."end",
       r."end" - l.start + 1 AS size, l.distance + r.distance AS mismatches
FROM sites l JOIN sites r USING (id), settings
WHERE l.strand = '+' AND r.strand = '-' AND r.start >= l.start AND size BETWEEN 1 AND longest
ORDER BY l.id, l.start, r."end";
