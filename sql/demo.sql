-- A short tour on real sequences. `make demo` runs it.
.load build/pm
.read sql/samples.sql
.mode table

.print "\nProteins with the cell-adhesion motif RGD: where first, and how often"
SELECT id, pm_find(seq, 'RGD', 'protein') AS first, pm_count(seq, 'RGD', 'protein') AS hits
FROM proteins WHERE first LIMIT 5;

.print "\nEcoRI sites in phage lambda, with their surroundings"
SELECT start, upstream, matched, downstream FROM genomes, pm_matches(seq, 'GAATTC', 'dna flank=8');

.print "\nA digest with EcoRI and BsaI"
SELECT start, "end", size, left_enzyme, right_enzyme FROM genomes, pm_digest(seq, 'EcoRI, BsaI');

.print "\nP-loops, by their PROSITE pattern (sql/recipes/motif.sql)"
.read sql/recipes/motif.sql

.print "\nWhat runs"
SELECT pm_explain('GTGYCAGCMGCCGCGGTAA', 'dna mismatches=2') AS plan;
