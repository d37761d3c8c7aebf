/* The buffering that all streams share. */
#include "io/stream.h"

enum { WORK_PER_BYTE = 8 };

void *pm_stream_push(struct pm_arena *arena, size_t size, struct pm_stream **top)
{
    struct pm_stream *stream = pm_arena_allocate(arena, 1, size);
    uint8_t *buffer = PM_NEW(arena, uint8_t, PM_STREAM_CAPACITY);
    if (!stream || !buffer)
        return NULL;
    stream->below = *top;
    stream->meter.host = arena->host;
    stream->at = stream->end = stream->buffer = buffer;
    return *top = stream;
}

pm_status pm_stream_fill(struct pm_stream *stream, size_t wanted, pm_error *error)
{
    PM_ASSERT(wanted <= PM_STREAM_CAPACITY / 2);
    size_t ready = pm_stream_ready(stream);
    if (ready >= wanted || stream->ended)
        return PM_OK;
    stream->at = memmove(stream->buffer, stream->at, ready);
    stream->end = stream->at + ready;
    while (ready < wanted && !stream->ended) {
        size_t written = 0;
        PM_TRY(stream->read(stream, stream->buffer + ready, PM_STREAM_CAPACITY - ready, &written,
                            error));
        PM_ASSERT(written <= PM_STREAM_CAPACITY - ready);
        ready += written;
        stream->end += written;
        stream->ended = written == 0;
        PM_TRY(pm_meter_spend(&stream->meter, written * WORK_PER_BYTE));
    }
    return PM_OK;
}

pm_status pm_check_eof_marker(const struct pm_stream *top, pm_error *error)
{
    for (; top; top = top->below)
        if (top->lacks_eof_marker)
            return PM_FAIL(error, "the BGZF archive ends too soon; is the file truncated?");
    return PM_OK;
}

pm_status pm_stream_read_all(struct pm_stream *stream, size_t limit, struct pm_buffer *text,
                             pm_error *error)
{
    for (text->size = 0;; stream->at = stream->end) {
        PM_TRY(pm_stream_fill(stream, 1, error));
        if (pm_stream_ready(stream) == 0)
            return pm_check_eof_marker(stream, error);
        if (text->size + pm_stream_ready(stream) > limit << 20)
            return PM_REFUSE(error, "it holds more than the limit of %zu MiB; split it", limit);
        PM_TRY(pm_buffer_append(text, stream->at, pm_stream_ready(stream)));
    }
}
