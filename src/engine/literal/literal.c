/* Exact search in three stages. The sampler skips text that a long pattern cannot be in, the vector
 * filter finds candidate windows in the rest, and each candidate is verified.
 *
 * In repeats nearly every window is a candidate. Verification is therefore charged against the
 * progress made, and when it runs too far into debt, Two-Way takes over for a stretch. That keeps
 * the worst case linear. */
#include "engine/literal/internal.h"
#include "pattern/fast_paths.h"

enum {
    CREDIT_PER_START = 4, /* bytes that may be verified for each window passed */
    CANDIDATE_COST = 8,   /* a candidate's fixed cost, in bytes verified */
    SPARE_CREDIT = 512,
    SHORTEST_STRETCH = 8192, /* of Two-Way */
    NEAR_MISS = 16,          /* bytes that agree too well to be chance */
};

struct filter {
    struct pm_probe_kernels run;
    struct pm_probes probes;
};

struct literal {
    struct pm_matcher matcher;
    const struct pm_kernels *kernels;
    struct pm_needle needle;
    struct filter filter;
    bool probes_suffice, sharpens;
    struct pm_sampler sampler;
    struct pm_two_way two_way;
};

struct literal_scan {
    size_t next;                     /* the first window that is not yet filtered */
    struct pm_candidates candidates; /* still to be verified */
    size_t debt, debt_at;            /* bytes verified beyond the credit, as of which window */
    size_t two_way_until;            /* the end of Two-Way's stretch; 0 outside one */
    size_t known;                    /* Two-Way's memory */
    const struct filter *filter;     /* the pattern's, or `sharpened` */
    struct filter sharpened;
};

static void literal_rewind(const struct pm_matcher *matcher, void *state)
{
    struct literal_scan *scan = state;
    scan->next = scan->debt = scan->debt_at = scan->two_way_until = 0;
    scan->candidates.starts = 0;
    scan->filter = &((const struct literal *)matcher)->filter;
}

/* In a repeat, a near miss is followed by many that fail at the same place. Probe there too. */
PM_NOINLINE void sharpen_probes(const struct literal *literal, struct literal_scan *scan,
                                size_t offset)
{
    struct pm_probes *probes = &scan->sharpened.probes;
    *probes = literal->filter.probes;
    PM_ASSERT(probes->count < PM_MAX_PROBES);
    probes->at[probes->count++] = pm_probe_at(&literal->needle, offset);
    scan->sharpened.run = literal->kernels->for_probes(probes);
    scan->filter = &scan->sharpened;
}

static inline bool verify(const struct literal *literal, struct literal_scan *scan,
                          const uint8_t *text, size_t start)
{
    size_t size = literal->needle.size;
    size_t agreed = pm_needle_mismatch(&literal->needle, text + start, 0);
    size_t credit = CREDIT_PER_START * (start - scan->debt_at);
    scan->debt = pm_sub_sat(scan->debt, credit) + agreed + CANDIDATE_COST;
    scan->debt_at = start;

    bool in_debt = scan->debt > 2 * size + SPARE_CREDIT;
    bool near_miss = agreed >= NEAR_MISS && agreed < size && literal->sharpens;
    if (in_debt || near_miss) {
        scan->candidates.starts = 0;
        scan->next = start + 1;
        if (near_miss)
            sharpen_probes(literal, scan, agreed);
        if (in_debt) {
            scan->two_way_until = start + 4 * size + SHORTEST_STRETCH;
            scan->known = 0;
        }
    }
    return agreed == size;
}

/* Runs Two-Way until it has `wanted` hits, reaches `limit` or may hand back to the filter.
 * Returns the number of hits and the start of the last. */
PM_NOINLINE size_t run_two_way(const struct literal *literal, struct literal_scan *scan,
                               const uint8_t *text, size_t limit, size_t wanted, size_t *last)
{
    size_t start = scan->next, known = scan->known, hits = 0;
    while (start < limit && hits < wanted) {
        if (start >= scan->two_way_until && known == 0) {
            scan->two_way_until = 0;
            break;
        }
        *last = start;
        hits += pm_two_way_step(&literal->two_way, &literal->needle, text, &start, &known);
    }
    scan->next = start;
    scan->known = known;
    return hits;
}

/* Moves on to the next batch that has candidates, or to `limit`. */
PM_ALWAYS_INLINE void find_candidates(const struct literal *literal, struct literal_scan *scan,
                                      const struct pm_subject *subject, size_t limit)
{
    struct pm_windows windows = {subject->bytes, subject->size, scan->next, limit};
    const struct pm_sampler *sampler = &literal->sampler;
    if (subject->size <= sampler->longest_text) {
        windows.from = scan->next = pm_sampler_skip(sampler, subject->bytes, scan->next, limit);
        if (windows.from >= limit)
            return;
        windows.until = pm_min(windows.from + sampler->stride, limit);
    }
    scan->candidates = scan->filter->run.find(&scan->filter->probes, &windows);
    scan->next = pm_min(scan->candidates.base + PM_BATCH, windows.until);
}

/* Finds up to `wanted` hits in the chunk. Returns their number and the start of the last. */
PM_ALWAYS_INLINE size_t search(const struct literal *literal, struct literal_scan *scan,
                               const struct pm_subject *subject, size_t wanted, size_t *last)
{
    size_t limit = pm_start_limit(subject, literal->needle.size);
    size_t hits = 0;
    while (hits < wanted) {
        if (scan->candidates.starts) {
            *last = scan->candidates.base + pm_lowest_bit(scan->candidates.starts);
            scan->candidates.starts &= scan->candidates.starts - 1;
            hits += literal->probes_suffice || verify(literal, scan, subject->bytes, *last);
        } else if (scan->next >= limit) {
            break;
        } else if (scan->two_way_until) {
            hits += run_two_way(literal, scan, subject->bytes, limit, wanted - hits, last);
        } else {
            find_candidates(literal, scan, subject, limit);
        }
    }
    return hits;
}

static pm_status literal_next(const struct pm_matcher *matcher, void *state,
                              struct pm_subject *subject, struct pm_span *hit)
{
    const struct literal *literal = (const struct literal *)matcher;
    size_t start = 0;
    if (!search(literal, state, subject, 1, &start))
        return PM_DONE;
    *hit = (struct pm_span){start, start + literal->needle.size, .distance = 0};
    return PM_OK;
}

PM_NOINLINE size_t count_verified(const struct literal *literal, struct literal_scan *scan,
                                  const struct pm_subject *subject)
{
    size_t last;
    return search(literal, scan, subject, SIZE_MAX, &last);
}

static size_t literal_count(const struct pm_matcher *matcher, void *state,
                            const struct pm_subject *subject, size_t from)
{
    const struct literal *literal = (const struct literal *)matcher;
    const struct filter *filter = &literal->filter;
    struct literal_scan *scan = state;
    struct pm_windows windows = {subject->bytes, subject->size, from,
                                 pm_start_limit(subject, literal->needle.size)};
    if (from >= windows.until)
        return 0;
    if (literal->probes_suffice)
        return filter->run.count(&filter->probes, &windows);
    if (from > 0)
        return count_verified(literal, scan, subject);

    /* Most rows are one chunk without a candidate, and then this is all that runs for them. */
    struct pm_candidates first = {0};
    bool takes_samples = subject->size <= literal->sampler.longest_text;
    if (!takes_samples) {
        first = filter->run.find(&filter->probes, &windows);
        if (!first.starts && subject->chunk_end == subject->size)
            return 0;
    }
    literal_rewind(matcher, scan);
    if (takes_samples) {
        find_candidates(literal, scan, subject, windows.until);
        if (!scan->candidates.starts && scan->next >= windows.until)
            return 0;
    } else {
        scan->candidates = first;
        scan->next = pm_min(first.base + PM_BATCH, windows.until);
    }
    return count_verified(literal, scan, subject);
}

static void literal_explain(const struct pm_matcher *matcher, struct pm_line *line)
{
    const struct literal *literal = (const struct literal *)matcher;
    if (literal->sampler.stride)
        pm_line_add(line, "a sample every %zu bytes%s, then ", literal->sampler.stride,
                    literal->sampler.longest_text < SIZE_MAX ? " in short texts" : "");
    pm_line_add(line, "vector filter on %zu byte%s", literal->filter.probes.count,
                pm_plural(literal->filter.probes.count));
    if (!literal->probes_suffice)
        pm_line_add(line, ", Two-Way in repeats");
}

static const struct pm_method literal_method = {.rewind = literal_rewind,
                                                .next = literal_next,
                                                .count = literal_count,
                                                .explain = literal_explain};

pm_status pm_literal_compile(struct pm_arena *arena, pm_bytes letters, const uint8_t *fold,
                             const struct pm_matcher **matcher)
{
    struct literal *literal = PM_NEW(arena, struct literal, 1);
    uint8_t *bytes = pm_arena_copy(arena, letters.data, letters.size);
    if (!literal || !bytes)
        return PM_NO_MEMORY;
    for (size_t i = 0; fold && i < letters.size; i++)
        bytes[i] = fold[bytes[i]];
    literal->kernels = arena->host->kernels;
    literal->needle = (struct pm_needle){bytes, letters.size, fold};
    literal->filter.probes = pm_probes_choose(&literal->needle);
    literal->filter.run = literal->kernels->for_probes(&literal->filter.probes);
    literal->probes_suffice = pm_probes_suffice(&literal->filter.probes, &literal->needle);
    literal->two_way = pm_two_way_plan(&literal->needle);
    literal->sharpens = pm_is_enabled(arena->host, PM_FILTER_NEAR_MISSES);
    literal->matcher =
        (struct pm_matcher){&literal_method, sizeof(struct literal_scan), pm_chunk_size_for(4),
                            .cost = 0.005 * (double)literal->filter.probes.count};
    *matcher = &literal->matcher;
    return pm_sampler_build(arena, &literal->needle, literal->filter.probes.count,
                            &literal->sampler);
}
