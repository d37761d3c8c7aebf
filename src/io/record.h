/* What the parsers of all formats share. Their errors give the cause alone; reader.c adds the
 * file and the line. */
#ifndef PM_IO_RECORD_H
#define PM_IO_RECORD_H

#include "base/slices.h"
#include "io/entry.h"
#include "io/headers.h"
#include "io/lines.h"
#include "io/paths.h"

/* A header, sequence or quality. Its size is counted even if its bytes are not wanted. */
struct pm_field {
    bool wanted;
    size_t size, limit;
    struct pm_buffer kept;
};

struct pm_fastx {
    struct pm_arena arena; /* holds this struct and the streams */
    struct pm_shown_path name;
    struct pm_file_facts file;
    pm_bytes stem;    /* of the file's name, for a record that has no id of its own */
    const char *unit; /* that `lines.number` counts, for errors; NULL while it counts nothing */

    struct pm_lines lines;
    size_t skipped;  /* bytes since the last that belonged to a record */
    uint64_t offset; /* in a binary format, the bytes so far */
    struct pm_buffer scratch;
    void *state; /* of a parser that needs its own */

    pm_status (*parse)(pm_fastx *, pm_error *); /* NULL until the format is known */
    bool at_header;
    bool wants_header;
    struct pm_field header, seq, qual;
    uint64_t header_line;
    pm_record in_place; /* if its id is not empty, the record as it lies in the stream's buffer */
    uint64_t five_prime_line; /* the latest that started with 5' */
    bool lacks_seq;           /* the record says that it has none */
    bool has_qual;
    bool is_all_id; /* the header is a name, which may have spaces */
    bool has_pir;   /* a record so far has proved to be PIR */
    struct pm_header_decoder decoder;
    pm_bytes decoded_header;
    struct pm_flat_entry entry; /* of a flat file */

    /* For annotations.c: the entry's pm_table_lines, or SnapGene's XML. */
    bool wants_features;
    struct pm_buffer features;
};

/* A line of a flat file's feature table. Its text follows it, without the indent. */
struct pm_table_line {
    uint64_t number;
    size_t indent, size;
};

/* Makes the reader's cleared `state`, on which `free` is called when it closes. NULL on failure. */
void *pm_fastx_new_state(pm_fastx *reader, size_t size, void (*free)(void *state));

enum { PM_MOST_SKIPPED = 1 << 24 };

/* A line part counts as skipped until some of it is appended to a field. */
static inline pm_status pm_fastx_count_skipped(pm_fastx *reader, size_t size, pm_error *error)
{
    if (reader->skipped > PM_MOST_SKIPPED)
        return PM_REFUSE(error,
                         "more than %d bytes in a row are blank or comments, which is the "
                         "limit; is this a sequence file?",
                         PM_MOST_SKIPPED);
    reader->skipped += size;
    return PM_OK;
}

/* As pm_lines_next, but fails after PM_MOST_SKIPPED bytes that belong to no record. */
static inline pm_status pm_fastx_advance(pm_fastx *reader, pm_error *error)
{
    PM_TRY(pm_lines_next(&reader->lines, error));
    return pm_fastx_count_skipped(reader, reader->lines.size + reader->lines.left_out, error);
}

/* Moves to the last part of the present line. */
pm_status pm_fastx_skip_line(pm_fastx *reader, pm_error *error);

/* Begins a record at the present line. */
static inline void pm_fastx_clear_record(pm_fastx *reader)
{
    reader->header.size = reader->seq.size = reader->qual.size = 0;
    reader->header.kept.size = reader->seq.kept.size = reader->qual.kept.size = 0;
    reader->at_header = reader->lacks_seq = false;
    reader->skipped = reader->in_place.id.size = 0;
    reader->header_line = reader->lines.number;
}

/* Reads the present line as the header of a new record. */
pm_status pm_fastx_begin_record(pm_fastx *reader, pm_error *error);

/* Begins a record that has a name instead of a header line. */
pm_status pm_fastx_name_record(pm_fastx *reader, pm_bytes name, pm_error *error);

/* Gives the next line that is not blank, whole. It has the limit of a sequence. With `at_header`
 * that is the line whose first part is the present one. */
pm_status pm_fastx_next_line(pm_fastx *reader, pm_bytes *line, pm_error *error);

/* Replaces `*text` with its UTF-8, which lasts until the next call. Fails if it is garbled. */
pm_status pm_fastx_decode(pm_fastx *reader, pm_bytes *text, pm_error *error);

/* As pm_fastx_append, but fails unless all the bytes lie in '!' to '~'. */
pm_status pm_fastx_append_letters(pm_fastx *reader, struct pm_field *field, pm_bytes letters,
                                  pm_error *error);

/* Sets the error for a field that is too long. */
pm_status pm_fastx_refuse(const pm_fastx *reader, const struct pm_field *field, pm_error *error);

PM_ALWAYS_INLINE pm_status pm_fastx_append(pm_fastx *reader, struct pm_field *field,
                                           const uint8_t *bytes, size_t size, pm_error *error)
{
    if (size > field->limit - field->size)
        return pm_fastx_refuse(reader, field, error);
    field->size += size;
    reader->skipped = size ? 0 : reader->skipped;
    return field->wanted ? pm_buffer_append(&field->kept, bytes, size) : PM_OK;
}

/* As pm_fastx_advance, and says whether the part holds a '>'. */
static inline pm_status pm_fastx_advance_in_sequence(pm_fastx *reader, bool *has_angle,
                                                     pm_error *error)
{
    *has_angle = false;
    if (pm_lines_next_usual(&reader->lines, '>'))
        return pm_fastx_count_skipped(reader, reader->lines.size + 1, error);
    PM_TRY(pm_fastx_advance(reader, error));
    *has_angle = memchr(reader->lines.bytes, '>', reader->lines.size) != NULL;
    return PM_OK;
}

/* Part of a header, without the white space at its ends. */
pm_bytes pm_trimmed(const uint8_t *start, const uint8_t *end);

/* The header up to its first white space. */
pm_bytes pm_header_id(pm_bytes header);

#endif
