/* The best hit of a pattern that runs off an end of the text. */
#ifndef PM_EDIT_PARTIAL_H
#define PM_EDIT_PARTIAL_H

#include "engine/edit/fit.h"

/* Of parts of a pattern: from 1, and less than all of it. */
struct pm_lengths {
    size_t shortest, longest;
};

static inline struct pm_budget pm_budget_of_part(const struct pm_shape *shape, size_t length)
{
    return pm_budget_scaled(shape->budget, length, shape->length);
}

struct pm_partial_hit {
    struct pm_span span;
    struct pm_shape part; /* the letters that lie on the text, with their budget */
};

/* Of the parts of these lengths that fit at the `edge` of the subject: the greatest
 * length less twice the distance, then the least distance. PM_DONE if there is none. `room` has
 * pm_band_room values. */
pm_status pm_fit_partial(const struct pm_shape *shape, struct pm_subject *subject, uint8_t edge,
                         struct pm_lengths parts, int32_t *room, struct pm_partial_hit *hit);

#endif
