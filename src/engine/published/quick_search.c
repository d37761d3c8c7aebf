/* Quick Search (Sunday 1990) and SSABS (Sheik and others 2004): always shift by the letter after
 * the window. They differ in the order of their comparisons. */
#include "engine/published/window.h"

PM_ALWAYS_INLINE bool quick_search_step(const struct pm_letter_shifts *shifts,
                                        struct pm_window *window)
{
    bool matched = pm_agrees_between(window, 0, window->length);
    window->start += pm_quick_search_shift(shifts, window);
    return matched;
}

PM_ALWAYS_INLINE bool ssabs_step(const struct pm_letter_shifts *shifts, struct pm_window *window)
{
    bool matched = pm_agrees_ends_first(window);
    window->start += pm_quick_search_shift(shifts, window);
    return matched;
}

PM_DEFINE_ALGORITHM(quick_search, pm_letter_shifts, pm_prepare_quick_search)
PM_DEFINE_ALGORITHM(ssabs, pm_letter_shifts, pm_prepare_quick_search)
