"""The benchmark data, made from Debian packages and kept under build/bench."""

import fnmatch
import functools
import gzip
import random
import re
import shutil
import sqlite3
import subprocess
from pathlib import Path

BUILD = Path("build").resolve()
WORK = BUILD / "bench"
NAMES = ("genomes", "reads", "proteins", "English")

# What follows the insert in read 1 of a TruSeq library, with an index.
ADAPTER = "AGATCGGAAGAGCACACGTCTGAACTCCAGTCACATCACGATCTCGTATGCCGTCTTCTGCTTGAA"


def package_files(package, pattern):
    paths = subprocess.check_output(["dpkg", "-L", package], text=True).splitlines()
    found = [path for path in sorted(fnmatch.filter(paths, pattern)) if Path(path).exists()]
    if not found:
        raise SystemExit(f"{package} has no {pattern} here; does dpkg leave out documentation?")
    return found


def fasta_sequences(paths):
    for path in paths:
        with gzip.open(path, "rt") as file:
            for record in ("\n" + file.read()).split("\n>")[1:]:
                yield "".join(record.splitlines()[1:])


def cut(text, width):
    return [text[start:start + width] for start in range(0, len(text) - width + 1, width)]


def barcodes():
    """96 of 8 bases, any two of which differ in at least three places."""
    chance, chosen = random.Random(1), []
    while len(chosen) < 96:
        barcode = "".join(chance.choices("ACGT", k=8))
        if all(sum(a != b for a, b in zip(barcode, other)) >= 3 for other in chosen):
            chosen.append(barcode)
    return chosen


def misread(text, chance, rate):
    """A third each of the errors are substitutions, insertions and deletions."""
    return "".join(base if chance.random() >= rate else
                   chance.choice([chance.choice("ACGT"), base + chance.choice("ACGT"), ""])
                   for base in text)


def library(reads, rate=0.01):
    """Each read starts with a barcode, and a third run into the adapter. Both have errors."""
    chance, codes = random.Random(1), barcodes()
    return [(misread(chance.choice(codes), chance, rate) + read[:chance.randrange(30, 366)] +
             misread(ADAPTER, chance, rate) + "G" * 150)[:150] for read in reads]


@functools.cache
def rows(name):
    if name == "genomes":
        return list(fasta_sequences(package_files("ragout-examples", "*/references/*.fasta.gz")))
    if name == "reads":
        return [read for genome in rows("genomes") for read in cut(genome, 150)]
    if name == "library":
        return library(rows("reads"))
    if name == "chromosome":
        return list(fasta_sequences(package_files("smalt-examples", "*/hs37chrXtrunc.fa.gz")))
    if name == "proteins":
        return list(fasta_sequences(package_files("mmseqs2-examples", "*/DB.fasta.gz")))
    with gzip.open(package_files("dict-gcide", "*/gcide.dict.dz")[0]) as file:
        return cut(file.read().decode("latin-1"), 2000)


def draw(texts, length, count, seed=1):
    """Patterns from seeded random places in the texts; none if no text is that long."""
    chance = random.Random(f"{seed} {length}")
    roomy = [text for text in texts if len(text) >= length]
    chosen = chance.choices(roomy, [len(text) for text in roomy], k=count) if roomy else []
    starts = [chance.randrange(len(text) - length + 1) for text in chosen]
    return [text[start:start + length] for text, start in zip(chosen, starts)]


def draw_bases(length, count, ending=""):
    """Patterns from seeded random places of the chromosome that have no N, and end so."""
    chance, text, chosen = random.Random(f"bases {length}"), rows("chromosome")[0], {}
    while len(chosen) < count:
        start = chance.randrange(len(text) - length)
        piece = text[start:start + length]
        if "N" not in piece and piece.endswith(ending):
            chosen[piece] = True
    return list(chosen)


def random_bases(length, count, seed=1):
    chance, letters = random.Random(seed), bytes.maketrans(bytes(range(256)), b"ACGT" * 64)
    return cut(chance.randbytes(length * count).translate(letters).decode(), length)


def guides(count=1000):
    return [site[:20] + "NGG" for site in draw_bases(23, count, "GG")]


@functools.cache
def peptides():
    pieces = {piece for text in rows("proteins") for piece in re.split("(?<=[KR])(?!P)", text)}
    chosen = sorted(piece for piece in pieces if 7 <= len(piece) <= 30)
    random.Random(1).shuffle(chosen)
    return chosen


def connect(path, build=BUILD):
    connection = sqlite3.connect(path, isolation_level=None)
    connection.enable_load_extension(True)
    connection.load_extension(str(build / "pm"))
    return connection


def made_once(name, make):
    """The path of a file in the work folder, made by make(path) if it is not there yet."""
    path = WORK / name
    if not path.exists():
        WORK.mkdir(parents=True, exist_ok=True)
        draft = WORK / f"draft-{name}"
        shutil.rmtree(draft) if draft.is_dir() else draft.unlink(missing_ok=True)
        make(draft)
        draft.rename(path)
    return path


def database(name):
    """A database file with the corpus in t(id, seq)."""
    def make(path):
        with sqlite3.connect(path) as connection:
            connection.execute("CREATE TABLE t(id INTEGER PRIMARY KEY, seq TEXT)")
            connection.executemany("INSERT INTO t(seq) VALUES (?)", zip(rows(name)))
        connection.close()
    return made_once(f"{name}.db", make)


def write_fasta(path, texts):
    with open(path, "w") as file:
        for number, text in enumerate(texts, 1):
            lines = [text[start:start + 70] for start in range(0, len(text), 70)]
            print(f">{number}", *lines, sep="\n", file=file)


def fasta(name):
    return made_once(f"{name}.fa", lambda path: write_fasta(path, rows(name)))


def prosite_patterns():
    entries = Path(package_files("emboss-test", "*/data/prosite.dat")[0]).read_text().split("\n//")
    joined = ["".join(line[5:] for line in entry.splitlines() if line.startswith("PA   "))
              for entry in entries]
    return [pattern for pattern in joined if pattern]


def motifs(corpus, count, shortest=10, longest=20):
    """Stretches of a corpus, each as a list of (letters, least, most), where "" is any letter. A
    third of the positions are kept, a third widened to a class, and a third are open. One motif in
    five has a range."""
    chance, made = random.Random(1), []
    alphabet = "ACDEFGHIKLMNPQRSTVWY" if corpus == "proteins" else "ACGT"
    texts = [text for text in draw(rows(corpus), longest, 2 * count) if set(text) <= set(alphabet)]
    most_others = 4 if corpus == "proteins" else 1
    for number, text in enumerate(texts[:count]):
        kinds = [position % 3 for position in range(chance.randint(shortest, longest))]
        chance.shuffle(kinds)
        motif = []
        for letter, kind in zip(text, kinds):
            others = chance.sample(alphabet.replace(letter, ""), chance.randint(1, most_others))
            motif.append(([letter, "".join(sorted([letter, *others])), ""][kind], 1, 1))
        inner = [at for at in range(1, len(motif) - 1) if not motif[at][0]]
        if number % 5 == 0 and inner:
            motif[chance.choice(inner)] = ("", 1, chance.randint(2, 4))
        made.append(motif)
    return made


def as_prosite(motif):
    return "-".join((f"[{letters}]" if len(letters) > 1 else letters or "x")
                    + f"({least},{most})" * (most > 1) for letters, least, most in motif)


def as_expression(motif):
    return "".join((f"[{letters}]" if len(letters) > 1 else letters or ".")
                   + f"{{{least},{most}}}" * (most > 1) for letters, least, most in motif)


def alleles():
    """ResFinder's resistance genes."""
    return ["".join(record.splitlines()[1:]).upper()
            for path in package_files("resfinder-db", "*/db/*.fsa")
            for record in ("\n" + Path(path).read_text()).split("\n>")[1:]]


def nanopore_barcodes():
    """The 96 of Oxford Nanopore's PCR kit."""
    kit = Path(package_files("qcat", "*/kits/PBC096_5p.yml")[0]).read_text()
    return re.findall(r"^  sequence: ([ACGT]{24})$", kit, re.MULTILINE)


def real_reads(package, name):
    with gzip.open(package_files(package, f"*/{name}")[0], "rt") as file:
        return file.read().splitlines()[1::4]


def enzymes():
    """The names and sites of the restriction enzymes that Biopython has from REBASE."""
    from Bio.Restriction.Restriction_Dictionary import rest_dict
    return [(name, enzyme["site"]) for name, enzyme in sorted(rest_dict.items())
            if enzyme["site"].isalpha()]


def matrix_library(count):
    """JASPAR's matrices in emboss-test, and then those again with their positions shuffled."""
    real = [list(zip(*map(str.split, Path(path).read_text().strip().splitlines())))
            for path in package_files("emboss-test", "*/jaspar/*.pfm")]
    chance, made = random.Random(1), []
    for number in range(count):
        positions = real[number % len(real)]
        positions = positions if number < len(real) else chance.sample(positions, len(positions))
        made.append("\n".join(f"{base} [ {' '.join(counts)} ]"
                              for base, counts in zip("ACGT", zip(*positions))))
    return made


def quoted(text):
    """A SQL literal, for the shell, where nothing can be bound."""
    return "'" + str(text).replace("'", "''") + "'"
