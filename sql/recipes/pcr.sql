-- Lists the products of primer pairs: in-silico PCR.
--
-- Prints id, label, start, end, strand and size, and each primer's mismatches. The
-- strand is that of the forward primer. A product may cross a circle's origin.
--
-- Parameters:
--   SHEET               A CSV or TSV file with a name and two primers in each row,
--                       both from 5' to 3'.
--   SEQUENCES...        Files of sequences, -, or a database from `index`.
--   -m, --mismatches N  Allow up to N substitutions in each primer. [default: 0]
--   --exact3 N          Allow none in a primer's last N bases. [default: 0]
--   --anneal N          Let only a primer's last N bases bind. Those before them
--                       are a tail, which is added to the product.
--   -l, --longest N     Keep products of up to N bases. [default: 10000]
--   --multiplex         Also list the products of primers that are no pair, with a
--                       label such as cro/F+stf/R.
--   --circular          Take all sequences for circles, as for plasmids in FASTA.
--   --fasta             Print the products as FASTA.
--
-- Example:
--   sqlite-pm pcr primers.csv lambda.fa --mismatches 2 --exact3 3

SELECT pm_fail('usage: --anneal and --longest must be at least 1') WHERE 0 IN (:anneal, :longest);

DROP TABLE IF EXISTS temp.job;
CREATE TEMP TABLE job AS
SELECT :sequences AS sequences, printf('dna mismatches=%d exact3=%d', :mismatches, :exact3) AS algo,
       ifnull(:longest, 10000) AS longest, :multiplex IS TRUE AS multiplex, iif(:circular, 'circular', '') AS shape;

DROP TABLE IF EXISTS temp.pairs;
CREATE TEMP TABLE pairs AS
SELECT ifnull(label, 'line ' || line) AS label, pm_oligo(pattern) AS forward, pm_oligo(pattern2) AS reverse
FROM pm_sheet(:sheet);

SELECT pm_fail('give each pair a line with its name and its two primers; no line has two')
WHERE NOT EXISTS (SELECT 1 FROM pairs WHERE forward || reverse NOTNULL);
SELECT printf('skipped %s, which lacks a primer', label) AS warning FROM pairs WHERE forward || reverse ISNULL;

-- A pair of two equal primers gives one row.
DROP TABLE IF EXISTS temp.primers;
CREATE TEMP TABLE primers AS
WITH whole AS (SELECT rowid AS pair, label, 'F' AS side, forward AS oligo, forward = reverse AS is_alone
               FROM pairs WHERE forward || reverse NOTNULL
               UNION ALL
               SELECT rowid, label, 'R', reverse, FALSE FROM pairs WHERE forward != reverse)
SELECT printf('the %s primer of %s', iif(side = 'F', 'forward', 'reverse'), label) ||
       iif(count(*) OVER (PARTITION BY label, side) > 1, printf(' (pair %d)', pair), '') AS name,
       pair, label, side, is_alone, ifnull(substr(oligo, -:anneal), oligo) AS site,
       ifnull(substr(oligo, 1, max(length(oligo) - :anneal, 0)), '') AS tail
FROM whole ORDER BY pair, side;
CREATE UNIQUE INDEX temp.primers_by_name ON primers(name);

DROP TABLE IF EXISTS temp.panel;
CREATE VIRTUAL TABLE temp.panel USING pm_patterns(dna strand=-);
INSERT INTO panel(label, pattern) SELECT name, site FROM primers;

-- The sequences are searched once for all primers, and then the stretch after each site for a primer that
-- faces it. The left site is l, of the primer a, and the right site is r, of the primer b.
DROP VIEW IF EXISTS temp.products;
CREATE TEMP VIEW products AS
WITH facing AS (
    SELECT id, l.start, l.start + r."end" - 1 AS "end", length(a.tail || b.tail) + r."end" AS size,
           a.pair = b.pair AND (a.side != b.side OR a.is_alone) AS is_pair, a.pair, a.label, a.side,
           printf('%s/%s+%s/%s', a.label, a.side, b.label, b.side) AS both_labels,
           l.distance AS left_distance, r.distance AS right_distance,
           a.tail || substr(l.matched || l.downstream, 1, r."end") || pm_revcomp(b.tail) AS bases
    FROM job
    CROSS JOIN pm_search((SELECT json_group_object(name, site) FROM primers), sequences,
                         printf('%s flank=%d %s', algo, longest, shape)) AS l
    CROSS JOIN panel(l.matched || l.downstream, algo) AS r
    CROSS JOIN primers AS a ON a.name = l.label
    CROSS JOIN primers AS b ON b.name = r.label
    WHERE l.strand = '+' AND r."end" BETWEEN length(a.site) AND l.pm_length AND size <= longest AND (is_pair OR multiplex))
SELECT id, iif(is_pair, label, both_labels) AS label, start, "end", iif(is_pair AND side = 'R', '-', '+') AS strand,
       size, left_distance, right_distance, bases, iif(is_pair, pair, NULL) AS pair
FROM facing;

-- With --fasta (no heading):
SELECT pm_fasta(printf('%s:%d-%d(%s) %s', id, start, "end", strand, replace(replace(label, char(13), ' '), char(10), ' ')),
                iif(strand = '+', bases, pm_revcomp(bases)))
FROM products WHERE :fasta AND pm_tally('pairs', pair) IS pair;

-- Otherwise:
SELECT id, label, start, "end", strand, size,
       iif(strand = '+', left_distance, right_distance) AS forward_distance,
       iif(strand = '+', right_distance, left_distance) AS reverse_distance
FROM products WHERE :fasta IS NOT TRUE AND pm_tally('pairs', pair) IS pair;

SELECT 'no product for ' || label AS warning FROM pairs
WHERE forward || reverse NOTNULL AND rowid NOT IN (SELECT value FROM pm_tallies('pairs') WHERE value NOTNULL);
