/* Rules out partial hits in a few letters, as most reads have none. */
#ifndef PM_APPROXIMATE_EDGE_FILTER_H
#define PM_APPROXIMATE_EDGE_FILTER_H

#include "align/fit.h"

struct pm_edge_filter {
    struct pm_edge_word *words; /* NULL if every text passes */
    size_t count;
    uint8_t edge;
};

/* For what pm_fit_partial finds with the same arguments. */
pm_status pm_edge_filter_build(struct pm_arena *arena, const struct pm_shape *shape, uint8_t edge,
                               size_t fewest, struct pm_edge_filter *filter);

/* Reads no more of the subject than a partial hit can span. */
bool pm_edge_filter_passes(const struct pm_edge_filter *filter, const struct pm_subject *subject);

#endif
