-- The 100 bases upstream of each feature that annotation.sql has loaded, on the feature's strand. Each
-- row is a FASTA record, so the shell's default mode prints a valid file.
WITH promoters AS (
    SELECT annotation.*, iif(annotation.strand = '-', last + 1, max(first - 100, 1)) AS start,
           iif(annotation.strand = '-', min(last + 100, length), first - 1) AS "end"
    FROM annotation CROSS JOIN genome ON id = chrom
    WHERE name IN ('cI', 'cro'))  -- remove WHERE to use all features
SELECT pm_fasta(printf('%s %s:%d-%d(%s)', ifnull(name, 'unnamed'), chrom, start, "end", strand),
                pm_region('genome', chrom, start, "end", strand)) AS record
FROM promoters WHERE start <= "end";
