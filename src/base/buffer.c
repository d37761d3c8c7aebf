/* Buffers grow by half, so that appending costs constant time on average. */
#include "base/buffer.h"

enum { SMALLEST_CAPACITY = 64 };

pm_status pm_buffer_grow(struct pm_buffer *buffer, size_t extra)
{
    if (extra > SIZE_MAX / 2 - buffer->size)
        return PM_NO_MEMORY;
    size_t roomy = pm_max(buffer->capacity + buffer->capacity / 2, SMALLEST_CAPACITY);
    size_t capacity = pm_max(buffer->size + extra + 1, roomy);
    uint8_t *bytes = pm_reallocate(buffer->host, buffer->bytes, capacity, 1);
    if (!bytes)
        return PM_NO_MEMORY;
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return PM_OK;
}

pm_status pm_buffer_reset(struct pm_buffer *buffer, size_t capacity)
{
    if (capacity >= buffer->capacity)
        pm_buffer_free(buffer);
    buffer->size = 0;
    return pm_buffer_reserve(buffer, capacity);
}

pm_status pm_buffer_assign(struct pm_buffer *buffer, pm_bytes contents)
{
    PM_TRY(pm_buffer_reset(buffer, contents.size));
    return pm_buffer_append(buffer, contents.data, contents.size);
}

void pm_buffer_trim(struct pm_buffer *buffer)
{
    uint8_t *bytes = pm_reallocate(buffer->host, buffer->bytes, buffer->size + 1, 1);
    if (bytes) {
        buffer->bytes = bytes;
        buffer->capacity = buffer->size + 1;
    }
}

void pm_buffer_free(struct pm_buffer *buffer)
{
    pm_free(buffer->host, buffer->bytes);
    *buffer = (struct pm_buffer){.host = buffer->host};
}
