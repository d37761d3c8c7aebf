-- Like barcodes.sql, for paired files with the barcodes in the first file. Each sample gets two files,
-- and a pair is dropped if either read is too short. Mates are checked as in trim_paired.sql.
DROP TABLE IF EXISTS temp.barcodes;
CREATE VIRTUAL TABLE temp.barcodes USING pm_patterns(dna strand=+ at=start mismatches=1 best);
INSERT INTO barcodes(label, pattern) SELECT label, pm_oligo(pattern) FROM pm_sheet('sql/data/barcodes.fa');

INSERT OR REPLACE INTO pm_output(path, mate_path, name, header, seq, qual, mate_header, mate_seq, mate_qual)
SELECT 'build/{name}_1.fq.gz', 'build/{name}_2.fq.gz', ifnull(code.label, 'unassigned'),
       r1.pm_header, t1.kept, t1.kept_qual, r2.pm_header, t2.kept, t2.kept_qual
FROM pm_fastx('sql/data/reads_1.fq') AS r1
FULL JOIN pm_fastx('sql/data/reads_2.fq') AS r2
    ON r2.rowid = r1.rowid AND (r2.id = r1.id OR r2.id = replace(r1.id, '/1', '/2'))
LEFT JOIN barcodes(r1.seq) AS code ON code.pm_ties = 0
LEFT JOIN pm_trim(substr(r1.seq, ifnull(code."end", 0) + 1), substr(r1.qual, ifnull(code."end", 0) + 1),
                  'adapter3=AGATCGGAAGAGCACACGTCTGAACTCCAG') AS t1
LEFT JOIN pm_trim(r2.seq, r2.qual, 'adapter3=AGATCGGAAGAGCGTCGTGTAGGGAAAGAG') AS t2
WHERE (t1.size >= 20 AND t2.size >= 20) OR t1.size IS NULL OR t2.size IS NULL
UNION ALL
SELECT 'build/{name}_1.fq.gz', 'build/{name}_2.fq.gz', label, NULL, NULL, NULL, NULL, NULL, NULL
FROM (SELECT label FROM barcodes UNION SELECT 'unassigned');

SELECT label AS sample, (SELECT count(*) FROM pm_fastx('build/' || label || '_1.fq.gz')) AS pairs
FROM (SELECT label FROM barcodes UNION SELECT 'unassigned');
