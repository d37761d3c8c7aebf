/* DC (Deusdado and Carvalho 2009). A cycle of extra shifts finds the pattern's last letter in the
 * text, which becomes the centre of a window of 2m - 1 letters. Of the alignments that put an equal
 * letter there, only those compatible with the letter before the centre are tried.
 *
 * An alignment is named by the position, from 1, that it puts on the centre. `memory` holds the
 * one to try next, or 0 between windows. */
#include "engine/published/window.h"

struct dc {
    struct pm_letter_shifts extra_shift;
    /* The compatibility table, as lists in falling order, so that hits come in rising order. */
    uint32_t first_compatible[256]; /* by the letter before the centre */
    uint32_t *next_compatible;      /* by alignment */
};

static pm_status prepare(const struct pm_request *request, struct dc *dc)
{
    const uint8_t *pattern = request->pattern;
    uint8_t last = pattern[request->length - 1];
    dc->next_compatible = PM_NEW(request->arena, uint32_t, request->length + 1);
    if (!dc->next_compatible)
        return PM_NO_MEMORY;
    /* Nothing precedes the first letter, so that alignment is compatible with any. */
    for (size_t letter = 0; letter < 256; letter++)
        dc->first_compatible[letter] = pattern[0] == last;
    for (uint32_t alignment = 2; alignment <= request->length; alignment++) {
        if (pattern[alignment - 1] != last)
            continue;
        uint32_t *first = &dc->first_compatible[pattern[alignment - 2]];
        dc->next_compatible[alignment] = *first;
        *first = alignment;
    }
    return pm_prepare_skip_loop(request, &dc->extra_shift);
}

/* Alignment 0 starts just past the centre: it is the regular shift, which moves the centre by m. */
PM_ALWAYS_INLINE void align(struct pm_window *window, size_t centre, size_t alignment)
{
    window->start = centre + 1 - alignment;
    window->memory = alignment;
}

PM_ALWAYS_INLINE bool dc_step(const struct dc *dc, struct pm_window *window)
{
    size_t alignment = (size_t)window->memory;
    if (alignment == 0) {
        window->attempts -= window->counted; /* this step tries no alignment */
        size_t centre = window->start + window->length - 1;
        if (pm_agrees_at(window, window->length - 1))
            align(window, centre, dc->first_compatible[window->text[pm_sub_sat(centre, 1)]]);
        else
            window->start += dc->extra_shift.by[window->text[centre]];
        return false;
    }
    bool matched = pm_agrees_between(window, 0, pm_sub_sat(alignment, 2)) &&
                   pm_agrees_between(window, alignment, window->length);
    align(window, window->start + alignment - 1, dc->next_compatible[alignment]);
    return matched;
}

PM_DEFINE_ALGORITHM(dc, dc, prepare)
