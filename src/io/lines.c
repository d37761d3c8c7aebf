/* Splits lines. One vectorised pass finds both the end of a line and whether it is plain. */
#include "io/lines.h"
#include "base/slices.h"
#include "base/utf8.h"

enum { LONGEST_PART = PM_STREAM_CAPACITY / 2 - 1 };

size_t pm_space_width(const uint8_t *text, size_t size)
{
    enum { DOS_END_OF_FILE = 0x1a, NO_BREAK_SPACE = 0xa0 };
    PM_ASSERT(size > 0);
    if (pm_is_space(text[0]) || text[0] == DOS_END_OF_FILE || text[0] == NO_BREAK_SPACE)
        return 1;
    if (size >= 2 && text[0] == 0xc2 && text[1] == NO_BREAK_SPACE)
        return 2;
    return size >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
}

static bool is_line_end(uint8_t byte)
{
    return byte == '\n' || byte == '\r';
}

static void trim(struct pm_lines *lines)
{
    enum { TAB_STOP = 8, WIDTH_OF_BYTE_ORDER_MARK = 3 };
    size_t width;
    while (lines->starts_line && lines->size &&
           (width = pm_space_width(lines->bytes, lines->size))) {
        lines->indent += *lines->bytes == '\t' ? TAB_STOP : width != WIDTH_OF_BYTE_ORDER_MARK;
        lines->bytes += width;
        lines->size -= width;
    }
    while (lines->ends_line && lines->size && pm_is_space(lines->bytes[lines->size - 1]))
        lines->size--;
    lines->is_plain = pm_plain_prefix(lines, lines->bytes, lines->size) == lines->size;
}

/* The bytes before a line's end, for a line that has spaces or tabs. It looks only so far ahead, as
 * a file may lack either kind of end. */
static size_t size_within_line(const uint8_t *bytes, size_t size)
{
    enum { AT_A_TIME = 256 };
    pm_bytes rest = {bytes, pm_min(size, AT_A_TIME)};
    rest.size = pm_find_byte(rest, '\n');
    return pm_find_byte(rest, '\r');
}

/* Sets `size` to reach the end of the line, of the stream, or of the longest part. */
static pm_status find_end(struct pm_lines *lines, pm_error *error)
{
    struct pm_stream *stream = lines->stream;
    for (size_t size = 0;;) {
        size_t ready = pm_stream_ready(stream);
        lines->size = size += lines->is_plain
                                  ? pm_plain_prefix(lines, stream->at + size, ready - size)
                                  : size_within_line(stream->at + size, ready - size);
        if (size < ready) {
            if (is_line_end(stream->at[size]))
                return PM_OK;
            lines->is_plain = false;
            size++;
        } else if (stream->ended) {
            bool is_between_lines = ready == 0 && lines->starts_line;
            return is_between_lines && lines->may_lack_eof_marker
                       ? PM_OK
                       : pm_check_eof_marker(stream, error);
        } else if (ready > LONGEST_PART) {
            return PM_OK;
        } else {
            PM_TRY(pm_stream_fill(stream, ready + 1, error));
        }
    }
}

pm_status pm_lines_next(struct pm_lines *lines, pm_error *error)
{
    struct pm_stream *stream = lines->stream;
    lines->starts_line = lines->ends_line;
    lines->number += lines->starts_line;
    if (lines->after_cr) {
        PM_TRY(pm_stream_fill(stream, 1, error));
        stream->at += stream->at < stream->end && *stream->at == '\n';
    }
    lines->is_plain = true;
    lines->indent = 0;
    PM_TRY(find_end(lines, error));
    if (stream->at == stream->end && lines->starts_line) {
        lines->number--;
        return PM_DONE;
    }

    bool has_line_end = lines->size < pm_stream_ready(stream);
    lines->ends_line = has_line_end || stream->ended;
    /* A part leaves its last character for the next, so that none is cut in two. */
    for (int back = 0; back < 4 && !lines->ends_line; back++)
        if (!pm_is_continuation(stream->at[--lines->size]))
            break;
    lines->bytes = stream->at;
    lines->after_cr = has_line_end && stream->at[lines->size] == '\r';
    size_t taken = lines->size + has_line_end;
    stream->at += taken;
    if (!lines->is_plain)
        trim(lines);
    lines->left_out = taken - lines->size;
    return PM_OK;
}
