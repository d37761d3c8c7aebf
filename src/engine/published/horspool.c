/* Horspool (1980) and Raita (1992): always shift by the window's last letter. */
#include "engine/published/window.h"

PM_ALWAYS_INLINE bool horspool_step(const struct pm_letter_shifts *shifts, struct pm_window *window)
{
    bool matched = pm_agrees_last_first(window);
    window->start += shifts->by[pm_last_letter(window)];
    return matched;
}

/* The last, first and middle letters; then all inner ones, the middle again among them. */
PM_ALWAYS_INLINE bool raita_step(const struct pm_letter_shifts *shifts, struct pm_window *window)
{
    size_t last = window->length - 1;
    bool matched = pm_agrees_at(window, last) && pm_agrees_at(window, 0) &&
                   pm_agrees_at(window, window->length / 2) && pm_agrees_between(window, 1, last);
    window->start += shifts->by[pm_last_letter(window)];
    return matched;
}

PM_DEFINE_ALGORITHM(horspool, pm_letter_shifts, pm_prepare_horspool)
PM_DEFINE_ALGORITHM(raita, pm_letter_shifts, pm_prepare_horspool)
