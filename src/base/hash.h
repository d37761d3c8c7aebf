/* A quick hash of bytes, the same on every CPU. Not for use against an adversary. */
#ifndef PM_BASE_HASH_H
#define PM_BASE_HASH_H

#include "base/common.h"

static inline uint64_t pm_hash_word(uint64_t hash, uint64_t word)
{
    hash = pm_scramble(hash ^ word);
    return hash ^ hash >> 29;
}

/* Folds `bytes` into `hash`. */
static inline uint64_t pm_hash_bytes(uint64_t hash, pm_bytes bytes)
{
    const uint8_t *data = bytes.data;
    size_t at = 0;
    for (; at + 8 <= bytes.size; at += 8)
        hash = pm_hash_word(hash, pm_load64(data + at));
    uint64_t tail = 0;
    for (; at < bytes.size; at++)
        tail = tail << 8 | data[at];
    return pm_hash_word(pm_hash_word(hash, tail), bytes.size);
}

#endif
