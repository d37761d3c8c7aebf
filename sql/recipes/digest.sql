-- Cuts DNA with restriction enzymes, and lists the fragments.
--
-- Prints id, start, end and size, and the enzyme and the overhang at each end. A
-- sequence is a circle if its file says so.
--
-- Parameters:
--   ENZYMES       Names such as EcoRI,BsaI-HFv2, or sites such as G^AATTC, or a
--                 file with one a line.
--   SEQUENCES...  Files of sequences, -, or a database from `index`.
--   --circular    Take all sequences for circles, as for plasmids in FASTA.
--
-- Example:
--   sqlite-pm digest EcoRI,PstI,BglII plasmid.gb

DROP TABLE IF EXISTS temp.job;
CREATE TEMP TABLE job AS SELECT group_concat(pattern) AS enzymes FROM pm_list(:enzymes);

SELECT id, start, "end", size, pm_tally('cuts', left_enzyme) AS left_enzyme, right_enzyme,
       pm_left_overhang AS left_overhang, pm_right_overhang AS right_overhang
FROM pm_sequences(:sequences)
CROSS JOIN pm_digest(iif(alphabet = 'dna', seq, pm_fail(id || ' looks like a protein, but a digest needs DNA')),
                     (SELECT enzymes FROM job), circular OR :circular)
WHERE size > 0;

-- A tally's value names all the enzymes that cut at one place. A site that is written out is its own name.
SELECT name || ' does not cut' AS warning
FROM (WITH listed AS (SELECT replace(replace(replace(enzymes, ';', ','), '+', ','), ' ', ',') AS names FROM job)
      SELECT name FROM listed, pm_enzymes WHERE upper(',' || names || ',') GLOB '*,' || upper(name) || '[-,]*'
      UNION
      SELECT value FROM listed, json_each('[' || replace(json_quote(names), ',', '","') || ']')
      WHERE value GLOB '*[(^]*')
WHERE NOT EXISTS (SELECT 1 FROM pm_tallies('cuts') WHERE ',' || value || ',' LIKE '%,' || name || ',%');
