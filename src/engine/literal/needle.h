/* The letters that exact search looks for, and what counts as equal to them. */
#ifndef PM_LITERAL_NEEDLE_H
#define PM_LITERAL_NEEDLE_H

#include "base/common.h"

struct pm_needle {
    const uint8_t *bytes; /* already folded */
    size_t size;
    const uint8_t *fold; /* maps equal letters to one byte; NULL if only equal bytes are equal */
};

/* The first position from `from` on at which the window differs, or the needle's size. */
static inline size_t pm_needle_mismatch(const struct pm_needle *needle, const uint8_t *window,
                                        size_t from)
{
    if (!needle->fold)
        return from + pm_common_prefix(needle->bytes + from, window + from, needle->size - from);
    while (from < needle->size && needle->fold[window[from]] == needle->bytes[from])
        from++;
    return from;
}

#endif
