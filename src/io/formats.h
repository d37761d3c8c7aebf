/* The parsers of sequence files, and the heuristics by which they tell sequence from other text. */
#ifndef PM_IO_FORMATS_H
#define PM_IO_FORMATS_H

#include "io/record.h"

/* ---- Parsers ---- */

/* Each reads the next record, whose first line is the current one if `at_header` is set. */
pm_status pm_parse_fasta(pm_fastx *reader, pm_error *error);
pm_status pm_parse_fastq(pm_fastx *reader, pm_error *error);
pm_status pm_parse_flat(pm_fastx *reader, pm_error *error);
pm_status pm_parse_sam(pm_fastx *reader, pm_error *error);
pm_status pm_parse_gfa(pm_fastx *reader, pm_error *error);
pm_status pm_parse_bare(pm_fastx *reader, pm_error *error);

/* These start at the file's first byte, and go on from where they stopped. */
pm_status pm_parse_twobit(pm_fastx *reader, pm_error *error);
pm_status pm_parse_snapgene(pm_fastx *reader, pm_error *error);
pm_status pm_parse_abi(pm_fastx *reader, pm_error *error);
pm_status pm_parse_bam(pm_fastx *reader, pm_error *error);

/* Reads the rest of a record whose header starts with a PIR type code. It may prove to be FASTA. */
pm_status pm_parse_pir(pm_fastx *reader, pm_error *error);

/* Adds the letters of the current line part to the sequence. Gives PM_DONE if the record has ended;
 * the current line is then the next header, if there is one. */
pm_status pm_add_fasta_line(pm_fastx *reader, pm_error *error);

/* ---- Telling formats apart ---- */

enum { PM_LONGER_THAN_WORDS = 24 }; /* letters in a row, which must be sequence */
enum { PM_MOST_TITLE_LINES = 1000 };

/* A format that has a signature. */
struct pm_format {
    const char *name;
    pm_bytes magic;
    /* Those after PM_SAM are binary. */
    enum { PM_FOREIGN, PM_OFFICE_FILE, PM_GFF, PM_SAM, PM_BAM, PM_2BIT, PM_SNAPGENE, PM_ABI } kind;
    size_t offset; /* of the magic */
};

bool pm_is_marked_as_utf8(const struct pm_stream *stream);

/* The format whose signature starts the stream, or NULL. */
const struct pm_format *pm_format_shown(const struct pm_stream *stream);

/* For a file's first line, which may lack a signature. */
bool pm_is_sam_line(pm_bytes line, bool is_whole);
bool pm_is_gfa_line(pm_bytes line);

/* The name of the kind of table whose separators the line has, or NULL. */
const char *pm_table_format(const uint8_t *line, size_t size);

/* Whether a word of letters is a capital followed by lower case. */
bool pm_is_capitalised(const uint8_t *word, size_t size);

/* Whether a line outside any record is more likely sequence than a title. */
bool pm_looks_like_sequence(const uint8_t *line, size_t size);

/* Sequence is written unbroken, in codons or in tens, perhaps with positions. */
bool pm_is_spaced_as_sequence(pm_bytes line);

static inline pm_status pm_fail_as_headless(pm_error *error)
{
    return PM_FAIL(error,
                   "sequence comes before any header; put a line such as '>name' above it, or "
                   "'#' before it if it is a title");
}

/* ---- Messages that a failed download leaves in a file ---- */

/* Whether the line starts as an error report of NCBI, ENA or UniProt does. */
bool pm_reports_failure(pm_bytes line);

/* Whether the line is what Ensembl's BioMart writes in place of a missing sequence. */
bool pm_says_no_sequence(pm_bytes line);

/* Both tell whether a line within a record is a message. The first is for one word of printable
 * ASCII that does not start with a digit, and the second for any other line. */
bool pm_is_one_word_message(pm_bytes line);
bool pm_is_prose(pm_bytes line);

static inline pm_status pm_fail_as_message(pm_bytes line, pm_error *error)
{
    return PM_FAIL(error,
                   "'%s' is text, not sequence; if a download failed, fetch the file again, or "
                   "put '#' before a line that is a remark",
                   pm_show(line.data, line.size).text);
}

#endif
