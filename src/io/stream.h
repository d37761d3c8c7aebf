/* A file is read through a stack of streams: its bytes, then any archive's contents, then any
 * change of encoding. Each fills its own buffer, from which the next one up takes. */
#ifndef PM_IO_STREAM_H
#define PM_IO_STREAM_H

#include "base/arena.h"
#include "base/buffer.h"
#include "base/message.h"

enum { PM_STREAM_CAPACITY = 1 << 18, PM_BYTES_TO_RECOGNISE = 512 };

/* The first member of each kind of stream. */
struct pm_stream {
    /* Writes up to `room` bytes, which is at least 4. Writing none means the end. */
    pm_status (*read)(struct pm_stream *, uint8_t *out, size_t room, size_t *written, pm_error *);
    void (*close)(struct pm_stream *); /* optional */
    struct pm_stream *below;
    struct pm_meter meter;
    uint8_t *buffer;
    const uint8_t *at, *end; /* what is not taken yet */
    bool ended;
    bool suits_workers;    /* it is costly to read, and needs nothing of the host but its meter */
    bool lacks_eof_marker; /* it is BGZF, and ended without the empty last block */
};

/* Puts a cleared stream of `size` bytes on top of `*top`. Returns it, or NULL. */
void *pm_stream_push(struct pm_arena *arena, size_t size, struct pm_stream **top);

/* Reads until `wanted` bytes are ready, or the end. `wanted` is at most half the capacity. */
pm_status pm_stream_fill(struct pm_stream *stream, size_t wanted, pm_error *error);

/* Fails if a stream of the stack lacks its EOF marker. Call it at the end of the text, unless the
 * format itself would show truncation. */
pm_status pm_check_eof_marker(const struct pm_stream *top, pm_error *error);

/* Replaces `text` with all that is left. Fails beyond `limit` MiB. */
pm_status pm_stream_read_all(struct pm_stream *stream, size_t limit, struct pm_buffer *text,
                             pm_error *error);

static inline size_t pm_stream_ready(const struct pm_stream *stream)
{
    return (size_t)(stream->end - stream->at);
}

/* Whether the bytes that are ready hold `magic` at `offset`. */
static inline bool pm_stream_shows(const struct pm_stream *stream, size_t offset, pm_bytes magic)
{
    return pm_stream_ready(stream) >= offset + magic.size &&
           memcmp(stream->at + offset, magic.data, magic.size) == 0;
}

/* A string literal, which may hold NUL, as the initialiser of a pm_bytes. */
/* clang-format off */
#define PM_MAGIC(literal) {(literal), sizeof(literal) - 1}
/* clang-format on */

/* Each pushes a decoding stream if the ready bytes of `*top` start as UTF-16, or as an archive.
 * Otherwise it gives PM_DONE. */
pm_status pm_push_utf16(struct pm_arena *arena, struct pm_stream **top);
pm_status pm_push_decompressor(struct pm_arena *arena, struct pm_stream **top, pm_error *error);

/* Pushes a stream that reads `*top` on a worker, if it suits one. It must not wait for a pipe. */
pm_status pm_push_read_ahead(struct pm_arena *arena, struct pm_stream **top);

#endif
