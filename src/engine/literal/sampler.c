/* Hashes a long pattern's 8-mers, to skip text. If the pattern lacks an 8-mer of the text, no
 * window that covers it can match, so one such sample per stride is enough. */
#include "engine/literal/internal.h"
#include "pattern/fast_paths.h"

enum {
    SAMPLE = sizeof(uint64_t),
    SAMPLE_COST = 144,         /* in windows that one probe tests in the same time */
    SAMPLE_COST_IN_READS = 54, /* where the filter is slower, as it must start and stop */
    LONGEST_READ = 400,
    LONGEST_STRIDE = 512,           /* above this, DNA holds too many of all possible samples */
    SLOTS_PER_SAMPLE = 128,         /* keeps false alarms under one in a hundred */
    LEAST_INDEX_BITS_IN_READS = 13, /* so that few reads have any false alarm */
    LARGEST_INDEX_BITS = 15,        /* keeps the table in the first-level cache */
};

pm_status pm_sampler_build(struct pm_arena *arena, const struct pm_needle *needle, size_t probes,
                           struct pm_sampler *sampler)
{
    *sampler = (struct pm_sampler){0};
    size_t stride = pm_min(pm_sub_sat(needle->size + 1, SAMPLE), LONGEST_STRIDE);
    if (stride * probes < SAMPLE_COST_IN_READS || !pm_is_enabled(arena->host, PM_FILTER_SAMPLES))
        return PM_OK;
    bool is_for_reads = stride * probes < SAMPLE_COST;

    uint8_t mask = 0;
    for (unsigned byte = 0; needle->fold && byte < 256; byte++)
        mask |= (uint8_t)(byte ^ needle->fold[byte]);
    unsigned bits = is_for_reads ? LEAST_INDEX_BITS_IN_READS : 1;
    while (bits < LARGEST_INDEX_BITS && (size_t)1 << bits < stride * SLOTS_PER_SAMPLE)
        bits++;
    uint8_t *present = PM_NEW(arena, uint8_t, (size_t)1 << bits);
    if (!present)
        return PM_NO_MEMORY;
    *sampler = (struct pm_sampler){stride, pm_repeat_byte(mask), 64 - bits, present,
                                   is_for_reads ? LONGEST_READ : SIZE_MAX};
    for (size_t offset = 0; offset < stride; offset++)
        present[pm_sampler_slot(sampler, needle->bytes + offset)] = true;
    return PM_OK;
}
