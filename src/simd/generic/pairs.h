/* The filter of weight matrices, which scores two bases with each lookup. Included by all.h. */

TARGET static void pair_up(const uint8_t *letters, size_t size, uint8_t *pairs)
{
    size_t at = 0;
    for (; at + WIDTH < size; at += WIDTH) {
        pm_prefetch_ahead(letters + at);
        *PARTS(pairs + at) = (bits)code_bases((vec)*PARTS(letters + at)) << 2 |
                             (bits)code_bases((vec)*PARTS(letters + at + 1));
    }
    for (; at < size; at++)
        pairs[at] = (uint8_t)(pm_base_code(letters[at]) << 2 |
                              pm_base_code(letters[pm_min(at + 1, size - 1)]));
}

#if defined(HAS_LOOKUP)

/* A probe's table is loaded once for this many vectors. */
enum { WEIGHED_TOGETHER = PM_PAIRS_AT_A_TIME / WIDTH < 8 ? PM_PAIRS_AT_A_TIME / WIDTH : 8 };

#define FOR_EACH_SUM(v) UNROLLED for (size_t v = 0; (v) < WEIGHED_TOGETHER; (v)++)

TARGET static size_t weigh_pairs(const struct pm_pair_probe *probes, size_t count,
                                 const uint8_t *pairs, size_t windows, uint16_t *passed)
{
    size_t found = 0;
    for (size_t base = 0; base < windows; base += (size_t)WEIGHED_TOGETHER * WIDTH) {
        vec sums[WEIGHED_TOGETHER], failing = vec_repeat(PM_FAILING_COST), all = failing;
        FOR_EACH_SUM (v)
            sums[v] = vec_repeat(0);
        for (const struct pm_pair_probe *probe = probes; probe < probes + count; probe++) {
            const uint8_t *first = pairs + base + probe->offset;
            FOR_EACH_SUM (v)
                sums[v] =
                    vec_add_capped(sums[v], vec_lookup(probe->costs, vec_load(first + v * WIDTH)));
        }
        FOR_EACH_SUM (v)
            all &= sums[v];
        if (__builtin_expect(!vec_any(~vec_equal(all, failing)), 1))
            continue;
        FOR_EACH_SUM (v)
            for (uint64_t left = vec_bits(~vec_equal(sums[v], failing)); left; left &= left - 1) {
                size_t window = base + v * WIDTH + pm_lowest_bit(left);
                if (window < windows)
                    passed[found++] = (uint16_t)window;
            }
    }
    return found;
}

#else

/* Each probe in turn thins out the list of windows, which needs no unpredictable branch. */
TARGET static size_t weigh_pairs(const struct pm_pair_probe *probes, size_t count,
                                 const uint8_t *pairs, size_t windows, uint16_t *passed)
{
    size_t found = 0;
    for (size_t base = 0; base < windows; base += PM_PAIRS_AT_A_TIME) {
        uint16_t sums[PM_PAIRS_AT_A_TIME] = {0}, *left = passed + found;
        size_t size = pm_min(windows - base, PM_PAIRS_AT_A_TIME);
        for (size_t i = 0; i < size; i++)
            left[i] = (uint16_t)(base + i);
        for (const struct pm_pair_probe *probe = probes; probe < probes + count; probe++) {
            size_t kept = 0;
            for (size_t i = 0; i < size; i++) {
                unsigned sum = sums[i] + probe->costs[pairs[left[i] + probe->offset]];
                sums[kept] = (uint16_t)sum;
                left[kept] = left[i];
                kept += sum < PM_FAILING_COST;
            }
            size = kept;
        }
        found += size;
    }
    return found;
}

#endif
