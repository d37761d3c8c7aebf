/* The filter of exact search: a few bytes of 64 windows are compared at once. Included by all.h. */

/* The probes, spread over vectors. With `count` and `masked` constant they live in registers. */
struct spread_probes {
    size_t count;
    bool masked;
    const uint8_t *column[PM_MAX_PROBES]; /* the probed byte of the window at 0 */
    vec byte[PM_MAX_PROBES], mask[PM_MAX_PROBES];
};

/* Tests one vector of windows from `base` on, all of which must lie within the text. */
TARGET PM_ALWAYS_INLINE vec_mask probe_vector(const struct spread_probes *probes, size_t base)
{
    vec_mask passed = ~(vec_mask){0};
    UNROLLED
    for (size_t p = 0; p < probes->count; p++) {
        vec bytes = vec_load(probes->column[p] + base);
        if (probes->masked)
            bytes |= probes->mask[p];
        passed &= vec_equal(bytes, probes->byte[p]);
    }
    return passed;
}

TARGET PM_ALWAYS_INLINE uint64_t probe_batch(const struct spread_probes *probes, size_t base,
                                             bool rare)
{
    vec_mask passed[VECTORS_PER_BATCH];
    FOR_EACH_VECTOR (v)
        passed[v] = probe_vector(probes, base + v * WIDTH);
    return batch_bits(passed, rare);
}

#if defined(HAS_PARTIAL_LOAD)
/* Tests windows that all start within the first PM_BATCH bytes of the text. */
TARGET PM_NOINLINE uint64_t probe_short_text(const struct pm_probes *probes,
                                             const struct pm_windows *windows)
{
    size_t count = windows->until - windows->from;
    uint64_t starts = pm_low_bits(count);
    for (const struct pm_probe *probe = probes->at; probe < probes->at + probes->count; probe++) {
        vec bytes = vec_load_part(windows->text + windows->from + probe->offset, count);
        starts &= vec_bits(vec_equal(bytes | vec_repeat(probe->mask), vec_repeat(probe->byte)));
    }
    return starts;
}
#else
/* A load that would pass the end of the text is moved back, and its flags are shifted to match. */
TARGET PM_NOINLINE uint64_t probe_short_text(const struct pm_probes *probes,
                                             const struct pm_windows *windows)
{
    uint8_t padded[WIDTH] = {0};
    const uint8_t *text = windows->text;
    if (windows->size < WIDTH)
        text = memcpy(padded, text, windows->size);
    size_t last_load = pm_sub_sat(windows->size, WIDTH);

    uint64_t starts = 0;
    for (size_t base = windows->from; base < windows->until; base += WIDTH) {
        uint64_t passed = UINT64_MAX;
        for (size_t p = 0; p < probes->count; p++) {
            const struct pm_probe *probe = &probes->at[p];
            size_t wanted = base + probe->offset, loaded = pm_min(wanted, last_load);
            vec bytes = vec_load(text + loaded) | vec_repeat(probe->mask);
            passed &= vec_bits(vec_equal(bytes, vec_repeat(probe->byte))) >> (wanted - loaded);
        }
        starts |= passed << (base - windows->from);
    }
    return starts & pm_low_bits(windows->until - windows->from);
}
#endif

/* Without `total`, stops at the first batch in which a window passes. With it, counts them all. */
TARGET PM_ALWAYS_INLINE struct pm_candidates sweep_probes(const struct pm_probes *given,
                                                          const struct pm_windows *windows,
                                                          size_t count, bool masked, size_t *total)
{
    if (windows->until < PM_BATCH)
        return (struct pm_candidates){windows->from, probe_short_text(given, windows)};

    struct spread_probes probes;
    probes.count = count;
    probes.masked = masked;
    UNROLLED
    for (size_t p = 0; p < count; p++) {
        probes.column[p] = windows->text + given->at[p].offset;
        probes.byte[p] = vec_repeat(given->at[p].byte);
        probes.mask[p] = vec_repeat(given->at[p].mask);
    }

    size_t base = windows->from, last_batch = windows->until - PM_BATCH;
    for (; base < last_batch; base += PM_BATCH) {
        pm_prefetch_ahead(windows->text + base);
        uint64_t starts = probe_batch(&probes, base, !total);
        if (total)
            *total += (size_t)__builtin_popcountll(starts);
        else if (starts)
            return (struct pm_candidates){base, starts};
    }

    /* The last load overlaps windows that are already tested; shift those out. */
    pm_prefetch_ahead(windows->text + base);
    size_t last_vector = windows->until - WIDTH;
    uint64_t starts = base >= last_vector
                          ? vec_bits(probe_vector(&probes, last_vector)) >> (base - last_vector)
                          : probe_batch(&probes, last_batch, false) >> (base - last_batch);
    return (struct pm_candidates){base, starts};
}

#define DEFINE_SWEEPS(finder, counter, count, masked)                                              \
    TARGET static struct pm_candidates finder(const struct pm_probes *probes,                      \
                                              const struct pm_windows *windows)                    \
    {                                                                                              \
        return sweep_probes(probes, windows, count, masked, NULL);                                 \
    }                                                                                              \
    TARGET static size_t counter(const struct pm_probes *probes, const struct pm_windows *windows) \
    {                                                                                              \
        size_t total = 0;                                                                          \
        struct pm_candidates last = sweep_probes(probes, windows, count, masked, &total);          \
        return total + (size_t)__builtin_popcountll(last.starts);                                  \
    }

/* A copy of the loop for each number of probes, with and without masks. */
#define EACH_PROBE_COUNT(DO) DO(1) DO(2) DO(3) DO(4) DO(5) DO(6) DO(7) DO(8)
#define DEFINE_BOTH(count)                                                                         \
    DEFINE_SWEEPS(find_plain_##count, count_plain_##count, count, false)                           \
    DEFINE_SWEEPS(find_masked_##count, count_masked_##count, count, true)
#define LIST_BOTH(count)                                                                           \
    {{find_plain_##count, count_plain_##count}, {find_masked_##count, count_masked_##count}},

EACH_PROBE_COUNT(DEFINE_BOTH)

static struct pm_probe_kernels for_probes(const struct pm_probes *probes)
{
    static const struct pm_probe_kernels kernels[PM_MAX_PROBES][2] = {EACH_PROBE_COUNT(LIST_BOTH)};
    PM_ASSERT(probes->count >= 1 && probes->count <= PM_MAX_PROBES);
    bool masked = false;
    for (size_t p = 0; p < probes->count; p++)
        masked |= probes->at[p].mask != 0;
    return kernels[probes->count - 1][masked];
}
