-- Finds the sites of weight matrices, such as those of transcription factors.
--
-- Prints the columns of `find`, in which distance is empty, and then each site's
-- score in bits and its p-value.
--
-- Parameters:
--   MATRICES      A file of matrices from JASPAR, MEME, TRANSFAC, CIS-BP or the like.
--   SEQUENCES...  Files of sequences, -, or a database from `index`.
--   -p, --p P     Keep the sites with a p-value of at most P. [default: 0.0001]
--   --gc N        Assume a background with N% G and C. [default: 50]
--   --circular    Take all sequences for circles, as for plasmids in FASTA.
--
-- Example:
--   sqlite-pm motifs motifs.jaspar lambda.fa --p 1e-6

DROP TABLE IF EXISTS temp.motifs;
CREATE TEMP TABLE motifs AS
SELECT coalesce(name, id, pm_file, 'matrix') AS label, matrix, width FROM pm_matrices(:matrices);

-- No site is rarer than one word of its width.
SELECT label || printf(' is so short that its best p-value is about %.2g; raise --p', chance) AS warning
FROM motifs JOIN (WITH words(width, chance) AS (SELECT 1, 0.25 UNION ALL
                                                SELECT width + 1, chance / 4 FROM words WHERE width < 30)
                  SELECT * FROM words) USING (width)
WHERE chance > ifnull(:p, 0.0001);

SELECT id, label, start, "end", strand, distance, matched, pm_score AS score, printf('%.3e', pm_pvalue) AS pvalue
FROM pm_search((SELECT json_group_object(label, matrix) FROM motifs), :sequences,
               printf('matrix p=%s gc=%s', ifnull(:p, 0.0001), ifnull(:gc, 50)) || iif(:circular, ' circular', ''));
