/* Of one more piece than there are errors, one is untouched. The prefilter's window w puts that
 * piece where it lies if the pattern starts at w - gaps, and either end of the hit is within `gaps`
 * letters of that. */
#include "engine/edit/internal.h"
#include "pattern/prefilter.h"

pm_status pm_pivot_filter_build(struct pm_arena *arena, const struct pm_motif *motif,
                                const struct pm_gapped *search, struct pm_prefilter *filter)
{
    struct pm_factor whole = {.at = search->shape.at, .length = search->shape.length};
    double cost_per_letter = search->table.words == 1 ? 2 : 6 + (double)motif->budget.total / 8;
    return pm_prefilter_for_pieces(arena, motif, &whole, cost_per_letter, filter);
}

static bool take_given(struct pm_pivots *pivots, struct pm_pivot_scan *scan, size_t judged,
                       size_t end)
{
    for (; scan->until <= judged && pivots->next < pivots->end; pivots->next++) {
        scan->from = pm_sub_sat(pivots->next->value, pivots->origin);
        scan->until = pm_min(pivots->next->value + pivots->slack + 2 - pivots->origin, end);
    }
    return scan->until > judged && scan->from < end;
}

bool pm_pivot_scan_reach(const struct pm_prefilter *filter, const struct pm_gapped *search,
                         struct pm_pivot_scan *scan, const struct pm_subject *subject,
                         size_t judged)
{
    size_t end = pm_pivots_end(search, subject);
    if (subject->pivots)
        return take_given(subject->pivots, scan, judged, end);
    if (filter->probes == 0)
        scan->until = end;
    if (scan->until > judged || judged >= end)
        return judged < end;

    size_t length = search->shape.length, slack = 2 * search->shape.budget.gaps, window;
    size_t limit =
        pm_min(subject->chunk_end + slack, pm_sub_sat(subject->size + slack + 1, length));
    while (pm_prefilter_next(filter, &scan->prefilter, scan->scratch, subject, limit, &window)) {
        /* One pivot more than the candidate allows shows whether the last is the bottom of a dip.
         */
        size_t last = window + (search->by_starts ? 0 : length);
        size_t from = pm_sub_sat(last, slack), until = pm_min(last + 2, end);
        if (until > judged) {
            scan->from = from;
            scan->until = until;
            return true;
        }
    }
    return false;
}
