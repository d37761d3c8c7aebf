-- A short tour on real sequences. `make demo` runs it.
.load build/pm
.read sql/samples.sql
.mode table

.print "\nProteins with the cell-adhesion motif RGD: where first, and how often"
SELECT id, pm_find(seq, 'RGD') AS first, pm_count(seq, 'RGD') AS hits
FROM proteins WHERE pm_find(seq, 'RGD') LIMIT 5;

.print "\nEcoRI sites in phage lambda, with their surroundings"
SELECT start, upstream, matched, downstream FROM genomes, pm_matches(seq, 'GAATTC', 'flank=8');

.print "\nWhat runs"
SELECT pm_explain('GAATTC') AS plan;
