/* Karp and Rabin (1987): letters are compared only where a rolling hash agrees. The hash is a
 * polynomial modulo 2^64; `memory` holds the hash of the window without its last letter. */
#include "engine/published/window.h"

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

PM_ALWAYS_INLINE bool karp_rabin_step(const struct karp_rabin *tables, struct pm_window *window)
{
    if (window->start == 0)
        for (size_t i = 0; i + 1 < window->length; i++)
            window->memory = append(window->memory, window->text[i]);
    uint64_t hash = append(window->memory, pm_last_letter(window));
    bool matched = hash == tables->hash && pm_agrees_between(window, 0, window->length);
    window->memory = hash - pm_letter_under(window, 0) * tables->first_weight;
    window->start++;
    return matched;
}

PM_DEFINE_ALGORITHM(karp_rabin, karp_rabin, prepare)
