/* The pivots at which a search with gaps may have hits, as the prefilter or the sieve finds them.
 */
#ifndef PM_EDIT_CANDIDATES_H
#define PM_EDIT_CANDIDATES_H

#include "engine/edit/distances.h"
#include "pattern/prefilter.h"

struct pm_pivot_filter {
    struct pm_prefilter prefilter;
    struct pm_myers_table forwards; /* only for a pattern of one word */
};

pm_status pm_pivot_filter_build(struct pm_arena *arena, const struct pm_motif *motif,
                                const struct pm_gapped *search, struct pm_pivot_filter *filter);

struct pm_pivot_scan {
    struct pm_prefilter_scan prefilter;
    uint8_t *scratch;   /* the prefilter's */
    size_t from, until; /* the pivots of the candidate at hand */
};

static inline void pm_pivot_scan_rewind(struct pm_pivot_scan *scan, void *scratch)
{
    pm_prefilter_rewind(&scan->prefilter);
    scan->scratch = scratch;
    scan->from = scan->until = 0;
}

/* One past the last pivot that a hit in the subject can have. */
static inline size_t pm_pivots_end(const struct pm_gapped *search, const struct pm_subject *subject)
{
    size_t shortest = search->shape.length - search->shape.budget.gaps;
    return pm_sub_sat(subject->size + 1, search->by_starts ? shortest : 0);
}

/* Goes on to a candidate that has pivots from `judged` on, unless the one at hand does. Returns
 * false if none is left for the hits that start before the chunk's end. */
bool pm_pivot_scan_reach(const struct pm_pivot_filter *filter, const struct pm_gapped *search,
                         struct pm_pivot_scan *scan, const struct pm_subject *subject,
                         size_t judged);

#endif
