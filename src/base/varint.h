/* The varints of stored formats (LEB128): seven bits a byte, the lowest first. */
#ifndef PM_BASE_VARINT_H
#define PM_BASE_VARINT_H

#include "base/buffer.h"

enum { PM_LONGEST_VARINT = 10 };

/* Returns the end of what it wrote. */
static inline uint8_t *pm_varint_put(uint8_t *out, uint64_t number)
{
    for (; number >= 0x80; number >>= 7)
        *out++ = (uint8_t)(number | 0x80);
    *out++ = (uint8_t)number;
    return out;
}

static inline pm_status pm_varint_append(struct pm_buffer *buffer, uint64_t number)
{
    PM_TRY(pm_buffer_reserve(buffer, PM_LONGEST_VARINT));
    buffer->size = (size_t)(pm_varint_put(buffer->bytes + buffer->size, number) - buffer->bytes);
    return PM_OK;
}

/* Reads bytes that may be damaged. A read past the end gives 0 and sets `failed`. */
struct pm_reader {
    const uint8_t *at, *end;
    bool failed;
};

static inline struct pm_reader pm_reader_of(pm_bytes bytes)
{
    return (struct pm_reader){bytes.data, (const uint8_t *)bytes.data + bytes.size, false};
}

static inline uint64_t pm_read_varint(struct pm_reader *reader)
{
    if (reader->at < reader->end && *reader->at < 0x80)
        return *reader->at++;
    uint64_t number = 0;
    for (unsigned shift = 0; shift < 64 && reader->at < reader->end; shift += 7) {
        uint8_t byte = *reader->at++;
        number |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return number;
    }
    reader->failed = true;
    return 0;
}

#endif
