/* The stream that converts UTF-16 to UTF-8. */
#include "base/utf8.h"
#include "io/stream.h"

enum { REPLACEMENT = 0xfffd };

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
    PM_TRY(pm_stream_fill(below, PM_LONGEST_CHARACTER, error));
    if (pm_stream_ready(below) == 1)
        return PM_FAIL(error, "the UTF-16 text ends within a character; is the file truncated?");
    size_t needed = below->ended ? 2 : PM_LONGEST_CHARACTER;
    uint8_t *end = out;
    while (pm_stream_ready(below) >= needed && (size_t)(end - out) + PM_LONGEST_CHARACTER <= room)
        end = pm_utf8_put(end, take_character((struct utf16 *)stream, below));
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
