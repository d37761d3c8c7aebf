"""Primers, mismatches, edits and PROSITE motifs, against EMBOSS, Hyperscan and edlib."""

import re
import statistics

import corpora
import peers
import searchers
from measure import at_least, heading, milliseconds, race, row, shell

PRIMER = "GTGYCAGCMGCCGCGGTAA"
ZINC_FINGER = "C-x(2,4)-C-x(3)-[LIVMFYWC]-x(8)-H-x(3,5)-H"


def report(job, peer, times, target):
    ours, theirs = times
    row(job, peer, milliseconds(ours), milliseconds(theirs), at_least(theirs / ours, target))


def whole(corpus, pattern, algo, peer, peer_algo=None):
    """`peer_algo` gives the peer's hits, where it reads the pattern otherwise than `algo`."""
    path, fasta = corpora.database(corpus), corpora.fasta(corpus)
    connection = corpora.connect(path)
    sql = (f"SELECT count(start) FROM t, "
           f"pm_matches(seq, {corpora.quoted(pattern)}, {corpora.quoted(algo)})")
    return race({
        "ours": (shell(path, sql), str(len(peers.ours(connection, pattern, algo)))),
        "peer": (lambda: peer(fasta), peers.ours(connection, pattern, peer_algo or algo)),
    }, rounds=5).values()


def in_memory(corpus, pattern, algo, peer, what_peer_counts):
    rows, ours = searchers.Rows(corpora.rows(corpus)), searchers.ours(pattern, algo)
    connection = corpora.connect(corpora.database(corpus))
    listed = peers.ours(connection, pattern, algo + " all" * ("prosite" in algo))
    return list(race({
        "ours": (lambda: ours(rows), len(peers.ours(connection, pattern, algo))),
        "peer": (lambda: peer(rows), len({what_peer_counts(*hit) for hit in listed})),
    }, rounds=5).values())


def against_hyperscan(corpus, pattern, algo, expression):
    peer = searchers.hyperscan([expression], literal=False)
    return in_memory(corpus, pattern, algo, peer, lambda row, start, end, strand: (row, end))


def motif_times(pattern):
    def with_codes(choice):
        codes = [code for code, pair in [("B", "DN"), ("Z", "EQ")] if set(pair) <= set(choice[0])]
        return choice[0] + "".join(codes)

    letters = re.sub(r"(?<=[\[{])[A-Z]+", with_codes, pattern.rstrip("."))
    expression = letters.translate(str.maketrans({
        "-": "", "x": ".", "{": "[^", "}": "]", "(": "{", ")": "}"}))
    return against_hyperscan("proteins", pattern, "prosite", expression)


def run():
    heading("Biological searches", "job", "peer", "sqlite-pm, ms", "peer, ms", "times as fast")
    probe = corpora.draw(corpora.rows("genomes"), 20, 1)[0]
    report("degenerate primer, both strands, whole", "fuzznuc",
           whole("genomes", PRIMER, "dna", lambda path: peers.fuzznuc(path, PRIMER)), 15)
    expression = PRIMER.replace("Y", "[CTY]").replace("M", "[ACM]")
    report("degenerate primer, one strand, in memory", "Hyperscan",
           against_hyperscan("genomes", PRIMER, "dna strand=+", expression), 3)
    report("2 mismatches, both strands, whole", "fuzznuc",
           whole("genomes", probe, "dna mismatches=2", lambda path: peers.fuzznuc(path, probe, 2)),
           20)
    for corpus in "genomes", "reads":
        report(f"3 edits in the {corpus}, one strand, in memory", "edlib",
               in_memory(corpus, probe, "dna strand=+ edits=3", searchers.edlib(probe, 3),
                         lambda row, *_: row), 10)
    report("zinc finger, whole", "fuzzpro",
           whole("proteins", ZINC_FINGER, "prosite", lambda path: peers.fuzzpro(path, ZINC_FINGER),
                 "prosite all"), 10)
    report("zinc finger, in memory", "Hyperscan", motif_times(ZINC_FINGER), 1)
    library = [motif_times(pattern) for pattern in corpora.prosite_patterns()]
    report(f"mean of {len(library)} PROSITE motifs, in memory", "Hyperscan",
           map(statistics.mean, zip(*library)), 1)
