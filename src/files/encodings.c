/* UTF-16 for whole files, and Windows-1252 for single headers. */
#include "files/encodings.h"
#include "base/utf8.h"

enum { LONGEST_CHARACTER = 4, REPLACEMENT = 0xfffd };

static uint8_t *put_utf8(uint8_t *out, uint32_t code)
{
    static const uint8_t lead[] = {0, 0xc0, 0xe0, 0xf0};
    unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    *out++ = (uint8_t)(lead[more] | code >> 6 * more);
    while (more-- > 0)
        *out++ = (uint8_t)(0x80 | (code >> 6 * more & 0x3f));
    return out;
}

static bool is_utf8(const uint8_t *bytes, size_t size)
{
    for (size_t at = 0, width; at < size; at += width)
        if ((width = bytes[at] < 0x80 ? 1 : pm_utf8_valid_width(bytes + at, size - at)) == 0)
            return false;
    return true;
}

pm_status pm_ensure_utf8(pm_bytes *text, struct pm_buffer *room)
{
    /* Where Windows-1252 differs from Latin-1: the bytes from 0x80. */
    static const uint16_t differing[32] = {
        0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178};
    const uint8_t *bytes = text->data;
    if (is_utf8(bytes, text->size))
        return PM_OK;
    room->size = 0;
    for (size_t at = 0, width; at < text->size; at += pm_max(width, 1)) {
        width = pm_utf8_valid_width(bytes + at, text->size - at);
        uint8_t recoded[LONGEST_CHARACTER];
        uint32_t code = (bytes[at] & 0xe0) == 0x80 ? differing[bytes[at] - 0x80] : bytes[at];
        PM_TRY(width
                   ? pm_buffer_append(room, bytes + at, width)
                   : pm_buffer_append(room, recoded, (size_t)(put_utf8(recoded, code) - recoded)));
    }
    *text = pm_buffer_contents(room);
    return PM_OK;
}

struct utf16 {
    struct pm_stream stream;
    size_t high; /* which byte of a unit is the high one */
};

static uint32_t unit_at(const struct utf16 *self, const uint8_t *bytes)
{
    return (uint32_t)bytes[self->high] << 8 | bytes[1 - self->high];
}

static uint32_t take_character(const struct utf16 *self, struct pm_stream *below)
{
    uint32_t code = unit_at(self, below->at);
    below->at += 2;
    if (code < 0xd800 || code > 0xdfff)
        return code;
    uint32_t low = pm_stream_ready(below) >= 2 ? unit_at(self, below->at) : 0;
    if (code > 0xdbff || low < 0xdc00 || low > 0xdfff)
        return REPLACEMENT;
    below->at += 2;
    return 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00);
}

static pm_status read_utf16(struct pm_stream *stream, uint8_t *out, size_t room, size_t *written,
                            pm_error *error)
{
    struct pm_stream *below = stream->below;
    PM_TRY(pm_stream_fill(below, LONGEST_CHARACTER, error));
    if (pm_stream_ready(below) == 1)
        return PM_FAIL(error, "the UTF-16 text ends within a character; is the file truncated?");
    size_t needed = below->ended ? 2 : LONGEST_CHARACTER;
    uint8_t *end = out;
    while (pm_stream_ready(below) >= needed && (size_t)(end - out) + LONGEST_CHARACTER <= room)
        end = put_utf8(end, take_character((struct utf16 *)stream, below));
    *written = (size_t)(end - out);
    return PM_OK;
}

/* By its byte-order mark, or else by the zeros in its first two characters. */
static bool looks_like_utf16(const uint8_t *bytes, size_t size, size_t high)
{
    size_t low = 1 - high;
    if (size >= 2 && bytes[high] == 0xfe && bytes[low] == 0xff)
        return size < 4 || bytes[2] || bytes[3]; /* else UTF-32 */
    return size >= 4 && !bytes[high] && bytes[low] && !bytes[2 + high] && bytes[2 + low];
}

pm_status pm_push_utf16(struct pm_arena *arena, struct pm_stream **top)
{
    for (size_t high = 0; high < 2; high++) {
        if (!looks_like_utf16((*top)->at, pm_stream_ready(*top), high))
            continue;
        struct utf16 *self = pm_stream_push(arena, sizeof *self, top);
        if (!self)
            return PM_NO_MEMORY;
        self->stream.read = read_utf16;
        self->high = high;
        return PM_OK;
    }
    return PM_DONE;
}
