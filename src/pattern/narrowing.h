/* Mismatches and edits count characters, and the matchers count bytes. So a text that is not ASCII
 * is first narrowed to one byte a character.
 *
 * ASCII stays as it is. The pattern's other characters are numbered from 1, which is their code,
 * and share the 127 bytes from 0x80; all the rest become 0xff. */
#ifndef PM_PATTERN_NARROWING_H
#define PM_PATTERN_NARROWING_H

#include "base/arena.h"

enum { PM_NARROW_BYTES = 127 };

struct pm_narrowing {
    uint64_t *keys; /* of the pattern's characters beyond ASCII, sorted */
    size_t count;
};

struct pm_narrowed {
    uint8_t byte;
    uint16_t code; /* 0 unless the pattern has more characters than there are bytes for */
};

pm_status pm_narrowing_build(struct pm_arena *arena, pm_bytes pattern,
                             const struct pm_narrowing **narrowing, pm_error *error);

static inline bool pm_narrowing_has_codes(const struct pm_narrowing *narrowing)
{
    return narrowing && narrowing->count > PM_NARROW_BYTES;
}

struct pm_narrowed pm_narrow_letter(const struct pm_narrowing *narrowing, const uint8_t *letter,
                                    size_t width);

#endif
