/* Takes bytes from the reader's stream, and counts them in its `offset`. */
#include "io/binary.h"

pm_status pm_binary_has_more(pm_fastx *reader, pm_error *error)
{
    struct pm_stream *stream = reader->lines.stream;
    PM_TRY(pm_stream_fill(stream, 1, error));
    if (pm_stream_ready(stream) > 0)
        return PM_OK;
    PM_TRY(pm_check_eof_marker(stream, error));
    return PM_DONE;
}

/* Makes at least `size` bytes ready. */
static pm_status expect(struct pm_stream *stream, size_t size, pm_error *error)
{
    PM_TRY(pm_stream_fill(stream, size, error));
    return pm_stream_ready(stream) < size
               ? PM_FAIL(error, "the file ends too soon; is it truncated?")
               : PM_OK;
}

pm_status pm_binary_read(pm_fastx *reader, uint64_t size, struct pm_buffer *out, pm_error *error)
{
    struct pm_stream *stream = reader->lines.stream;
    for (size_t part; size > 0; size -= part) {
        PM_TRY(expect(stream, 1, error));
        part = size < pm_stream_ready(stream) ? (size_t)size : pm_stream_ready(stream);
        if (out)
            PM_TRY(pm_buffer_append(out, stream->at, part));
        stream->at += part;
        reader->offset += part;
    }
    return PM_OK;
}

pm_status pm_binary_read_number(pm_fastx *reader, size_t size, bool is_big_endian, uint64_t *number,
                                pm_error *error)
{
    PM_TRY(expect(reader->lines.stream, size, error));
    *number = pm_unsigned_at(reader->lines.stream->at, size, is_big_endian);
    return pm_binary_read(reader, size, NULL, error);
}
