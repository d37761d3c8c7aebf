/* Horspool (1980) and Raita (1992): always shift by the window's last letter. */
#include "engine/published/walk.h"

PM_ALWAYS_INLINE bool horspool_step(const struct pm_letter_shifts *shifts, struct pm_walk *walk)
{
    bool matched = pm_agrees_last_first(walk);
    walk->start += shifts->by[pm_last_letter(walk)];
    return matched;
}

/* The last, first and middle letters; then all inner ones, the middle again among them. */
PM_ALWAYS_INLINE bool raita_step(const struct pm_letter_shifts *shifts, struct pm_walk *walk)
{
    size_t last = walk->length - 1;
    bool matched = pm_agrees_at(walk, last) && pm_agrees_at(walk, 0) &&
                   pm_agrees_at(walk, walk->length / 2) && pm_agrees_between(walk, 1, last);
    walk->start += shifts->by[pm_last_letter(walk)];
    return matched;
}

PM_DEFINE_ALGORITHM(horspool, pm_letter_shifts, pm_prepare_horspool)
PM_DEFINE_ALGORITHM(raita, pm_letter_shifts, pm_prepare_horspool)
