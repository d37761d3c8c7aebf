/* See contents.h. */
#include "io/formats.h"
#include "io/paths.h"
#include "io/stream.h"

enum { MOST_ARCHIVES = 3 }; /* within each other, as browsers sometimes leave them */

pm_status pm_push_decoders(struct pm_arena *arena, struct pm_stream **top, pm_error *error)
{
    for (size_t archives = 0; archives <= MOST_ARCHIVES; archives++) {
        PM_TRY(pm_stream_fill(*top, PM_BYTES_TO_RECOGNISE, error));
        pm_status pushed = pm_push_decompressor(arena, top, error);
        if (pushed != PM_OK)
            return pushed == PM_DONE ? pm_push_utf16(arena, top) : pushed;
    }
    return PM_REFUSE(error, "more than %d archives lie within each other; unpack them first",
                     MOST_ARCHIVES);
}

void pm_close_streams(struct pm_stream *top)
{
    for (; top; top = top->below)
        if (top->close)
            top->close(top);
}

pm_status pm_read_contents(struct pm_arena *arena, struct pm_stream **top, size_t limit,
                           struct pm_buffer *text, pm_error *error)
{
    pm_status pushed = pm_push_decoders(arena, top, error);
    PM_TRY(pushed == PM_DONE ? PM_OK : pushed);
    struct pm_stream *stream = *top;
    for (text->size = 0;; stream->at = stream->end) {
        PM_TRY(pm_stream_fill(stream, 1, error));
        if (pm_stream_ready(stream) == 0)
            return pm_check_closed(stream, error);
        if (text->size + pm_stream_ready(stream) > limit << 20)
            return PM_REFUSE(error, "it holds more than the limit of %zu MiB; split it", limit);
        PM_TRY(pm_buffer_append(text, stream->at, pm_stream_ready(stream)));
    }
}
