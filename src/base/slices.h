/* Looking into a run of bytes, and taking parts off it. */
#ifndef PM_BASE_SLICES_H
#define PM_BASE_SLICES_H

#include "base/common.h"

/* The byte at `at`, or 0 beyond the end. */
static inline uint8_t pm_byte_at(pm_bytes text, size_t at)
{
    return at < text.size ? ((const uint8_t *)text.data)[at] : 0;
}

static inline pm_bytes pm_slice(pm_bytes text, size_t from, size_t until)
{
    PM_ASSERT(from <= until && until <= text.size);
    return (pm_bytes){from ? (const uint8_t *)text.data + from : text.data, until - from};
}

/* The offset of the first `byte`, or the size if there is none. */
static inline size_t pm_find_byte(pm_bytes text, uint8_t byte)
{
    const uint8_t *found = text.size ? memchr(text.data, byte, text.size) : NULL;
    return found ? (size_t)(found - (const uint8_t *)text.data) : text.size;
}

static inline bool pm_has_byte(pm_bytes text, uint8_t byte)
{
    return pm_find_byte(text, byte) < text.size;
}

/* The offset of the first `part`, or the size if there is none. It is for short parts. */
static inline size_t pm_find_text(pm_bytes text, const char *part)
{
    size_t at = pm_find_byte(text, (uint8_t)*part), size = strlen(part);
    while (at + size <= text.size && memcmp((const uint8_t *)text.data + at, part, size) != 0)
        at += 1 + pm_find_byte(pm_slice(text, at + 1, text.size), (uint8_t)*part);
    return at + size <= text.size ? at : text.size;
}

/* How many leading bytes are among `choices`. */
static inline size_t pm_count_among(pm_bytes text, const char *choices)
{
    size_t count = 0;
    while (pm_is_among(pm_byte_at(text, count), choices))
        count++;
    return count;
}

#define PM_DIGITS "0123456789"

static inline bool pm_is_text(pm_bytes text, const char *string)
{
    return pm_bytes_equal(text, pm_string_bytes(string));
}

static inline bool pm_starts_with(pm_bytes text, const char *start)
{
    return strlen(start) <= text.size && pm_is_text(pm_slice(text, 0, strlen(start)), start);
}

/* The last `size` bytes, or all if there are fewer. */
static inline pm_bytes pm_tail(pm_bytes text, size_t size)
{
    return pm_slice(text, pm_sub_sat(text.size, size), text.size);
}

/* Takes `size` bytes off the front, or all if there are fewer, and gives them. */
static inline pm_bytes pm_take_bytes(pm_bytes *text, size_t size)
{
    pm_bytes taken = pm_slice(*text, 0, pm_min(size, text->size));
    *text = pm_slice(*text, taken.size, text->size);
    return taken;
}

/* Takes `start` off the front. Returns whether it was there. */
static inline bool pm_take_text(pm_bytes *text, const char *start)
{
    return pm_starts_with(*text, start) && pm_take_bytes(text, strlen(start)).size > 0;
}

/* Takes off all up to and with the first `separator`, and gives what came before that. */
static inline pm_bytes pm_take_field(pm_bytes *text, uint8_t separator)
{
    pm_bytes field = pm_take_bytes(text, pm_find_byte(*text, separator));
    pm_take_bytes(text, 1);
    return field;
}

/* An unsigned number of up to eight bytes, as binary formats store it. */
static inline uint64_t pm_unsigned_at(const uint8_t *bytes, size_t size, bool is_big_endian)
{
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++)
        number = number << 8 | bytes[is_big_endian ? i : size - 1 - i];
    return number;
}

#endif
