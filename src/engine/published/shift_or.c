/* Shift-Or (Baeza-Yates and Gonnet 1992): `memory` is a word in which bit i is 0 if the
 * pattern's first i + 1 letters end here. Letters beyond the word's 64 are compared one by one. */
#include "engine/published/window.h"

struct shift_or {
    size_t width;          /* letters in the word */
    uint64_t differs[256]; /* by letter: the positions that do not hold it */
};

static pm_status prepare(const struct pm_request *request, struct shift_or *masks)
{
    masks->width = pm_min(request->length, 64);
    memset(masks->differs, 0xff, sizeof masks->differs);
    for (size_t i = 0; i < masks->width; i++)
        masks->differs[request->pattern[i]] &= ~((uint64_t)1 << i);
    return PM_OK;
}

PM_ALWAYS_INLINE void read_letter(const struct shift_or *masks, struct pm_window *window,
                                  size_t position)
{
    pm_count_comparison(window);
    window->memory = window->memory << 1 | masks->differs[pm_letter_under(window, position)];
}

PM_ALWAYS_INLINE bool shift_or_step(const struct shift_or *masks, struct pm_window *window)
{
    size_t top = masks->width - 1;
    if (window->start == 0)
        for (size_t position = 0; position < top; position++)
            read_letter(masks, window, position);
    read_letter(masks, window, top);
    bool matched =
        !(window->memory >> top & 1) && pm_agrees_between(window, top + 1, window->length);
    window->start++;
    return matched;
}

PM_DEFINE_ALGORITHM(shift_or, shift_or, prepare)
