/* The prefilter kernel for edits: Wu and Manber's automaton (CACM 35(10), 1992), with a bit for
 * each letter of the text in place of each letter of the pattern. Included by all.h.
 *
 * Each word of a vector holds 64 letters. The words overlap by the longest alignment, so no bit
 * need pass from one to the next. */

/* Marks, for each probe, which of 64 letters are not in its set. */
TARGET PM_ALWAYS_INLINE void mark_misses(const struct pm_class_filter *filter, const uint8_t *text,
                                         bool coarse, size_t word, uint64_t misses[][WORDS])
{
    vec letters[VECTORS_PER_BATCH];
    FOR_EACH_VECTOR (v)
        letters[v] = vec_load(text + v * WIDTH);
    for (size_t p = 0; p < filter->strict; p++) {
        vec_mask flags[VECTORS_PER_BATCH];
        FOR_EACH_VECTOR (v)
            flags[v] = vec_flags(in_class(&filter->probes[p], letters[v], coarse));
        misses[p][word] = ~batch_bits(flags, false);
    }
}

/* Gives a 0 for each letter with which an alignment of all rows may end. Few errors hardly ever
 * last long, so they are not followed to the end, and what is left of them passes. */
TARGET PM_ALWAYS_INLINE bits run_automaton(const struct pm_class_filter *filter,
                                           uint64_t misses[][WORDS], size_t edits)
{
    /* By the number of errors: where the rows so far cannot end, and the same one letter later. */
    bits dead[PM_MOST_FILTERED_EDITS + 1], later[PM_MOST_FILTERED_EDITS + 1], failed = ~(bits){0};
    size_t row = 0;
    UNROLLED
    for (size_t errors = 0; errors <= edits; errors++)
        dead[errors] = later[errors] = (bits){0};
    UNROLLED
    for (size_t fewest = 0; fewest <= edits; fewest++) {
        for (; row < filter->rows_within[fewest]; row++) {
            bits miss = *PARTS(misses[filter->probe_of[row]]), by_one_more = ~(bits){0};
            UNROLLED
            for (size_t errors = fewest; errors <= edits; errors++) {
                bits by_mismatch_or_insertion = later[errors] & dead[errors];
                dead[errors] = (later[errors] | miss) & by_one_more;
                later[errors] = dead[errors] + dead[errors];
                by_one_more = by_mismatch_or_insertion & later[errors];
            }
        }
        failed &= dead[fewest] << (filter->rows - row);
    }
    return failed;
}

/* A pm_find_classes. Its batches have fewer than 64 windows, and it stops exactly at `until`. */
TARGET PM_ALWAYS_INLINE size_t sweep_edits(const struct pm_class_filter *filter,
                                           const uint8_t *text, size_t from, size_t until,
                                           struct pm_candidate_batches *found, size_t edits)
{
    size_t overlap = filter->rows + edits - 1, stride = 64 - overlap, base = from;
    uint64_t misses[PM_MOST_FILTERED_ROWS][WORDS];
    for (size_t p = 0; p < filter->strict; p++)
        *PARTS(misses[p]) = ~(bits){0};
    while (base < until && found->count + WORDS <= PM_MAX_BATCHES) {
        size_t first = base, words = 0;
        pm_prefetch_ahead(text);
        for (; words < WORDS && base < until; words++, base += stride, text += stride) {
            if (filter->coarse)
                mark_misses(filter, text, true, words, misses);
            else
                mark_misses(filter, text, false, words, misses);
        }
        bits passed = ~run_automaton(filter, misses, edits) >> overlap;
        if (__builtin_expect(!any_bit(passed), 1))
            continue;
        for (size_t word = 0; word < words; word++, first += stride) {
            uint64_t starts = passed[word] & pm_low_bits(until - first);
            found->at[found->count] = (struct pm_candidates){first, starts};
            found->count += starts != 0;
        }
    }
    return pm_min(base, until);
}

/* A copy of the loop for each number of edits, so that the automaton stays in registers. */
#define EACH_EDIT_COUNT(DO) DO(1) DO(2) DO(3) DO(4) DO(5) DO(6) DO(7) DO(8)
#define DEFINE_EDIT_SWEEP(edits)                                                                   \
    TARGET static size_t within_##edits(const struct pm_class_filter *filter, const uint8_t *text, \
                                        size_t from, size_t until,                                 \
                                        struct pm_candidate_batches *found)                        \
    {                                                                                              \
        return sweep_edits(filter, text, from, until, found, edits);                               \
    }
#define LIST_EDIT_SWEEP(edits) within_##edits,

EACH_EDIT_COUNT(DEFINE_EDIT_SWEEP)

static pm_find_classes *for_edits(size_t edits)
{
    static pm_find_classes *const kernels[PM_MOST_FILTERED_EDITS] = {
        EACH_EDIT_COUNT(LIST_EDIT_SWEEP)};
    PM_ASSERT(edits >= 1 && edits <= PM_MOST_FILTERED_EDITS);
    return kernels[edits - 1];
}
