/* The vector filter for motifs. It judges letters by their low five bits, which is exact for A to Z
 * in either case, and otherwise lets more pass. Whatever passes must be verified. */
#ifndef PM_MOTIF_SIEVE_H
#define PM_MOTIF_SIEVE_H

#include "motif/motif.h"
#include "vector/kernels.h"

/* The part of a typical text that has each value of those bits. */
struct pm_shares {
    double of[32];
};

struct pm_shares pm_shares_of(enum pm_text_kind kind);

/* How selective a set is, in bits. */
double pm_information(const struct pm_shares *shares, const struct pm_letter_set *set);

struct pm_sieve {
    const struct pm_kernels *kernels;
    struct pm_class_filter filter; /* without groups, every window passes */
    size_t probes;
    size_t first, reach; /* the probes lie in `reach` bytes from this position of the segment */
    size_t lead;         /* window w puts the segment's start at w - lead, even outside the text */
};

/* For a segment within the motif's mismatches. `cost` is that of a candidate, in nanoseconds. */
pm_status pm_sieve_for_mismatches(struct pm_arena *arena, const struct pm_motif *motif,
                                  const struct pm_segment *segment, double cost,
                                  struct pm_sieve *sieve);

/* For edits: of one more piece than there are edits, one is untouched. Builds no filter unless that
 * is cheaper than spending `cost_per_letter` on all of the text. */
pm_status pm_sieve_for_pieces(struct pm_arena *arena, const struct pm_motif *motif,
                              const struct pm_segment *segment, double cost_per_letter,
                              struct pm_sieve *sieve);

void pm_sieve_explain(const struct pm_sieve *sieve, struct pm_line *line);

struct pm_sieve_scan {
    size_t next; /* the first window that is neither judged nor a candidate */
    struct pm_candidates candidates;
};

/* The bytes of scratch that a scan needs for blocks that hang off the text; a multiple of 8. */
static inline size_t pm_sieve_scratch(const struct pm_sieve *sieve)
{
    return sieve->reach / 8 * 8 + 8 + PM_BLOCK;
}

/* Moves on to the next block that has candidates, or to `limit`. */
void pm_sieve_refill(const struct pm_sieve *sieve, struct pm_sieve_scan *scan, uint8_t *scratch,
                     const struct pm_subject *subject, size_t limit);

/* Gives the next window below `limit` that passes, if there is one. */
static inline bool pm_sieve_next(const struct pm_sieve *sieve, struct pm_sieve_scan *scan,
                                 uint8_t *scratch, const struct pm_subject *subject, size_t limit,
                                 size_t *window)
{
    if (!scan->candidates.starts)
        pm_sieve_refill(sieve, scan, scratch, subject, limit);
    if (!scan->candidates.starts)
        return false;
    *window = scan->candidates.base + pm_lowest_bit(scan->candidates.starts);
    scan->candidates.starts &= scan->candidates.starts - 1;
    return true;
}

/* Gives up the windows before `window`. */
static inline void pm_sieve_skip(struct pm_sieve_scan *scan, size_t window)
{
    scan->candidates.starts &= ~pm_low_bits(pm_less(window, scan->candidates.base));
    scan->next = pm_max(scan->next, window);
}

/* Window starts to a slice. */
static inline size_t pm_sieve_slice(const struct pm_sieve *sieve)
{
    return pm_slice_for(4 + sieve->probes / 8);
}

#endif
