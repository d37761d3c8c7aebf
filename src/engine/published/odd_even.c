/* Odd-Even (Klaib and Osborne 2009): every second position is compared first, and Berry-Ravindran's
 * shift is looked up in an array as long as the pattern instead of a table of all pairs. */
#include "engine/published/walk.h"

struct odd_even {
    uint16_t *pairs; /* by shift, from 2 to the pattern's length: the pair that calls for it */
};

static uint16_t pair_at(const uint8_t *letters)
{
    return (uint16_t)(letters[0] << 8 | letters[1]);
}

static pm_status prepare(const struct pm_request *request, struct odd_even *table)
{
    table->pairs = PM_NEW(request->arena, uint16_t, request->length + 1);
    if (!table->pairs)
        return PM_NO_MEMORY;
    for (size_t shift = 2; shift <= request->length; shift++)
        table->pairs[shift] = pair_at(request->pattern + request->length - shift);
    return PM_OK;
}

PM_ALWAYS_INLINE size_t next_shift(const struct odd_even *table, const struct pm_walk *walk)
{
    const uint8_t *after = walk->text + walk->start + walk->length;
    if (pm_letters_after_window(walk) < 2 || after[0] == walk->pattern[walk->length - 1])
        return 1;
    for (size_t shift = 2; shift <= walk->length; shift++)
        if (table->pairs[shift] == pair_at(after))
            return shift;
    return walk->length + (after[1] == walk->pattern[0] ? 1 : 2);
}

/* Compares every second position, leftwards from the `first`th last. */
PM_ALWAYS_INLINE bool alternate_letters_agree(struct pm_walk *walk, size_t first)
{
    size_t back = first;
    while (back <= walk->length &&
           walk->pattern[walk->length - back] == pm_letter_under(walk, walk->length - back))
        back += 2;
    pm_count_loop(walk, (back - first) / 2 + (back <= walk->length));
    return back > walk->length;
}

PM_ALWAYS_INLINE bool odd_even_step(const struct odd_even *table, struct pm_walk *walk)
{
    bool matched = alternate_letters_agree(walk, 1) && alternate_letters_agree(walk, 2);
    walk->start += next_shift(table, walk);
    return matched;
}

PM_DEFINE_ALGORITHM(odd_even, odd_even, prepare)
