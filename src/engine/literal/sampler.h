/* Skipping for long patterns: eight bytes of the text that the pattern lacks rule out every window
 * that covers them, so only one such sample per stride need be read. */
#ifndef PM_LITERAL_SAMPLER_H
#define PM_LITERAL_SAMPLER_H

#include "base/arena.h"
#include "engine/literal/needle.h"

struct pm_sampler {
    size_t stride;  /* windows that one sample speaks for; 0 if the pattern is too short to gain */
    uint64_t blur;  /* makes equal letters equal bytes */
    unsigned shift; /* turns a hash into an index */
    const uint8_t *present; /* by hash: whether the pattern may hold such a sample */
    size_t longest_text;    /* in which it is faster than the filter alone */
};

/* Builds a sampler if that would be faster than a filter of so many probes. */
pm_status pm_sampler_build(struct pm_arena *arena, const struct pm_needle *needle, size_t probes,
                           struct pm_sampler *sampler);

static inline size_t pm_sampler_slot(const struct pm_sampler *sampler, const uint8_t *sample)
{
    return (size_t)(pm_scramble(pm_load64(sample) | sampler->blur) >> sampler->shift);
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

#endif
