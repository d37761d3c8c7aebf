-- Stores sequences in a database, which the other jobs search faster.
--
-- Give them the database in place of the files; their results stay the same. It is
-- a SQLite file with a pm_index named sequences. An earlier index in it is
-- replaced, and other tables are kept. Prints what was stored.
--
-- Parameters:
--   SEQUENCES...           Files of sequences, or -.
--   -o, --output DATABASE  The database's file. [required]
--   --alphabet NAME        dna or protein, if the letters should not decide.
--
-- Example:
--   sqlite-pm index lambda.fa plasmid.gb -o sequences.db

SELECT sequences, letters, circles, alphabet FROM pm_make_index(:sequences, :output, :alphabet);
