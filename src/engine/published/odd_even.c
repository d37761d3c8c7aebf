/* Odd-Even (Klaib and Osborne 2009): every second position is compared first, and Berry-Ravindran's
 * shift is looked up in an array as long as the pattern instead of a table of all pairs. */
#include "engine/published/window.h"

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

PM_ALWAYS_INLINE size_t next_shift(const struct odd_even *table, const struct pm_window *window)
{
    const uint8_t *after = window->text + window->start + window->length;
    if (pm_letters_after_window(window) < 2 || after[0] == window->pattern[window->length - 1])
        return 1;
    for (size_t shift = 2; shift <= window->length; shift++)
        if (table->pairs[shift] == pair_at(after))
            return shift;
    return window->length + (after[1] == window->pattern[0] ? 1 : 2);
}

/* Compares every second position, leftwards from the `first`th last. */
PM_ALWAYS_INLINE bool alternate_letters_agree(struct pm_window *window, size_t first)
{
    size_t back = first;
    while (back <= window->length &&
           window->pattern[window->length - back] == pm_letter_under(window, window->length - back))
        back += 2;
    pm_count_loop(window, (back - first) / 2 + (back <= window->length));
    return back > window->length;
}

PM_ALWAYS_INLINE bool odd_even_step(const struct odd_even *table, struct pm_window *window)
{
    bool matched = alternate_letters_agree(window, 1) && alternate_letters_agree(window, 2);
    window->start += next_shift(table, window);
    return matched;
}

PM_DEFINE_ALGORITHM(odd_even, odd_even, prepare)
