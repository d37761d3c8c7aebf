/* The checksum that starts every stored block and page. It covers the id too, so data in the wrong
 * row counts as damaged. */
#ifndef PM_PACKED_CHECKSUM_H
#define PM_PACKED_CHECKSUM_H

#include "base/hash.h"

enum { PM_CHECKSUM_SIZE = 8 };

/* Four independent hashes, so that their multiplications overlap. */
static inline uint64_t pm_checksum(uint64_t id, const uint8_t *stored, size_t size)
{
    uint64_t a = id, b = 1, c = 2, d = 3;
    size_t at = PM_CHECKSUM_SIZE;
    for (; at + 32 <= size; at += 32) {
        a = pm_hash_word(a, pm_load64(stored + at));
        b = pm_hash_word(b, pm_load64(stored + at + 8));
        c = pm_hash_word(c, pm_load64(stored + at + 16));
        d = pm_hash_word(d, pm_load64(stored + at + 24));
    }
    uint64_t sum = pm_hash_word(pm_hash_word(pm_hash_word(pm_hash_word(size, a), b), c), d);
    return pm_hash_bytes(sum, (pm_bytes){stored + at, size - at});
}

static inline void pm_put_checksum(uint64_t id, uint8_t *stored, size_t size)
{
    pm_store64(stored, pm_checksum(id, stored, size));
}

static inline bool pm_has_checksum(uint64_t id, pm_bytes stored)
{
    return stored.size >= PM_CHECKSUM_SIZE &&
           pm_load64(stored.data) == pm_checksum(id, stored.data, stored.size);
}

#endif
