/* The vector filter for motifs, edits and regular expressions. Its probes test letters against sets
 * by their low five bits, which is exact for A to Z in either case, and otherwise lets more pass.
 * Whatever passes must be verified. */
#ifndef PM_PATTERN_PREFILTER_H
#define PM_PATTERN_PREFILTER_H

#include "pattern/motif.h"
#include "simd/kernels.h"

struct pm_prefilter {
    pm_find_classes *find;
    struct pm_class_filter filter;
    size_t probes;       /* in all; without any, every window passes */
    size_t first, reach; /* the probes lie in `reach` bytes from this position of the factor */
    size_t lead;         /* window w puts the factor's start at w - lead, even outside the text */
    size_t copied;       /* windows that are filtered at a time where they hang off the text */
    double cost;         /* of a window, in nanoseconds, with the verifying of those that pass */
};

void pm_prefilter_explain(const struct pm_prefilter *prefilter, struct pm_line *line);

struct pm_prefilter_scan {
    size_t next;                     /* the first window that is not yet filtered */
    size_t taken;                    /* of the batches */
    struct pm_candidates candidates; /* what is left of the batch last taken */
    struct pm_candidate_batches batches;
};

static inline void pm_prefilter_rewind(struct pm_prefilter_scan *scan)
{
    scan->next = scan->taken = scan->batches.count = 0;
    scan->candidates.starts = 0;
}

enum { PM_WINDOWS_PER_COPY = 3 * PM_BATCH }; /* for any filter but that of edits */

/* The bytes of scratch that a scan needs for batches that hang off the text; a multiple of 8. */
static inline size_t pm_prefilter_scratch(const struct pm_prefilter *prefilter)
{
    return prefilter->reach / 8 * 8 + 8 + prefilter->copied + PM_BATCH;
}

/* Filters more windows below `limit`, and replaces the batches with those that have candidates. */
void pm_prefilter_refill(const struct pm_prefilter *prefilter, struct pm_prefilter_scan *scan,
                         uint8_t *scratch, const struct pm_subject *subject, size_t limit);

/* Gives the next window below `limit` that passes, if there is one. */
static inline bool pm_prefilter_next(const struct pm_prefilter *prefilter,
                                     struct pm_prefilter_scan *scan, uint8_t *scratch,
                                     const struct pm_subject *subject, size_t limit, size_t *window)
{
    while (!scan->candidates.starts) {
        if (scan->taken < scan->batches.count)
            scan->candidates = scan->batches.at[scan->taken++];
        else if (scan->next < limit)
            pm_prefilter_refill(prefilter, scan, scratch, subject, limit);
        else
            return false;
    }
    *window = scan->candidates.base + pm_lowest_bit(scan->candidates.starts);
    scan->candidates.starts &= scan->candidates.starts - 1;
    return true;
}

/* Allows the prefilter to leave out the windows before `window`. */
static inline void pm_prefilter_skip(struct pm_prefilter_scan *scan, size_t window)
{
    scan->next = pm_max(scan->next, window);
}

static inline size_t pm_prefilter_chunk_size(const struct pm_prefilter *prefilter)
{
    return pm_chunk_size_for(4 + prefilter->probes / 8);
}

/* For a factor within the motif's mismatches. Verifying a candidate takes `cost` nanoseconds. */
pm_status pm_prefilter_for_mismatches(struct pm_arena *arena, const struct pm_motif *motif,
                                      const struct pm_factor *factor, double cost,
                                      struct pm_prefilter *prefilter);

/* For edits. It is the cheapest of a pigeonhole filter, with a group of probes for each piece; Wu
 * and Manber's automaton; and no probes, with `cost_per_letter` spent on the whole text. Window w
 * passes if a hit may have the factor's start at w - gaps, give or take the gaps. */
pm_status pm_prefilter_for_edits(struct pm_arena *arena, const struct pm_motif *motif,
                                 const struct pm_factor *factor, double cost_per_letter,
                                 struct pm_prefilter *prefilter);

#endif
