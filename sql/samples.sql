-- Loads the samples (see data/README.md) into proteins(id, seq) and genomes(id, seq).
CREATE TEMP TABLE records AS
WITH RECURSIVE cut(file, record, rest) AS (
    SELECT column1, NULL, substr(CAST(readfile('sql/data/' || column1) AS TEXT), 2) || '>'
    FROM (VALUES ('proteins.fa'), ('lambda.fa'))
    UNION ALL
    SELECT file, substr(rest, 1, instr(rest, char(10) || '>')),
           substr(rest, instr(rest, char(10) || '>') + 2)
    FROM cut WHERE instr(rest, char(10) || '>')
)
SELECT file, substr(record, 1, instr(record, ' ') - 1) AS id,
       replace(substr(record, instr(record, char(10))), char(10), '') AS seq
FROM cut WHERE record NOT NULL;

CREATE TABLE proteins AS SELECT id, seq FROM records WHERE file = 'proteins.fa';
CREATE TABLE genomes AS SELECT id, seq FROM records WHERE file = 'lambda.fa';
