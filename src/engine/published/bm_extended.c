/* Boyer-Moore with the extended bad-character rule alone (Affara and others 2013): after a
 * mismatch, the nearest equal letter to the left of it is brought under the text's letter. */
#include "engine/published/window.h"

pm_status pm_prepare_rightmost(const struct pm_request *request, struct pm_rightmost *table)
{
    pm_alphabet_of(request, &table->alphabet);
    size_t width = table->alphabet.size;
    table->cells = PM_NEW(request->arena, uint16_t, request->length * width);
    if (!table->cells)
        return PM_NO_MEMORY;
    for (size_t before = 1; before < request->length; before++) {
        uint16_t *row = table->cells + before * width;
        memcpy(row, row - width, width * sizeof *row);
        row[table->alphabet.number[request->pattern[before - 1]]] = (uint16_t)before;
    }
    return PM_OK;
}

PM_ALWAYS_INLINE bool bm_extended_step(const struct pm_rightmost *table, struct pm_window *window)
{
    size_t mismatch = pm_compare_leftwards(window, 0, window->length);
    if (mismatch == 0) {
        window->start++;
        return true;
    }
    uint8_t letter = pm_letter_under(window, mismatch - 1);
    window->start += mismatch - pm_rightmost_before(table, mismatch, letter);
    return false;
}

PM_DEFINE_ALGORITHM(bm_extended, pm_rightmost, pm_prepare_rightmost)
