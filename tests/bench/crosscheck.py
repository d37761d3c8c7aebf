"""Compares hits on real data with those of other tools. `make crosscheck` calls this."""

import gzip
import os
import random
import re
import subprocess
import sys

from Bio.Data.IUPACData import ambiguous_dna_values
from Bio.Restriction import CommOnly
from Bio.Seq import Seq

import corpora
import peers
import searchers
import sets
from biology import PRIMER, ZINC_FINGER
from jobs import PRIMERS_16S
from kinds import EXPRESSIONS

outcomes = []

ILLUMINA = ("adapter5=ACACTCTTTCCCTACACGACGCTCTTCCGATCT",
            f"adapter3={corpora.ADAPTER[:33]} adapter3=CTGTCTCTTATACACATCT")
NANOPORE = "adapter5=AATGTACTTCGTTCAGTTACGTATTGCT", "adapter3=GCAATACGTAACTGAACGAAGT"
REAL_READS = [
    ("seqkit-examples", "Illimina1.8.fq.gz", *ILLUMINA),
    ("seqkit-examples", "reads_1.fq.gz", "adapter5=GTGYCAGCMGCCGCGGTAA", ILLUMINA[1]),
    ("seqkit-examples", "reads_2.fq.gz", "adapter5=GGACTACNVGGGTWTCTAAT", ILLUMINA[1]),
    ("seqkit-examples", "pcs109_5k.fq.gz",
     "adapter5=TTTCTGTTGGTGCTGATATTGCTGGG adapter5=ACTTGCCTGTCGCTCTATCTTC",
     f"adapter3={'A' * 20} adapter3=GAAGATAGAGCGACAGGCAAGT"),
    ("seqkit-examples", "nanopore.fq.gz", *NANOPORE),
    ("qcat-examples", "barcode_1k.fastq.gz", *NANOPORE),
]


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


def hits_of_set(connection, patterns, algo):
    sets.fill(connection, patterns, algo)
    hits = set(connection.execute('SELECT id, label, start, "end", strand, distance '
                                  "FROM t, many(seq)"))
    connection.execute("DROP TABLE many")
    return hits


def check_sets_in(name, reads):
    """Against the general paths, Hyperscan and bowtie."""
    connection, path = load(f"crosscheck-{name}.fa", reads)
    os.environ["PM_DISABLE"] = "all"
    general, _ = load(f"crosscheck-{name}.fa", reads)
    del os.environ["PM_DISABLE"]
    plain = [piece for piece in dict.fromkeys(corpora.draw(reads, 42, 900)) if "N" not in piece]
    probes = list(dict.fromkeys(piece[:24] for piece in plain))
    expressions = [f"{each[:5]}.{{1,3}}{each[7:10]}[AG]{each[11:16]}" for each in probes[:100]]
    for patterns, algo in [
            (corpora.nanopore_barcodes() + probes[:10], "edits=4"), (probes[:300], "edits=2 wild"),
            ([probe[:20] + "NGG" for probe in probes[:300]], "mismatches=4 exact3=3"),
            (plain[:300], "mismatches=2"), (corpora.draw(reads, 140, 20), "edits=15%"),
            (expressions, "regex")]:
        check(f"all fast paths off, {name}, {algo}",
              *(hits_of_set(each, patterns, f"dna {algo}") for each in (connection, general)))

    starts = hits_of_set(connection, expressions, "dna regex all strand=+")
    backwards = ["".join(re.findall(r"\[AG]|\.\{1,3}|\w", each)[::-1]) for each in expressions]
    check(f"Hyperscan, {name}, the number of starts", {len(starts)},
          {searchers.hyperscan(backwards, literal=False)(
              searchers.Rows([read[::-1] for read in reads]))})

    ours = {(row, int(label), start, strand) for row, label, start, end, strand, _
            in hits_of_set(connection, probes, "dna mismatches=3")
            if "N" not in reads[row - 1][start - 1:end]}
    check(f"bowtie -v 3, {name}", ours, peers.bowtie(path, probes, 3))


def check_sets():
    check_sets_in("Illumina", corpora.real_reads("seqkit-examples", "Illimina1.8.fq.gz")[:4000])
    check_sets_in("nanopore", corpora.real_reads("qcat-examples", "barcode_1k.fastq.gz")[:150])


def trimmed_by_cutadapt(path, words):
    """Two runs, since in one it cuts only the better of a 5' and a 3' adapter."""
    flags = dict(quality="-q", adapter5="-g", adapter3="-a", errors="-e", overlap="-O")
    pairs = [word.split("=") for word in words.split()]
    text = gzip.open(path).read()
    for left_out in ["adapter3"], ["quality", "adapter5"]:
        given = [part for name, value in pairs if name not in left_out
                 for part in (flags[name], value)]
        text = subprocess.check_output(["cutadapt", "--quiet", *given, "-"], input=text)
    lines = text.decode().split("\n")
    return list(zip(lines[1::4], lines[3::4]))


def check_trimming():
    connection = corpora.connect(":memory:")
    for package, name, adapter5, adapter3 in REAL_READS:
        path, = corpora.package_files(package, f"*/{name}")
        each = ["quality=20", "quality=7", adapter5, adapter3]
        for words in [*each, " ".join(each[1:]), f"{adapter5} {adapter3} errors=0.2 overlap=8"]:
            ours = connection.execute("SELECT kept, kept_qual, size < length(seq) "
                                      "FROM pm_fastx(?), pm_trim(seq, qual, ?)",
                                      (path, words)).fetchall()
            same = sum(mine[:2] == theirs
                       for mine, theirs in zip(ours, trimmed_by_cutadapt(path, words), strict=True))
            outcomes.append(same >= 0.999 * len(ours))
            print(f"{'ok    ' if outcomes[-1] else 'FAILED'} cutadapt, {name}, "
                  f"{re.sub('=[A-Z]+', '', words)}: {same} of {len(ours)} the same, "
                  f"{sum(cut for *_, cut in ours)} cut", flush=True)
        theirs = subprocess.check_output(["seqkit", "fx2tab", "-nq", path], text=True)
        ours = connection.execute("SELECT pm_quality(qual) FROM pm_fastx(?)", (path,))
        check(f"seqkit fx2tab -q, {name}", {(n, f"{mean:.2f}") for n, (mean,) in enumerate(ours)},
              set(enumerate(line.split("\t")[-1] for line in theirs.splitlines())))


def check_barcodes(connection, path, errors, *flags):
    """cutadapt names one of the nearest barcodes, and may end it a base from where we do."""
    barcodes = corpora.barcodes()
    sets.fill(connection, barcodes, f"dna strand=+ at=start {errors}=1")
    nearest = set(connection.execute(
        "SELECT id, distance, pattern FROM (SELECT *, rank() OVER (PARTITION BY id ORDER BY "
        "distance) AS place FROM t, many(seq)) WHERE place = 1"))
    connection.execute("DROP TABLE many")
    theirs = peers.cutadapt(path, *[f"-g{code}=^{code}" for code in barcodes], "-e", "1", *flags)
    check(f"cutadapt -g, 96 barcodes, {errors}", {(row, distance) for row, distance, _ in nearest},
          {(row, spent if (row, spent, name) in nearest else -1)
           for row, (_, _, spent, name) in theirs.items()})


def check_read_ends():
    library = load("crosscheck-library.fa", corpora.library(corpora.rows("reads")[::10], 0.03))
    check_barcodes(*library, "mismatches", "--no-indels")
    check_barcodes(*library, "edits")


def biopython_cuts(enzyme, text, is_circular):
    """The letters before each cut. Where a site fits both strands at one place, as MspJI's can,
    Biopython cuts for the top one alone, so such places are added."""
    cuts = [place - 1 for place in enzyme.search(Seq(text), linear=not is_circular)]
    if not enzyme.is_palindromic():
        both = enzyme.compsite.pattern.replace(")|(", ")(")
        searched = text + text[:enzyme.size - 1] * is_circular
        starts = [hit.start() for hit in re.finditer(both, searched)]
        cuts += [start - cut for start in starts for cut in (enzyme.fst3, enzyme.scd3)
                 if cut is not None]
    return {cut % len(text) for cut in cuts if is_circular or 0 < cut < len(text)}


def check_enzymes():
    """On a piece of a genome, and on short texts with each enzyme's site near the ends."""
    connection, chance = corpora.connect(":memory:"), random.Random(1)
    check("pm_enzymes", set(connection.execute(
        "SELECT name, site FROM pm_enzymes WHERE name NOT GLOB '*I-[CSP]*'")),
          {(str(enzyme), enzyme.site) for enzyme in CommOnly})
    for is_circular in False, True:
        ours, theirs = set(), set()
        for enzyme in sorted(CommOnly, key=str):
            texts = [corpora.rows("genomes")[0][:50000]]
            for _ in range(60):
                site = Seq("".join(chance.choice(ambiguous_dna_values[code])
                                   for code in enzyme.site))
                text = f"{chance.choice([site, site.reverse_complement()])}" + "".join(
                    chance.choices("ACGT", k=80))
                turn = chance.randrange(len(text))
                texts.append(text[turn:] + text[:turn])
            for number, text in enumerate(texts):
                ours |= {(str(enzyme), number, cut) for cut, in connection.execute(
                    "SELECT start - 1 FROM pm_digest(?, ?, ?) WHERE left_enzyme IS NOT NULL",
                    (text, str(enzyme), is_circular))}
                theirs |= {(str(enzyme), number, cut)
                           for cut in biopython_cuts(enzyme, text, is_circular)}
        check(f"Biopython, {len({name for name, *_ in ours})} enzymes on "
              f"{'circles' if is_circular else 'lines'}", ours, theirs)


def check_overhangs():
    """Each enzyme that cuts once, at one site on either strand. Biopython 1.80 gives TspRI's
    NNCASTGNN^ an overhang of ten bases instead of nine, so that site is left out."""
    connection, chance, ours, theirs = corpora.connect(":memory:"), random.Random(1), set(), set()
    for enzyme in sorted((each for each in CommOnly if each.cut_once() and each.site != "CASTG"),
                         key=str):
        site = "".join(chance.choice(ambiguous_dna_values[code]) for code in enzyme.site)
        text = site.join("".join(chance.choices("ACGT", k=40)) for _ in "lr")
        for strand in text, str(Seq(text).reverse_complement()):
            ours |= {(str(enzyme), *end) for end in connection.execute(
                "SELECT start - 1, pm_left_overhang FROM pm_digest(?, ?) "
                "WHERE start BETWEEN 20 AND 65", (strand, str(enzyme)))}
            for cut in biopython_cuts(enzyme, strand, False) & set(range(19, 65)):
                letters = strand[min(cut, cut - enzyme.ovhg):max(cut, cut - enzyme.ovhg)]
                theirs.add((str(enzyme), cut,
                            enzyme.overhang().replace("overhang", letters)))
    check("Biopython, overhangs", ours, theirs)


def check_products():
    genomes = [text for text in corpora.rows("genomes") if not re.search("[^ACGT]", text)][::4]
    connection, path = load("crosscheck-genomes.fa", genomes)
    for name, primers in PRIMERS_16S.items():
        for percent in 0, 10, 20:
            ours = connection.execute(
                "SELECT id, start, end, strand FROM t, pm_amplicons(seq, ?, ?, ?)",
                (*primers, f"mismatches={percent}% longest=1000000000"))
            check(f"primersearch, {name}, {percent}%", set(ours),
                  set(peers.primersearch(path, primers, percent)))


def frames_of(text, code):
    """Biopython's translation of each, with what makes a span of it a hit of the text."""
    for strand, bases in ("+", Seq(text)), ("-", Seq(text).reverse_complement()):
        for skipped in range(3):
            def place(span, strand=strand, skipped=skipped):
                start, end = (skipped + 3 * residues for residues in span)
                return mirrored(start, end, strand, len(text))
            whole = skipped + (len(text) - skipped) // 3 * 3
            yield str(bases[skipped:whole].translate(code)), place


def mirrored(start, end, strand, length):
    return (start + 1, end, "+") if strand == "+" else (length - end + 1, length - start, "-")


def check_frames():
    genomes = [text for text in corpora.rows("genomes") if not re.search("[^ACGT]", text)][::4]
    connection, path = load("crosscheck-genomes.fa", genomes)
    for code, pattern, algo, theirs in [
        (11, "GKST", "translate", "(?=(GKST))"),
        (4, "W-x-W-[DE]-{P}", "translate prosite", "(?=(W[A-Z]W[DE][A-OQ-Z]))"),
        (1, r"M[^*]{99,}\*", "translate regex", r"(M[^*]{99,}\*)"),
    ]:
        check(f"Biopython's frames, code {code}, {pattern}",
              peers.ours(connection, pattern, f"{algo} code={code}"),
              {(number, *place(match.span(1))) for number, text in enumerate(genomes, 1)
               for residues, place in frames_of(text, code)
               for match in re.finditer(theirs, residues)})
    check("getorf -find 0", peers.ours(connection, "[^*]{100,}", "translate regex"),
          peers.getorf(path, 0, 300))
    check("getorf -find 1", peers.ours(connection, "M[^*]{99,}", "translate regex"),
          peers.getorf(path, 1, 300))
    check("transeq -alternative",
          {(frame, residues[:1000]) for frame in (1, 2, 3, -1, -2, -3) for residues, in
           connection.execute("SELECT pm_translate(seq, ?) FROM t", (frame,))},
          {(frame, residues[:1000]) for frame in (1, 2, 3, -1, -2, -3)
           for residues in peers.transeq(path, frame)})


def check_expressions():
    text = corpora.rows("chromosome")[0][:8000000]
    connection, path = load("crosscheck-chromosome.fa", [text])
    for name, pattern in EXPRESSIONS.items():
        check(f"Python's re, {name}", peers.ours(connection, pattern, "dna regex"),
              {(1, *mirrored(*match.span(), strand, len(text)))
               for strand, bases in (("+", text), ("-", peers.reverse_complement(text)))
               for match in re.finditer(pattern.replace("N", "."), bases)})
    for pattern in "G{3,}(.{1,7}G{3,}){3}", "(CA){6,}", "TATA[AT]A[AT]":
        with_next_letter = peers.ours(connection, pattern + ".", "dna regex")
        check(f"seqkit -r -G {pattern}, which skips a letter after each match",
              {(row, start + (strand == "-"), end - (strand == "+"), strand)
               for row, start, end, strand in with_next_letter},
              peers.seqkit(path, f'"{pattern}"', "-r", "-G"))
    check("seqkit -r", peers.ours(connection, "(CA){6}", "dna regex all"),
          peers.seqkit(path, "(CA){6}", "-r"))


def check_matrices():
    text = corpora.rows("chromosome")[0][:3000000]
    connection, _ = load("crosscheck-start.fa", [text])
    for number, matrix in enumerate(corpora.matrix_library(10)):
        scores = peers.biopython_scores(matrix)
        ours = connection.execute("SELECT start, strand, pm_score FROM t, "
                                  "pm_matches(seq, ?, 'matrix score=6')", (matrix,))
        check(f"Biopython, JASPAR's matrix {number + 1}", set(ours),
              {(at % len(text) + 1, "+" if at >= 0 else "-", round(float(score), 3))
               for at, score in scores.search(text, 5.9995)})


check_frames()
check_expressions()
check_matrices()
check_enzymes()
check_overhangs()
check_products()
check_motifs()
check_sites()
check_edits()
check_sets()
check_read_ends()
check_trimming()
print(f"{sum(outcomes)} passed, {outcomes.count(False)} failed")
sys.exit(not all(outcomes))
