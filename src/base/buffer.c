/* Growable byte buffers. They grow by half, so appending takes amortised constant time. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "base/buffer.h"

#if defined(__linux__)
#include <sys/mman.h>
#endif

enum { SMALLEST_CAPACITY = 64, HUGE_PAGE = 2 << 20, FEW_PAGES = 16 };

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

void pm_buffer_ask_for_huge_pages(const struct pm_buffer *buffer)
{
#if defined(MADV_HUGEPAGE)
    size_t skipped = -(uintptr_t)buffer->bytes % HUGE_PAGE;
    size_t size = pm_sub_sat(buffer->capacity, skipped) / HUGE_PAGE * HUGE_PAGE;
    if (size > 0)
        (void)madvise(buffer->bytes + skipped, size, MADV_HUGEPAGE);
#else
    (void)buffer;
#endif
}

pm_status pm_buffer_assign(struct pm_buffer *buffer, pm_bytes contents)
{
    buffer->size = 0;
    if (contents.size >= buffer->capacity) {
        /* The surplus lets the last of a few pages be huge too, and the next text be a little
         * longer. */
        size_t pages = (contents.size + HUGE_PAGE / 2) / HUGE_PAGE;
        size_t surplus = pages > 0 && pages < FEW_PAGES ? HUGE_PAGE : 0;
        PM_TRY(pm_buffer_reset(buffer, contents.size + surplus));
        pm_buffer_ask_for_huge_pages(buffer);
    }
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
