/* The formats of sequence files: telling them apart, and reading a record of each. */
#ifndef PM_IO_FORMATS_H
#define PM_IO_FORMATS_H

#include "io/record.h"
#include "io/stream.h"

/* ---- recognise.c: Telling what a file is, when it does not start as our formats should. */

enum { PM_BYTES_TO_RECOGNISE = 512, PM_LONGER_THAN_WORDS = 24 };

bool pm_is_marked_as_utf8(const struct pm_stream *stream);

/* The name of the other format with which the stream starts, or NULL. */
const char *pm_other_format(const struct pm_stream *stream);

/* The name of the kind of table of which this may be a row, or NULL. */
const char *pm_table_format(const uint8_t *line, size_t size);

/* Takes a run of letters. */
bool pm_is_capitalised(const uint8_t *word, size_t size);

/* Whether a line above the first header is more likely sequence than a title. */
bool pm_looks_like_sequence(const uint8_t *line, size_t size);

/* ---- fasta.c: The parser of FASTA. */

/* Reads the record whose header is the present line, or that follows. */
pm_status pm_parse_fasta(pm_fastx *reader, pm_error *error);

/* ---- fastq.c: The parser of FASTQ. */

/* Reads the record whose header is the present line, or that follows. */
pm_status pm_parse_fastq(pm_fastx *reader, pm_error *error);

/* ---- flat.c: The parser of GenBank, EMBL and UniProt flat files. */

pm_status pm_parse_flat(pm_fastx *reader, pm_error *error);

/* ---- pir.c: The parser of PIR, also called NBRF. */

/* Reads the rest of a record whose header has been read, and starts with a type code. If it proves
 * to be FASTA, it is read as that. */
pm_status pm_parse_pir(pm_fastx *reader, pm_error *error);

#endif
