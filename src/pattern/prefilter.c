/* Runs a prefilter over a text. */
#include "pattern/prefilter.h"

/* Filters batches that hang off the text, from a copy. Stale bytes in the scratch stand only for
 * letters outside the text, so they cannot lose a hit. */
static size_t filter_copy(const struct pm_prefilter *prefilter, struct pm_prefilter_scan *scan,
                          uint8_t *scratch, const struct pm_subject *subject, size_t limit)
{
    size_t base = scan->next, windows = pm_min(limit - base, prefilter->copied);
    size_t missing = pm_sub_sat(prefilter->lead, base + prefilter->first);
    size_t from = pm_sub_sat(base + prefilter->first, prefilter->lead);
    size_t size =
        pm_min(pm_sub_sat(prefilter->reach + windows, missing), pm_sub_sat(subject->size, from));
    if (size)
        memcpy(scratch + missing, subject->bytes + from, size);
    return prefilter->find(&prefilter->filter, scratch, base, base + windows, &scan->batches);
}

void pm_prefilter_refill(const struct pm_prefilter *prefilter, struct pm_prefilter_scan *scan,
                         uint8_t *scratch, const struct pm_subject *subject, size_t limit)
{
    PM_ASSERT(scan->next < limit);
    size_t base = scan->next, end = subject->size + prefilter->lead + 1;
    size_t in_place_until =
        pm_min(limit, pm_sub_sat(end, prefilter->first + prefilter->reach + PM_BATCH));
    /* One copy is cheaper than a part in place and a copy of the rest. */
    if (in_place_until < limit && limit - base <= prefilter->copied)
        in_place_until = 0;
    struct pm_candidate_batches *batches = &scan->batches;
    scan->taken = batches->count = 0;
    if (prefilter->probes == 0) {
        batches->at[batches->count++] = (struct pm_candidates){base, UINT64_MAX};
        base += PM_BATCH;
    } else if (base + prefilter->first >= prefilter->lead && base < in_place_until) {
        const uint8_t *text = subject->bytes + (base + prefilter->first - prefilter->lead);
        base = prefilter->find(&prefilter->filter, text, base, in_place_until, batches);
    } else {
        base = filter_copy(prefilter, scan, scratch, subject, limit);
    }
    if (batches->count) {
        struct pm_candidates *last = &batches->at[batches->count - 1];
        last->starts &= pm_low_bits(limit - last->base);
    }
    scan->next = pm_min(base, limit);
}

void pm_prefilter_explain(const struct pm_prefilter *prefilter, struct pm_line *line)
{
    if (prefilter->probes == 0)
        return;
    if (prefilter->filter.rows) {
        pm_line_add(line, "Wu-Manber filter on %zu positions, then ", prefilter->filter.rows);
        return;
    }
    pm_line_add(line, "vector filter on %zu position%s", prefilter->probes,
                pm_plural(prefilter->probes));
    if (prefilter->filter.groups > 1)
        pm_line_add(line, " in %zu pieces", prefilter->filter.groups);
    pm_line_add(line, ", then ");
}
