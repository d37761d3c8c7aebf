-- Lists the sites that CRISPR guides may cut, with a row for each locus.
--
-- Prints the columns of `find`, and the alignment: the guide, the marks and the
-- site, with slashes between them. Positions include the PAM, which must match
-- exactly. The distance counts mismatches and bulges.
--
-- Parameters:
--   GUIDES              One guide, or a sheet of them, without the PAM.
--   SEQUENCES...        Files of sequences, -, or a database from `index`.
--   --pam SEQ           The PAM that follows the guide. It is NGG, as for Cas9,
--                       unless this or --pam5 is given.
--   --pam5 SEQ          The PAM that comes before the guide, as TTTV for Cas12a.
--   -m, --mismatches N  Allow up to N substitutions. [default: 3]
--   -b, --bulges N      Also allow up to N inserted or deleted bases. [default: 0]
--   --circular          Take all sequences for circles, as for plasmids in FASTA.
--
-- Example:
--   sqlite-pm offtargets ATAAGTCGCAGATCAGCAGG lambda.fa --bulges 1

DROP TABLE IF EXISTS temp.pam;
CREATE TEMP TABLE pam AS
SELECT ifnull(pm_oligo(:pam5), '') AS pam5, ifnull(pm_oligo(:pam), iif(:pam5 ISNULL, 'NGG', '')) AS pam3;

DROP TABLE IF EXISTS temp.guides;
CREATE TEMP TABLE guides AS SELECT label, pm_oligo(pattern) AS guide FROM pm_list(:guides);

SELECT pm_fail(label || ' ends in NGG, but the PAM is another; give the guide without a PAM')
FROM guides, pam WHERE guide GLOB '*NGG' AND pam3 != 'NGG';
SELECT label || ' has 23 bases and ends in GG; if that is its PAM, leave it out' AS warning
FROM guides, pam WHERE pam3 = 'NGG' AND length(guide) = 23 AND guide GLOB '*[ACGT]GG';

-- A guide that is written with a PAM such as NGG does not get a second one.
WITH targets AS (SELECT label, iif(pam5 GLOB '*[^ACGT]*' AND guide GLOB pam5 || '*', '', pam5) || guide ||
                               iif(pam3 GLOB '*[^ACGT]*' AND guide GLOB '*' || pam3, '', pam3) AS target
                 FROM guides, pam)
SELECT id, label, start, "end", strand, distance, matched, replace(pm_alignment, char(10), '/') AS alignment
FROM pam CROSS JOIN pm_search((SELECT json_group_object(label, target) FROM targets), :sequences,
                              printf('dna mismatches=%d gaps=%d exact5=%d exact3=%d best=locus %s', ifnull(:mismatches, 3),
                                     :bulges, length(pam5), length(pam3), iif(:circular, 'circular', '')));
