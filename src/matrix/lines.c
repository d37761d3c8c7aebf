/* A line ends with LF, CR LF or CR. It also ends at a byte-order mark, since that starts a file
 * that was joined to one whose last line may lack its end. */
#include "matrix/lines.h"

static pm_bytes after(pm_bytes text, size_t size)
{
    return size ? (pm_bytes){(const uint8_t *)text.data + size, text.size - size} : text;
}

static const char mark[] = "\xef\xbb\xbf";

static bool starts_with_mark(pm_bytes text)
{
    return text.size >= strlen(mark) && memcmp(text.data, mark, strlen(mark)) == 0;
}

void pm_matrix_lines_begin(struct pm_matrix_lines *lines, pm_bytes text)
{
    *lines = (struct pm_matrix_lines){.rest = text};
    pm_matrix_lines_skip(lines);
}

void pm_matrix_lines_skip(struct pm_matrix_lines *lines)
{
    for (; starts_with_mark(lines->rest); lines->marks++)
        lines->rest = after(lines->rest, strlen(mark));
    const uint8_t *bytes = lines->rest.data;
    size_t size = lines->rest.size, end = 0;
    while (end < size && bytes[end] != '\n' && bytes[end] != '\r' &&
           !starts_with_mark(after(lines->rest, end)))
        end++;
    lines->has_ended = size == 0;
    lines->line = pm_without_spaces((pm_bytes){bytes, end});
    lines->number += !lines->ends_at_mark;
    lines->ends_at_mark = starts_with_mark(after(lines->rest, end));
    bool has_both = end + 1 < size && bytes[end] == '\r' && bytes[end + 1] == '\n';
    lines->rest = after(lines->rest, lines->ends_at_mark ? end : pm_min(end + 1 + has_both, size));
}

pm_bytes pm_matrix_lines_peek(const struct pm_matrix_lines *lines)
{
    struct pm_matrix_lines ahead = *lines;
    do
        pm_matrix_lines_skip(&ahead);
    while (!ahead.has_ended && (!pm_has_fields(ahead.line) || pm_first_byte(ahead.line) == '#'));
    return ahead.line;
}

pm_status pm_matrix_lines_use(struct pm_matrix_lines *lines)
{
    if (lines->kept) {
        PM_TRY(pm_buffer_append(lines->kept, "\n", lines->kept->size > 0));
        PM_TRY(pm_buffer_append(lines->kept, lines->line.data, lines->line.size));
    }
    pm_matrix_lines_skip(lines);
    return PM_OK;
}

static pm_bytes take_between(pm_bytes *text, bool (*parts)(uint8_t))
{
    while (text->size > 0 && parts(pm_first_byte(*text)))
        *text = after(*text, 1);
    pm_bytes taken = {text->data, 0};
    while (taken.size < text->size && !parts(((const uint8_t *)text->data)[taken.size]))
        taken.size++;
    *text = after(*text, taken.size);
    return taken;
}

pm_bytes pm_take_name(pm_bytes *text)
{
    return take_between(text, pm_is_space);
}

/* The last two are the bytes of the no-break space, which comes along from web pages. */
static bool parts_fields(uint8_t byte)
{
    return pm_is_space(byte) || pm_is_among(byte, ",;:=|[]\"\xc2\xa0");
}

pm_bytes pm_take_field(pm_bytes *text)
{
    return take_between(text, parts_fields);
}

static bool parts_fields_but_is_no_comma(uint8_t byte)
{
    return byte != ',' && parts_fields(byte);
}

pm_bytes pm_take_field_with_commas(pm_bytes *text)
{
    return take_between(text, parts_fields_but_is_no_comma);
}
