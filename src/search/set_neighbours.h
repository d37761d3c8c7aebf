/* The test of a seed's neighbours: up to eight letters beside its k-mer, which the hash table keeps
 * at two bits each. They lie in the seed's pair of pieces, which allows few errors (pm_group_of).
 * So most false seeds are turned away without a look at their variants.
 *
 * Letters run outwards from the k-mer, from the lowest bits up. Unequal letters may have equal
 * codes, which only lets more pass. */
#ifndef PM_SEARCH_SET_NEIGHBOURS_H
#define PM_SEARCH_SET_NEIGHBOURS_H

#include "base/common.h"

enum { PM_MOST_NEIGHBOURS = 8, PM_MOST_NEIGHBOUR_ERRORS = 3 };

/* The codes of the letters from `at` on, or of those before it, among `size` letters. `fold` is
 * NULL unless equal letters differ in their codes, as I and L do. */
PM_ALWAYS_INLINE uint32_t pm_neighbours_at(const uint8_t *letters, size_t size, size_t at,
                                           bool before, const uint8_t *fold)
{
    uint64_t word = 0;
    size_t count = before ? at : size - at;
    if (count >= PM_MOST_NEIGHBOURS && !fold)
        word = before ? __builtin_bswap64(pm_load64(letters + at - 8)) : pm_load64(letters + at);
    for (size_t i = 0;
         (fold || count < PM_MOST_NEIGHBOURS) && i < pm_min(count, PM_MOST_NEIGHBOURS); i++) {
        uint8_t letter = letters[before ? at - 1 - i : at + i];
        word |= (uint64_t)(fold ? fold[letter] : letter) << 8 * i;
    }
    word = (word >> 1 ^ word >> 2) & pm_repeat_byte(3);
    word = (word | word >> 6) & UINT64_C(0x000f000f000f000f);
    word = (word | word >> 12) & UINT64_C(0x000000ff000000ff);
    return (uint16_t)(word | word >> 24);
}

/* The lower bit of each of the first `count` codes that differs. */
PM_ALWAYS_INLINE uint32_t pm_differing(uint32_t a, uint32_t b, size_t count)
{
    return ((a ^ b) | (a ^ b) >> 1) & 0x5555U >> 2 * (PM_MOST_NEIGHBOURS - count);
}

PM_ALWAYS_INLINE bool pm_within_mismatches(uint32_t pattern, uint32_t text, size_t count,
                                           size_t errors)
{
    uint32_t differing = pm_differing(pattern, text, count);
    return (((differing + (differing >> 2)) & 0x3333) * 0x1111 >> 12 & 15) <= errors;
}

/* The wavefront algorithm. For each diagonal it keeps a mask of the letters that are left. Those
 * start at bit 2, so that a diagonal that is not yet reached can lie before them all. Any letter of
 * the text beyond the eighth is taken to match. */
PM_ALWAYS_INLINE bool pm_within_edits(uint32_t pattern, uint32_t text, size_t count, size_t errors)
{
    enum { MIDDLE = PM_MOST_NEIGHBOUR_ERRORS + 1 };
    uint32_t left[2 * MIDDLE + 1], left_on_all = UINT32_MAX;
    memset(left, 0xff, sizeof left);
    _Pragma("GCC unroll 4") for (size_t spent = 0; spent <= errors; spent++)
    {
        uint32_t lower = UINT32_MAX;
        _Pragma("GCC unroll 7") for (size_t k = MIDDLE - spent; k <= MIDDLE + spent; k++)
        {
            uint32_t differing = k < MIDDLE
                                     ? pm_differing(pattern, text << 2 * (MIDDLE - k), count)
                                     : pm_differing(pattern, text >> 2 * (k - MIDDLE), count) &
                                           0xffffU >> 2 * (k - MIDDLE);
            differing = differing << 2 & lower & (left[k] & left[k + 1]) << 2;
            lower = left[k];
            left_on_all &= left[k] = differing | -differing;
        }
    }
    return left_on_all == 0;
}

#endif
