/* The prefilter kernel: tests letters of 64 windows against sets, by byte shuffles where the CPU
 * has them. Included by all.h. */

/* Without vec_lookup, each probe is a loop and their number is not a constant. */
#if defined(HAS_LOOKUP)
#define PROBES_UNROLLED UNROLLED
typedef uint8_t vec_bytes __attribute__((vector_size(WIDTH))); /* on which + adds lane by lane */
#else
#define PROBES_UNROLLED
#endif

/* The top bit of each lane says whether it is in the probe's set. */
TARGET PM_ALWAYS_INLINE vec in_class(const struct pm_class_probe *probe, vec lanes, bool coarse)
{
#if defined(HAS_LOOKUP)
    if (coarse)
        return vec_lookup(probe->table, lanes);
    lanes &= vec_repeat(0x1f);
    return (vec)((vec_bytes)lanes + (vec_bytes)vec_lookup(probe->table, lanes));
#else
    (void)coarse;
    lanes &= vec_repeat(0x1f);
    bool inverted = __builtin_popcount(probe->members) > 16;
    vec found = vec_repeat(0);
    for (uint32_t rest = inverted ? ~probe->members : probe->members; rest; rest &= rest - 1)
        found |= vec_equal(lanes, vec_repeat((uint8_t)pm_lowest_bit(rest)));
    return inverted ? ~found : found;
#endif
}

TARGET PM_ALWAYS_INLINE vec count_hits(vec counts, vec hits, bool coarse)
{
#if defined(HAS_LOOKUP)
    if (coarse)
        return (vec)((vec_bytes)counts + (vec_bytes)hits);
#endif
    (void)coarse;
    return vec_tally(counts, hits);
}

/* Clears the top bit of each lane whose window fails a strict probe. */
TARGET PM_ALWAYS_INLINE void probe_strictly(const struct pm_class_probe *probes, size_t strict,
                                            bool coarse, const uint8_t *text,
                                            vec lanes[VECTORS_PER_BATCH])
{
    FOR_EACH_VECTOR (v) {
        PROBES_UNROLLED
        for (size_t p = 0; p < strict; p++)
            lanes[v] &= in_class(&probes[p], vec_load(text + probes[p].offset + v * WIDTH), coarse);
    }
}

/* Counts matches in `lanes`, from a value such that the last one needed sets the top bit. */
TARGET PM_ALWAYS_INLINE void probe_leniently(const struct pm_class_filter *filter,
                                             const struct pm_class_probe *probes, bool coarse,
                                             const uint8_t *text, vec lanes[VECTORS_PER_BATCH])
{
    FOR_EACH_VECTOR (v)
        lanes[v] = vec_repeat((uint8_t)(0x80 - filter->needed));
    for (size_t p = 0; p < filter->lenient; p++)
        FOR_EACH_VECTOR (v)
            lanes[v] = count_hits(
                lanes[v],
                in_class(&probes[p], vec_load(text + probes[p].offset + v * WIDTH), coarse),
                coarse);
}

/* A pm_find_classes. Pieces pass too often to branch on, so every batch is written, and kept only
 * if it has candidates. `simple` means one group of strict probes. */
TARGET PM_ALWAYS_INLINE size_t sweep_batches(const struct pm_class_filter *filter,
                                             const uint8_t *text, size_t from, size_t until,
                                             struct pm_candidate_batches *restrict found,
                                             size_t strict, bool coarse, bool simple)
{
    size_t base = from, count = found->count;
    struct pm_class_probe first[PM_MAX_STRICT]; /* a copy that can stay in registers */
    size_t copied = simple ? strict : 0;
    PROBES_UNROLLED
    for (size_t p = 0; p < copied; p++)
        first[p] = filter->probes[p];
    for (; base < until && count < PM_MAX_BATCHES; base += PM_BATCH, text += PM_BATCH) {
        pm_prefetch_ahead(text);
        vec passed[VECTORS_PER_BATCH], lanes[VECTORS_PER_BATCH];
        FOR_EACH_VECTOR (v)
            passed[v] = vec_repeat(0xff);
        if (!simple && filter->lenient)
            probe_leniently(filter, filter->probes + strict, coarse, text, passed);
        probe_strictly(simple ? first : filter->probes, strict, coarse, text, passed);
        for (size_t group = 1; !simple && group < filter->groups; group++) {
            FOR_EACH_VECTOR (v)
                lanes[v] = vec_repeat(0xff);
            const struct pm_class_probe *probes =
                filter->probes + group * (strict + filter->lenient);
            if (strict == 0)
                probe_leniently(filter, probes, coarse, text, lanes);
            probe_strictly(probes, strict, coarse, text, lanes);
            FOR_EACH_VECTOR (v)
                passed[v] |= lanes[v];
        }
        vec_mask flags[VECTORS_PER_BATCH];
        FOR_EACH_VECTOR (v)
            flags[v] = vec_flags(passed[v]);
        uint64_t starts = batch_bits(flags, simple || filter->groups == 1);
        found->at[count] = (struct pm_candidates){base, starts};
        count += starts != 0;
    }
    found->count = count;
    return base;
}

#define DEFINE_CLASS_SWEEP(name, strict, coarse)                                                   \
    TARGET static size_t name(const struct pm_class_filter *filter, const uint8_t *text,           \
                              size_t from, size_t until, struct pm_candidate_batches *found)       \
    {                                                                                              \
        return filter->groups == 1 && !filter->lenient                                             \
                   ? sweep_batches(filter, text, from, until, found, strict, coarse, true)         \
                   : sweep_batches(filter, text, from, until, found, strict, coarse, false);       \
    }

/* A copy of the loop for each number of strict probes, fine and coarse. */
#define EACH_STRICT_COUNT(DO) DO(0) DO(1) DO(2) DO(3) DO(4) DO(5) DO(6) DO(7) DO(8) DO(9) DO(10)
#define DEFINE_FINE_AND_COARSE(strict)                                                             \
    DEFINE_CLASS_SWEEP(fine_##strict, strict, false)                                               \
    DEFINE_CLASS_SWEEP(coarse_##strict, strict, true)
#define LIST_FINE_AND_COARSE(strict) {fine_##strict, coarse_##strict},

#if defined(HAS_LOOKUP)
EACH_STRICT_COUNT(DEFINE_FINE_AND_COARSE)
#else
static size_t find_any_classes(const struct pm_class_filter *filter, const uint8_t *text,
                               size_t from, size_t until, struct pm_candidate_batches *found)
{
    return sweep_batches(filter, text, from, until, found, filter->strict, false, false);
}
#endif

static pm_find_classes *for_classes(const struct pm_class_filter *filter)
{
    PM_ASSERT(filter->strict <= PM_MAX_STRICT);
#if defined(HAS_LOOKUP)
    static pm_find_classes *const kernels[PM_MAX_STRICT + 1][2] = {
        EACH_STRICT_COUNT(LIST_FINE_AND_COARSE)};
    return kernels[filter->strict][filter->coarse];
#else
    return find_any_classes;
#endif
}
