"""Whole jobs of the sqlite-pm command against other programs, for the README's table."""

import re

import corpora
import genome
import kinds
import peers
from biology import PRIMER, ZINC_FINGER
from jobs import PRIMERS_16S
from measure import at_least, command, heading, headline, milliseconds, once, output_of, race, row


def fields_of(job):
    return [line.split("\t") for line in job().splitlines()[1:]]


def places(job):
    """As the peers' hits are read."""
    return {(int(number), int(start), int(end), strand)
            for number, _, start, end, strand, *_ in fields_of(job)}


def report(title, tool, ours, theirs, start="FASTA"):
    row(title, tool, milliseconds(ours), milliseconds(theirs), at_least(theirs / ours, 1))
    headline(title, tool, start, ours, theirs)


def compare(title, job, tools):
    """`tools` has each one's search, which must give the same places. Reading them is timed too."""
    hits = places(job)
    times = race({"ours": (lambda: places(job), hits),
                  **{tool: (search, hits) for tool, search in tools.items()}}, rounds=5)
    for tool in tools:
        report(title, tool, times["ours"], times[tool])


def compare_with_slow(title, job, read_ours, tool, search):
    hits, theirs = once(search)
    report(title, tool, race({"ours": (lambda: read_ours(job), hits)}, rounds=5)["ours"], theirs)


def listed(name, texts):
    return corpora.made_once(f"{name}.fa", lambda path: corpora.write_fasta(path, texts))


def run_single_patterns():
    bacteria, proteins = corpora.fasta("genomes"), corpora.fasta("proteins")
    probe = corpora.draw(corpora.rows("genomes"), 20, 1)[0]
    compare("`find` an exact 20-mer in 48 Mb of bacteria", command("find", probe, bacteria),
            {"seqkit locate": lambda: peers.seqkit(bacteria, probe)})
    compare("`find` a degenerate primer in the bacteria", command("find", PRIMER, bacteria),
            {"seqkit locate": lambda: peers.seqkit(bacteria, PRIMER, "-d"),
             "EMBOSS fuzznuc": lambda: peers.fuzznuc(bacteria, PRIMER)})
    compare("`find` a 20-mer with 2 mismatches in the bacteria",
            command("find", probe, bacteria, "-m", "2"),
            {"EMBOSS fuzznuc": lambda: peers.fuzznuc(bacteria, probe, 2)})
    compare("`find` a PROSITE motif in 20,000 proteins",
            command("find", ZINC_FINGER, proteins, "--algo", "prosite all"),
            {"EMBOSS fuzzpro": lambda: peers.fuzzpro(proteins, ZINC_FINGER)})
    primers = PRIMERS_16S["V4"]
    sheet = corpora.made_once("V4.csv", lambda path: path.write_text("V4,%s,%s\n" % primers))
    compare("`pcr` with 16S primers in the bacteria",
            command("pcr", sheet, bacteria, "--longest", "1000000000"),
            {"EMBOSS primersearch": lambda: set(peers.primersearch(bacteria, primers, 0))})


def run_six_frames():
    bacteria, frames = corpora.fasta("genomes"), corpora.WORK / "frames.fa"
    peptides = listed("peptides", kinds.genome_peptides())

    def transeq():
        return output_of("transeq", "-auto", "-frame", "6", "-sequence", bacteria, "-outseq",
                         frames)
    transeq()
    hits = command("find", peptides, frames)().count("\n")
    job = command("find", peptides, bacteria, "--algo", "translate")
    times = race({"ours": (lambda: job().count("\n"), hits), "theirs": (transeq, "")}, rounds=5)
    report("`find` 10,000 peptides in six frames of the bacteria",
           "EMBOSS transeq, which only translates", *times.values())


def run_index():
    """bowtie reports no hit that has an N."""
    probes, database = listed("20-mers", corpora.draw_bases(20, 1000)), corpora.WORK / "human.db"
    command("index", corpora.fasta("chromosome"), "-o", database)()
    ours = command("find", probes, database, "-m", "3")

    def theirs():
        return output_of("bowtie", "-v", "3", "-a", "-f", "--suppress", "6,7,8", "-x",
                         genome.bowtie_index(), probes)
    printed = ours(), theirs()
    found = {(label, int(start), strand)
             for _, label, start, _, strand, _, letters in fields_of(ours) if "N" not in letters}
    if found != {(label, int(start) + 1, strand)
                 for label, strand, _, start, _ in map(str.split, printed[1].splitlines())}:
        raise SystemExit("bowtie's hits are at other places")
    times = race({"ours": (ours, printed[0]), "theirs": (theirs, printed[1])}, rounds=5)
    report("`find` 1,000 20-mers with 3 mismatches in human DNA", "bowtie",
           *times.values(), "Their own index")


def run_libraries():
    barcodes = listed("for-cutadapt", corpora.nanopore_barcodes())
    reads = listed("texts-for-cutadapt",
                   [read for name in ("barcode_1k", "nobarcode_1k")
                    for read in corpora.real_reads("qcat-examples", f"{name}.fastq.gz")])

    def cutadapt():
        kept = output_of("cutadapt", "--quiet", "-g", f"file:{barcodes}", "-e", "4", "-O", "24",
                         "--revcomp", "--action=none", "--discard-untrimmed", "--fasta", reads)
        return set(re.findall(r">(\d+)", kept))
    compare_with_slow("`find` 96 barcodes anywhere in 2,000 nanopore reads",
                      command("find", barcodes, reads, "-e", "4"),
                      lambda job: {read for read, *_ in fields_of(job)}, "cutadapt", cutadapt)

    motifs = list(map(corpora.as_prosite, corpora.motifs("proteins", 1000)))
    proteins = listed("texts-for-ps_scan", [text for text in corpora.rows("proteins")
                                            if not re.search("[BZX]", text)][:1000])
    others = [word for motif in motifs[1:] for word in ("-p", motif)]
    compare_with_slow("`find` 1,000 PROSITE motifs in 1,000 proteins",
                      command("find", listed("for-ps_scan", motifs), proteins, "--algo", "prosite"),
                      places, "ps_scan", lambda: peers.ps_scan(proteins, motifs[0], *others))


def run():
    heading("Whole jobs", "job", "peer", "sqlite-pm, ms", "peer, ms", "times as fast", keys=2)
    run_single_patterns()
    run_six_frames()
    run_index()
    run_libraries()
