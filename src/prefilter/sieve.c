/* Runs a sieve over a text. */
#include "prefilter/sieve.h"

/* Judges blocks that hang off the text in a copy. What else the scratch holds decides only about
 * windows that the verifier will refuse, or accept for other reasons. */
static size_t judge_copy(const struct pm_sieve *sieve, struct pm_sieve_scan *scan, uint8_t *scratch,
                         const struct pm_subject *subject, size_t limit)
{
    size_t base = scan->next, windows = pm_min(limit - base, PM_WINDOWS_PER_COPY);
    size_t missing = pm_less(sieve->lead, base + sieve->first);
    size_t from = pm_less(base + sieve->first, sieve->lead);
    size_t size = pm_min(pm_less(sieve->reach + windows, missing), pm_less(subject->size, from));
    if (size)
        memcpy(scratch + missing, subject->bytes + from, size);
    return sieve->find(&sieve->filter, scratch, base, base + windows, &scan->blocks);
}

void pm_sieve_refill(const struct pm_sieve *sieve, struct pm_sieve_scan *scan, uint8_t *scratch,
                     const struct pm_subject *subject, size_t limit)
{
    size_t base = scan->next, end = subject->size + sieve->lead + 1;
    size_t in_place_until = pm_min(limit, pm_less(end, sieve->first + sieve->reach + PM_BLOCK));
    struct pm_candidate_blocks *blocks = &scan->blocks;
    scan->taken = blocks->count = 0;
    if (sieve->probes == 0) {
        blocks->at[blocks->count++] = (struct pm_candidates){base, UINT64_MAX};
        base += PM_BLOCK;
    } else if (base + sieve->first >= sieve->lead && base < in_place_until) {
        const uint8_t *text = subject->bytes + (base + sieve->first - sieve->lead);
        base = sieve->find(&sieve->filter, text, base, in_place_until, blocks);
    } else {
        base = judge_copy(sieve, scan, scratch, subject, limit);
    }
    if (blocks->count) {
        struct pm_candidates *last = &blocks->at[blocks->count - 1];
        last->starts &= pm_low_bits(limit - last->base);
    }
    scan->next = pm_min(base, limit);
}

void pm_sieve_explain(const struct pm_sieve *sieve, struct pm_line *line)
{
    if (sieve->probes == 0)
        return;
    pm_line_add(line, "vector filter on %zu position%s", sieve->probes, pm_plural(sieve->probes));
    if (sieve->filter.groups > 1)
        pm_line_add(line, " in %zu pieces", sieve->filter.groups);
    pm_line_add(line, ", then ");
}
