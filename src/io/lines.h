/* Cuts a stream into lines that end in LF, CRLF or CR. A very long line comes in several parts, so
 * that a chromosome on one line need not be held. */
#ifndef PM_IO_LINES_H
#define PM_IO_LINES_H

#include "io/stream.h"
#include "simd/kernels.h"

struct pm_lines {
    const struct pm_kernels *kernels;
    struct pm_stream *stream;
    uint64_t number; /* of the line, from 1 */
    bool after_cr;
    bool may_lack_eof_marker; /* set for FASTQ, whose parser notices a truncated record */

    /* The present part, without its line end. White space at either end of the line is left out,
     * and so is a byte-order mark, which joined files have on later lines too. */
    const uint8_t *bytes;
    size_t size;
    size_t left_out; /* bytes */
    size_t indent;   /* in columns; not kept by pm_lines_next_usual */
    bool starts_line, ends_line;
    bool is_plain; /* a plain part has only the bytes '!' to '~' */
};

/* Moves to the next part, or gives PM_DONE. */
pm_status pm_lines_next(struct pm_lines *lines, pm_error *error);

/* The size of the space or no-break space that starts `text`, or 0. */
size_t pm_space_width(const uint8_t *text, size_t size);

/* How many leading bytes lie in '!' to '~'. */
static inline size_t pm_plain_prefix(const struct pm_lines *lines, const uint8_t *bytes,
                                     size_t size)
{
    return lines->kernels->plain_prefix(bytes, size, 0);
}

/* A quick pm_lines_next for the usual line: whole, plain, not blank, without `unwanted`, and ended
 * by LF. For any other it returns false and stays where it is. */
static inline bool pm_lines_next_usual(struct pm_lines *lines, uint8_t unwanted)
{
    struct pm_stream *stream = lines->stream;
    size_t ready = pm_stream_ready(stream);
    size_t size = lines->kernels->plain_prefix(stream->at, ready, unwanted);
    if (size == 0 || size == ready || stream->at[size] != '\n' || !lines->ends_line)
        return false;
    lines->number++;
    lines->bytes = stream->at;
    lines->size = size;
    lines->starts_line = lines->is_plain = true;
    lines->after_cr = false;
    stream->at += size + 1;
    return true;
}

static inline pm_bytes pm_line_bytes(const struct pm_lines *lines)
{
    return (pm_bytes){lines->bytes, lines->size};
}

/* The first byte of a line, or 0 in a later part or a blank line. */
static inline uint8_t pm_line_mark(const struct pm_lines *lines)
{
    return lines->starts_line && lines->size ? lines->bytes[0] : 0;
}

static inline bool pm_is_comment_mark(uint8_t mark)
{
    return mark == ';' || mark == '#' || mark == '!';
}

#endif
