/* What the files of the literal engine share. */
#ifndef PM_LITERAL_INTERNAL_H
#define PM_LITERAL_INTERNAL_H

#include "engine/literal/literal.h"
#include "simd/kernels.h"

/* The bytes to find, and which bytes count as equal to them. */
struct pm_needle {
    const uint8_t *bytes; /* already folded */
    size_t size;
    const uint8_t *fold; /* maps equal letters to one byte; NULL if only equal bytes are equal */
};

/* The first position from `from` on at which the window differs, or the needle's size. */
static inline size_t pm_needle_mismatch(const struct pm_needle *needle, const uint8_t *window,
                                        size_t from)
{
    if (!needle->fold)
        return from + pm_common_prefix(needle->bytes + from, window + from, needle->size - from);
    while (from < needle->size && needle->fold[window[from]] == needle->bytes[from])
        from++;
    return from;
}

/* ---- The vector filter's probes (probes.c) ---- */

/* Picks rare letters until few windows will pass by chance. Leaves room for one more probe. */
struct pm_probes pm_probes_choose(const struct pm_needle *needle);

struct pm_probe pm_probe_at(const struct pm_needle *needle, size_t offset);

/* Whether a window that passes the probes is sure to match. */
bool pm_probes_suffice(const struct pm_probes *probes, const struct pm_needle *needle);

/* ---- Skipping by samples (sampler.c) ---- */

struct pm_sampler {
    size_t stride;  /* windows that one sample covers; 0 if the pattern is too short to gain */
    uint64_t mask;  /* makes equal letters equal bytes */
    unsigned shift; /* turns a hash into an index */
    const uint8_t *present; /* by hash: whether the pattern may hold such a sample */
    size_t longest_text;    /* in which it is faster than the filter alone */
};

/* Builds a sampler if that would be faster than a filter with this many probes. */
pm_status pm_sampler_build(struct pm_arena *arena, const struct pm_needle *needle, size_t probes,
                           struct pm_sampler *sampler);

static inline size_t pm_sampler_slot(const struct pm_sampler *sampler, const uint8_t *sample)
{
    return (size_t)(pm_scramble(pm_load64(sample) | sampler->mask) >> sampler->shift);
}

static inline uint8_t pm_sampler_has(const struct pm_sampler *sampler, const uint8_t *sample)
{
    return sampler->present[pm_sampler_slot(sampler, sample)];
}

/* The first stride of windows from `start` on that may hold a hit; `limit` or more if none does.
 * A stride's sample lies within its first window, and so within the text. */
static inline size_t pm_sampler_skip(const struct pm_sampler *sampler, const uint8_t *text,
                                     size_t start, size_t limit)
{
    const uint8_t *samples = text + sampler->stride - 1;
    size_t stride = sampler->stride;
    /* Samples that lie close together share a branch. */
    for (; stride < 16 && start + 2 * stride < limit; start += 3 * stride) {
        const uint8_t *at = samples + start;
        pm_prefetch_ahead(at);
        if (pm_sampler_has(sampler, at) | pm_sampler_has(sampler, at + stride) |
            pm_sampler_has(sampler, at + 2 * stride))
            break;
    }
    for (; start < limit; start += stride) {
        pm_prefetch_ahead(samples + start);
        if (pm_sampler_has(sampler, samples + start))
            break;
    }
    return start;
}

/* ---- Two-Way (two_way.c) ---- */

struct pm_two_way {
    size_t split;   /* a critical position: the part from here on is compared first */
    size_t shift;   /* after that part has matched */
    size_t overlap; /* leading bytes known to match after that shift */
};

struct pm_two_way pm_two_way_plan(const struct pm_needle *needle);

/* Tests the window at `*start`, whose first `*known` bytes are known to match, and moves both on to
 * the next window that can match. */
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
