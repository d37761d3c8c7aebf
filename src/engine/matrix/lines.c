/* Splits the text of matrices into lines and fields. A line ends with LF, CR LF or CR, or at a
 * byte-order mark, which starts a file that was appended to one without a final newline. */
#include "base/spaces.h"
#include "base/utf8.h"
#include "engine/matrix/internal.h"

static pm_bytes after(pm_bytes text, size_t size)
{
    return size ? (pm_bytes){(const uint8_t *)text.data + size, text.size - size} : text;
}

static const char mark[] = "\xef\xbb\xbf";

static bool starts_with_mark(pm_bytes text)
{
    return text.size >= strlen(mark) && memcmp(text.data, mark, strlen(mark)) == 0;
}

/* Other characters are passed over whole, since a byte of theirs may look like a no-break space. */
void pm_make_matrix_spaces_plain(struct pm_buffer *file)
{
    pm_bytes text = pm_buffer_contents(file);
    uint8_t *bytes = file->bytes;
    size_t at = 0;
    while (at < text.size && bytes[at] < 0x80)
        at++;
    size_t size = at;
    while (at < text.size) {
        size_t space =
            bytes[at] < 0x80 || starts_with_mark(after(text, at)) ? 0 : pm_space_at(text, at);
        if (space > 0) {
            bytes[size++] = ' ';
            at += space;
            continue;
        }
        size_t width = bytes[at] < 0x80 ? 1 : pm_utf8_valid_width(bytes + at, text.size - at);
        for (size_t end = at + pm_max(width, 1); at < end;)
            bytes[size++] = bytes[at++];
    }
    file->size = size;
}

void pm_matrix_lines_skip(struct pm_matrix_lines *lines)
{
    for (; starts_with_mark(lines->rest); lines->marks++)
        lines->rest = after(lines->rest, strlen(mark));
    const uint8_t *bytes = lines->rest.data;
    size_t size = lines->rest.size, end = 0;
    while (end < size && bytes[end] != '\n' && bytes[end] != '\r' &&
           (bytes[end] < 0x80 || !starts_with_mark(after(lines->rest, end))))
        end++;
    lines->has_ended = size == 0;
    lines->line = pm_without_spaces((pm_bytes){bytes, end});
    lines->follows_tab = lines->line.size > 0 && lines->line.data != bytes &&
                         ((const uint8_t *)lines->line.data)[-1] == '\t';
    lines->number += !lines->ends_at_mark;
    lines->ends_at_mark = starts_with_mark(after(lines->rest, end));
    bool has_both = end + 1 < size && bytes[end] == '\r' && bytes[end + 1] == '\n';
    lines->rest = after(lines->rest, lines->ends_at_mark ? end : pm_min(end + 1 + has_both, size));
}

struct pm_matrix_lines pm_matrix_lines_peek(const struct pm_matrix_lines *lines)
{
    struct pm_matrix_lines ahead = *lines;
    do
        pm_matrix_lines_skip(&ahead);
    while (!ahead.has_ended && (!pm_has_fields(ahead.line) || pm_first_byte(ahead.line) == '#'));
    return ahead;
}

bool pm_matrix_lines_have_tab_corner(const struct pm_matrix_lines *lines)
{
    if (!lines->follows_tab)
        return false;
    struct pm_matrix_lines below = pm_matrix_lines_peek(lines);
    for (pm_bytes names = lines->line; pm_take_matrix_field(&names).size > 0;)
        (void)pm_take_matrix_field(&below.line);
    return !below.follows_tab && pm_has_fields(below.line);
}

pm_status pm_matrix_lines_use(struct pm_matrix_lines *lines)
{
    if (lines->kept) {
        PM_TRY(pm_buffer_append(lines->kept, "\n", lines->kept->size > 0));
        PM_TRY(pm_buffer_append(lines->kept, "\t", pm_matrix_lines_have_tab_corner(lines)));
        PM_TRY(pm_buffer_append(lines->kept, lines->line.data, lines->line.size));
    }
    pm_matrix_lines_skip(lines);
    return PM_OK;
}

static inline pm_bytes take_between(pm_bytes *text, bool (*parts)(uint8_t))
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

static bool parts_fields(uint8_t byte)
{
    static const bool is_punctuation[256] = {
        [','] = true, [';'] = true, [':'] = true, ['='] = true,
        ['|'] = true, ['['] = true, [']'] = true, ['"'] = true};
    return is_punctuation[byte] || pm_is_space(byte);
}

pm_bytes pm_take_matrix_field(pm_bytes *text)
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
