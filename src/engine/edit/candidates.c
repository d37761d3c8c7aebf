/* Of one more piece than there are errors, one is untouched. The prefilter's window w puts that
 * piece where it lies if the pattern starts at w - gaps, and either end of the hit is within `gaps`
 * letters of that. */
#include "engine/edit/internal.h"
#include "pattern/fast_paths.h"
#include "pattern/prefilter.h"

pm_status pm_pivot_filter_build(struct pm_arena *arena, const struct pm_motif *motif,
                                const struct pm_gapped *search, struct pm_pivot_filter *filter)
{
    bool is_one_word = search->table.words == 1;
    bool tests_halves = is_one_word && pm_is_enabled(arena->host, PM_FILTER_HALVES);
    if (tests_halves && search->by_starts)
        PM_TRY(pm_myers_table_build(arena, motif, search->shape.at, false, &filter->forwards));
    else if (tests_halves)
        filter->forwards = search->table;
    struct pm_factor whole = {.at = search->shape.at, .length = search->shape.length};
    double cost_per_letter = is_one_word ? 2 : 6 + (double)motif->budget.total / 8;
    return pm_prefilter_for_pieces(arena, motif, &whole, cost_per_letter, &filter->prefilter);
}

/* Most candidates are false, and this shows it in half the steps of a stretch. In any hit, one half
 * of the pattern has fewer errors than pieces, so it has an untouched piece too, and the candidate
 * of that piece passes here. */
static bool may_have_hit(const struct pm_pivot_filter *filter, const struct pm_shape *shape,
                         const struct pm_subject *subject, size_t window)
{
    const struct pm_myers_table *table = &filter->forwards;
    size_t lead = filter->prefilter.lead, errors = shape->budget.total;
    size_t left_length = filter->prefilter.middle, right_length = shape->length - left_length;
    size_t left_edits = errors / 2, right_edits = (errors - 1) / 2;
    size_t steps = pm_max(left_length + 2 * left_edits, right_length + 2 * right_edits);
    if (table->words == 0 || window < lead + left_edits ||
        window - lead + left_length + steps > subject->size)
        return true;
    const uint8_t *start = subject->bytes + (window - lead);
    const uint8_t *left_text = start - left_edits, *right_text = start + left_length - right_edits;

    struct pm_myers_word left = {UINT64_MAX, 0, left_length}, right = {UINT64_MAX, 0, right_length};
    bool passed = false;
    for (size_t i = 0; i < steps; i++) {
        pm_myers_step(&left, table->rows[table->row_of[left_text[i]]], 0,
                      (unsigned)left_length - 1);
        pm_myers_step(&right, table->rows[table->row_of[right_text[i]]] >> left_length, 0,
                      (unsigned)right_length - 1);
        passed |= (left.bottom <= left_edits) | (right.bottom <= right_edits);
    }
    return passed;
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

bool pm_pivot_scan_reach(const struct pm_pivot_filter *filter, const struct pm_gapped *search,
                         struct pm_pivot_scan *scan, const struct pm_subject *subject,
                         size_t judged)
{
    size_t end = pm_pivots_end(search, subject);
    if (subject->pivots)
        return take_given(subject->pivots, scan, judged, end);
    if (filter->prefilter.probes == 0)
        scan->until = end;
    if (scan->until > judged || judged >= end)
        return judged < end;

    size_t length = search->shape.length, slack = 2 * search->shape.budget.gaps, window;
    size_t limit =
        pm_min(subject->chunk_end + slack, pm_sub_sat(subject->size + slack + 1, length));
    while (pm_prefilter_next(&filter->prefilter, &scan->prefilter, scan->scratch, subject, limit,
                             &window)) {
        /* One pivot more than the candidate allows shows whether the last is the bottom of a dip.
         */
        size_t last = window + (search->by_starts ? 0 : length);
        size_t from = pm_sub_sat(last, slack), until = pm_min(last + 2, end);
        if (until > judged &&
            (from < judged || may_have_hit(filter, &search->shape, subject, window))) {
            scan->from = from;
            scan->until = until;
            return true;
        }
    }
    return false;
}
