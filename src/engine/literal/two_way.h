/* Crochemore and Perrin's Two-Way search (J. ACM 38(3), 1991): linear time, constant space. */
#ifndef PM_LITERAL_TWO_WAY_H
#define PM_LITERAL_TWO_WAY_H

#include "engine/literal/needle.h"

struct pm_two_way {
    size_t split;   /* a critical position: the part from here on is compared first */
    size_t shift;   /* after that part has matched */
    size_t overlap; /* leading bytes known to match after that shift */
};

struct pm_two_way pm_two_way_plan(const struct pm_needle *needle);

/* Judges the window at `*start`, whose first `*known` bytes are known to match, and moves both on
 * to the next window that can match. */
static inline bool pm_two_way_step(const struct pm_two_way *plan, const struct pm_needle *needle,
                                   const uint8_t *text, size_t *start, size_t *known)
{
    const uint8_t *window = text + *start;
    size_t mismatch = pm_needle_mismatch(needle, window, pm_max(plan->split, *known));
    if (mismatch < needle->size) {
        *start += mismatch - plan->split + 1;
        *known = 0;
        return false;
    }
    struct pm_needle left = {needle->bytes, plan->split, needle->fold};
    bool matched = *known >= left.size || pm_needle_mismatch(&left, window, *known) == left.size;
    *start += plan->shift;
    *known = plan->overlap;
    return matched;
}

#endif
