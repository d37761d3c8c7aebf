/* Karp and Rabin (1987): letters are compared only where a rolling hash agrees. The hash is a
 * polynomial modulo 2^64; the walk remembers that of the window without its last letter. */
#include "engine/published/walk.h"

struct karp_rabin {
    uint64_t hash;         /* of the pattern */
    uint64_t first_weight; /* of a window's first letter */
};

static uint64_t append(uint64_t hash, uint8_t letter)
{
    return hash * UINT64_C(0x100000001b3) + letter;
}

static pm_status prepare(const struct pm_request *request, struct karp_rabin *tables)
{
    for (size_t i = 0; i < request->length; i++) {
        tables->hash = append(tables->hash, request->pattern[i]);
        tables->first_weight = append(tables->first_weight, i == 0);
    }
    return PM_OK;
}

PM_ALWAYS_INLINE bool karp_rabin_step(const struct karp_rabin *tables, struct pm_walk *walk)
{
    if (walk->start == 0)
        for (size_t i = 0; i + 1 < walk->length; i++)
            walk->memory = append(walk->memory, walk->text[i]);
    uint64_t hash = append(walk->memory, pm_last_letter(walk));
    bool matched = hash == tables->hash && pm_agrees_between(walk, 0, walk->length);
    walk->memory = hash - pm_letter_under(walk, 0) * tables->first_weight;
    walk->start++;
    return matched;
}

PM_DEFINE_ALGORITHM(karp_rabin, karp_rabin, prepare)
