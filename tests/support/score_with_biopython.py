"""Usage: score_with_biopython.py PATH FORMAT BASES

Prints the score of each window for each matrix of a file, with gc=40 and pseudo=2."""

import sys

from Bio import motifs

path, file_format, bases = sys.argv[1:]
background = {"A": 0.3, "C": 0.2, "G": 0.2, "T": 0.3}
with open(path) as file:
    for motif in motifs.parse(file, file_format):
        added = {base: 2 * share for base, share in background.items()}
        scores = motif.counts.normalize(added).log_odds(background)
        for start in range(len(bases) - len(motif) + 1):
            window = enumerate(bases[start:start + len(motif)])
            print("%.3f" % (sum(round(1000 * scores[base][at]) for at, base in window) / 1000))
