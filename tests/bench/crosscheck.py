"""Compares hits on real data with those of other tools. `make crosscheck` calls this."""

import re
import sys

import corpora
import peers
import searchers
from biology import PRIMER, ZINC_FINGER

outcomes = []


def check(title, ours, theirs):
    agreed = ours == theirs and len(ours) > 0
    outcomes.append(agreed)
    print(f"{'ok    ' if agreed else 'FAILED'} {title}: {len(ours)} and {len(theirs)}", flush=True)
    for side, extra in ("ours", ours - theirs), ("theirs", theirs - ours):
        if extra:
            print(f"       only {side}: {sorted(extra)[:5]}")


def load(name, texts):
    connection = corpora.connect(":memory:")
    connection.execute("CREATE TABLE t(id INTEGER PRIMARY KEY, seq TEXT)")
    connection.executemany("INSERT INTO t(seq) VALUES (?)", zip(texts))
    return connection, corpora.made_once(name, lambda path: corpora.write_fasta(path, texts))


def check_motifs():
    proteins = [text for text in corpora.rows("proteins") if not re.search("[BZ]", text)]
    connection, path = load("crosscheck-proteins.fa", proteins)
    for pattern in [*corpora.prosite_patterns(), ZINC_FINGER, "N-{P}-[ST]-{P}", "K-L-[G>]",
                    "<M-x(0,3)-K-K", "[KRHQSA]-[DENQ]-E-L>", "C-x(2,4)-C-x(0,3)-H",
                    "W(2,3)-[FY](1,2)-G"]:
        ours = peers.ours(connection, pattern, "prosite")
        theirs = peers.ps_scan(path, pattern)
        if ours or theirs:
            check(f"ps_scan {pattern:.40}", ours, theirs)
    for pattern in [ZINC_FINGER, "N-{P}-[ST]-{P}", "C-x(0,2)-H", "C-x(2,4)-C-x(0,3)-H",
                    "L-x(0,9)-[DE]", "G(1,3)-x(0,4)-[ST](1,2)", "K-x(0,3)-[K>]"]:
        check(f"ps_scan -v {pattern:.40}", peers.ours(connection, pattern, "prosite nooverlap"),
              peers.ps_scan(path, pattern, "-v"))
    check("fuzzpro, zinc finger", peers.ours(connection, ZINC_FINGER, "prosite all"),
          peers.fuzzpro(path, ZINC_FINGER))


def check_sites():
    genomes = [text for text in corpora.rows("genomes") if not re.search("[^ACGT]", text)][::4]
    connection, path = load("crosscheck-genomes.fa", genomes)
    across_origin = genomes[0][-6:] + genomes[0][:6]

    def on_each_strand(pattern, algo):
        """The others report a palindrome twice."""
        return (peers.ours(connection, pattern, f"dna strand=+ {algo}") |
                peers.ours(connection, pattern, f"dna strand=- {algo}"))

    for pattern, mismatches in [("GAATTC", 0), ("GGTCTC", 0), ("GCCNNNNNGGC", 0), (PRIMER, 0),
                                (PRIMER, 3), ("GATTACAGATTACA", 2)]:
        ours = on_each_strand(pattern, f"mismatches={mismatches}")
        check(f"fuzznuc {pattern} ~{mismatches}", ours, peers.fuzznuc(path, pattern, mismatches))
        if not (mismatches and pattern == PRIMER):
            flags = ["-m", str(mismatches)] if mismatches else ["-d"]
            check(f"seqkit {pattern} ~{mismatches}", ours, peers.seqkit(path, pattern, *flags))
    check("seqkit --circular", on_each_strand(across_origin, "circular"),
          peers.seqkit(path, across_origin, "--circular"))


def check_edits():
    reads = [text for text in corpora.rows("reads")[::10] if not re.search("[^ACGT]", text)]
    connection, _ = load("crosscheck-reads.fa", reads)
    for length, most in (12, 2), (20, 5), (100, 42):
        pattern = corpora.draw(reads, length, 1)[0]
        ours = connection.execute("SELECT id, min(distance) FROM t, pm_matches(seq, ?, ?) "
                                  "GROUP BY id", (pattern, f"edits={most}"))
        theirs = [searchers.edlib_distance(pattern, read, most) for read in reads]
        check(f"edlib, {length} letters, {most} edits", set(ours),
              {(row, distance) for row, distance in enumerate(theirs, 1) if distance >= 0})


check_motifs()
check_sites()
check_edits()
print(f"{sum(outcomes)} passed, {outcomes.count(False)} failed")
sys.exit(not all(outcomes))
