-- Cuts the adapter and everything after it off each read, and drops reads that are left with fewer than
-- 20 bases. Each row is a FASTQ record, so the shell's default mode prints a valid file.
SELECT pm_fastq(pm_header,
                iif(cut, substr(seq, 1, cut - 1), seq), iif(cut, substr(qual, 1, cut - 1), qual)) AS record
FROM (SELECT pm_header, seq, ifnull(qual, '') AS qual,  -- makes FASTA input an error
             pm_find(seq, 'AGATCGGAAGAGCACACGTCTGAACTCCAG', 'dna strand=+ edits=10% partial3=3') AS cut
      FROM pm_fastx('sql/data/reads_1.fq')
      LIMIT -1 OFFSET 0)  -- stops SQLite from repeating the search wherever `cut` is used
WHERE cut = 0 OR cut > 20;
