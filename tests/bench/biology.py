"""Primers, mismatches, edits and PROSITE motifs, against seqkit, EMBOSS, Hyperscan and edlib."""

import functools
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


def printed_hits(database, source, pattern, algo):
    """A job that runs a whole process, and reads its hits as those of the peers are read."""
    job = shell(database, f'SELECT id, start, "end", strand FROM {source}, '
                f"pm_matches(seq, {corpora.quoted(pattern)}, {corpora.quoted(algo)})")
    return lambda: {(int(number), int(start), int(end), strand) for number, start, end, strand
                    in (line.split("|") for line in job().splitlines())}


def whole(title, corpus, pattern, algo, tools):
    """`tools` has a name, a search of a file and a target for each."""
    path, fasta = corpora.database(corpus), corpora.fasta(corpus)
    hits = peers.ours(corpora.connect(path), pattern, algo)
    file = f"pm_fastx({corpora.quoted(fasta)})"
    times = race({
        "table": (printed_hits(path, "t", pattern, algo), hits),
        "file": (printed_hits(":memory:", file, pattern, algo), hits),
        **{tool: (functools.partial(search, fasta, pattern), hits) for tool, search, _ in tools},
    }, rounds=5)
    for tool, _, target in tools:
        row(title, tool, *(milliseconds(times[name]) for name in ("file", "table", tool)),
            at_least(times[tool] / times["table"], target))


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


def run_whole(probe):
    heading("Whole processes", "job", "peer", "from FASTA, ms", "from a table, ms", "peer, ms",
            "times as fast from a table", keys=2, in_manual=True,
            caption=f"""Each process prints its hits, and DNA is searched on both strands. The peers
            read the FASTA file, and seqkit uses its default number of threads. The primer is
            `{PRIMER}`, and the motif is the zinc finger `{ZINC_FINGER}`.""")
    whole("An exact 20-mer in 48 Mb of bacteria", "genomes", probe, "dna",
          [("seqkit locate", peers.seqkit, None)])
    whole("A degenerate primer in the bacteria", "genomes", PRIMER, "dna",
          [("seqkit locate", lambda *search: peers.seqkit(*search, "-d"), None),
           ("EMBOSS fuzznuc", peers.fuzznuc, 15)])
    whole("A 20-mer with 2 mismatches in the bacteria", "genomes", probe, "dna mismatches=2",
          [("EMBOSS fuzznuc", lambda *search: peers.fuzznuc(*search, 2), 20)])
    whole("A PROSITE motif in 20,000 proteins", "proteins", ZINC_FINGER, "prosite all",
          [("EMBOSS fuzzpro", peers.fuzzpro, 10)])


def run_in_memory(probe):
    heading("In memory", "job", "peer", "sqlite-pm, ms", "peer, ms", "times as fast",
            in_manual=True,
            caption="DNA is searched on one strand. edlib gives only a row's best hits.")
    expression = PRIMER.replace("Y", "[CTY]").replace("M", "[ACM]")
    report("the primer in the genomes", "Hyperscan",
           against_hyperscan("genomes", PRIMER, "dna strand=+", expression), 3)
    for corpus in "genomes", "reads":
        report(f"a 20-mer with 3 edits in the {corpus}", "edlib",
               in_memory(corpus, probe, "dna strand=+ edits=3", searchers.edlib(probe, 3),
                         lambda row, *_: row), 10)
    report("the zinc finger", "Hyperscan", motif_times(ZINC_FINGER), 1)
    library = [motif_times(pattern) for pattern in corpora.prosite_patterns()]
    report(f"mean of {len(library)} PROSITE motifs", "Hyperscan",
           map(statistics.mean, zip(*library)), 1)


def run():
    probe = corpora.draw(corpora.rows("genomes"), 20, 1)[0]
    run_whole(probe)
    run_in_memory(probe)
