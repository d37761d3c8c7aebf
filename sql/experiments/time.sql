-- The search to time, with one algorithm. In the shell:
--   .parameter set :algo ssabs
--   .timer on
SELECT sum(pm_count(seq, pat, :algo)) AS hits FROM patterns CROSS JOIN corpus;
