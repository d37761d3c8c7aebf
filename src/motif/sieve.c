/* Runs a sieve over a text. */
#include "motif/sieve.h"

/* Judges a block that hangs off the text in a copy. What else the scratch holds decides only about
 * windows that the verifier will refuse, or accept for other reasons. */
static struct pm_candidates judge_copy(const struct pm_sieve *sieve, size_t base, uint8_t *scratch,
                                       const struct pm_subject *subject)
{
    size_t missing = pm_less(sieve->lead, base + sieve->first);
    size_t from = pm_less(base + sieve->first, sieve->lead);
    size_t size = pm_min(pm_less(sieve->reach + PM_BLOCK, missing), pm_less(subject->size, from));
    if (size)
        memcpy(scratch + missing, subject->bytes + from, size);
    return (struct pm_candidates){base,
                                  sieve->kernels->find_classes(&sieve->filter, scratch, 1).starts};
}

void pm_sieve_refill(const struct pm_sieve *sieve, struct pm_sieve_scan *scan, uint8_t *scratch,
                     const struct pm_subject *subject, size_t limit)
{
    size_t whole_blocks_until = pm_min(
        limit, pm_less(subject->size + sieve->lead + 1, sieve->first + sieve->reach + PM_BLOCK));
    while (scan->next < limit && !scan->candidates.starts) {
        size_t base = scan->next;
        struct pm_candidates found = {base, UINT64_MAX};
        if (sieve->probes && base + sieve->first >= sieve->lead && base < whole_blocks_until) {
            const uint8_t *text = subject->bytes + (base + sieve->first - sieve->lead);
            found = sieve->kernels->find_classes(&sieve->filter, text, whole_blocks_until - base);
            found.base += base;
        } else if (sieve->probes) {
            found = judge_copy(sieve, base, scratch, subject);
        }
        found.starts &= pm_low_bits(limit - found.base);
        scan->candidates = found;
        scan->next = pm_min(found.base + PM_BLOCK, limit);
    }
}

void pm_sieve_explain(const struct pm_sieve *sieve, struct pm_line *line)
{
    if (sieve->probes == 0)
        return;
    pm_line_add(line, "vector filter on %zu position%s", sieve->probes, pm_plural(sieve->probes));
    if (sieve->filter.group_count > 1)
        pm_line_add(line, " in %zu pieces", sieve->filter.group_count);
    pm_line_add(line, ", then ");
}
