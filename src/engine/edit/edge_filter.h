/* Tells from a few letters which parts of a pattern may lie at an edge of the text. Mostly none. */
#ifndef PM_EDIT_EDGE_FILTER_H
#define PM_EDIT_EDGE_FILTER_H

#include "engine/edit/partial.h"

struct pm_edge_filter {
    uint8_t edge;
    struct pm_lengths parts;    /* all that count */
    struct pm_edge_test *tests; /* NULL if none is ruled out */
    size_t test_count;
};

/* For parts of at least `fewest` letters, which is fewer than the pattern has. */
pm_status pm_edge_filter_build(struct pm_arena *arena, const struct pm_shape *shape, uint8_t edge,
                               size_t fewest, struct pm_edge_filter *filter);

/* Gives false if no part fits. Reads no more of the subject than a partial hit can span. */
bool pm_edge_filter_run(const struct pm_edge_filter *filter, const struct pm_subject *subject,
                        struct pm_lengths *parts);

#endif
