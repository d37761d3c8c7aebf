-- The three tables that the experiments read, here filled from the samples. Put your own in their
-- place, then .read one of the other files.
CREATE TEMP VIEW corpus AS SELECT rowid AS id, seq FROM proteins;

CREATE TEMP TABLE patterns AS
SELECT substr(seq, 20, column1) AS pat FROM (SELECT seq FROM corpus LIMIT 10), (VALUES (4), (16));

CREATE TEMP TABLE contestants AS
SELECT column1 AS algo FROM (VALUES ('horspool'), ('ssabs'), ('odd_even'));
