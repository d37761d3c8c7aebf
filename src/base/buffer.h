/* An array of bytes that can grow. */
#ifndef PM_BASE_BUFFER_H
#define PM_BASE_BUFFER_H

#include "base/host.h"

struct pm_buffer {
    const pm_host *host;
    uint8_t *bytes;
    size_t size, capacity;
};

pm_status pm_buffer_grow(struct pm_buffer *buffer, size_t extra);

/* Makes room for `extra` bytes after the present ones. On success `bytes` is not NULL. */
static inline pm_status pm_buffer_reserve(struct pm_buffer *buffer, size_t extra)
{
    return extra < buffer->capacity - buffer->size ? PM_OK : pm_buffer_grow(buffer, extra);
}

static inline pm_status pm_buffer_append(struct pm_buffer *buffer, const void *bytes, size_t size)
{
    PM_TRY(pm_buffer_reserve(buffer, size));
    if (size)
        memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
    return PM_OK;
}

/* Puts a NUL after the contents, without counting it. */
static inline pm_status pm_buffer_terminate(struct pm_buffer *buffer)
{
    PM_TRY(pm_buffer_reserve(buffer, 1));
    buffer->bytes[buffer->size] = '\0';
    return PM_OK;
}

/* Empties the buffer and makes room for `capacity` bytes, never holding old and new at once. */
pm_status pm_buffer_reset(struct pm_buffer *buffer, size_t capacity);

/* Advises the system to use huge pages, since filling fresh memory is mostly page faults. */
void pm_buffer_ask_for_huge_pages(const struct pm_buffer *buffer);

/* Replaces the contents with a copy of `contents`. */
pm_status pm_buffer_assign(struct pm_buffer *buffer, pm_bytes contents);

static inline pm_bytes pm_buffer_contents(const struct pm_buffer *buffer)
{
    return (pm_bytes){buffer->bytes, buffer->size};
}

/* Gives back the room beyond the contents, if the allocator agrees. */
void pm_buffer_trim(struct pm_buffer *buffer);

/* Gives the memory back; the buffer stays usable. */
void pm_buffer_free(struct pm_buffer *buffer);

enum { PM_LARGE_BUFFER = 1 << 12 }; /* bytes */

/* Frees the buffer unless it is small, so that a series of short texts can reuse it. */
static inline void pm_buffer_free_if_large(struct pm_buffer *buffer)
{
    if (buffer->capacity >= PM_LARGE_BUFFER)
        pm_buffer_free(buffer);
}

#endif
