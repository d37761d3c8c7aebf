/* Chooses the k-mers to look up for a pattern: a pigeonhole filter over sampled k-mers.
 *
 * Every hit has one of the pattern's pieces unchanged. The index has only every `stride`th k-mer,
 * so a piece needs a seed for each of its `stride` offsets from those.
 *
 * If pieces of DNA would be too short, half as many are cut, of which one has at most one mismatch.
 * Such a plan is inexact: each k-mer is looked up with all its one-mismatch neighbours. */
#ifndef PM_PACKED_SEED_PLAN_H
#define PM_PACKED_SEED_PLAN_H

#include "base/arena.h"
#include "packed/scheme.h"
#include "pattern/scan.h"

enum { PM_KMER_CHOICES = 3, PM_MOST_RANGES = 16 };

/* Nanoseconds, for a look-up in one segment, and for verifying a candidate. */
enum { PM_LOOK_UP_COST = 5000, PM_CANDIDATE_COST = 4000 };

struct pm_kmer {
    size_t offset;         /* from the start of the piece */
    const uint32_t *codes; /* for each letter, a bit mask of the codes it allows */
    size_t length;         /* of the prefix that is looked up; 0 if there is no such k-mer */
    size_t ranges;         /* of keys that this prefix stands for */
    double postings;       /* expected */
    bool is_inexact;
};

struct pm_seed_plan {
    struct pm_index_seed {
        struct pm_kmer kmers[PM_KMER_CHOICES]; /* from different parts of the piece, best first */
        size_t before, after;                  /* how far a hit may reach from the piece's start */
    } * seeds;
    size_t count;
    double cost;           /* INFINITY if the pattern has no pieces */
    bool needs_whole_rows; /* its hits depend on the ends of the row */
    bool is_inexact;       /* it would miss a mismatch that is a multi-byte character */
};

struct pm_index_size {
    uint64_t kmers;
    size_t segments;
    bool may_be_inexact;
};

/* `scan` must be a scan of the pattern; it gives the options and the context. */
pm_status pm_plan_seeds(struct pm_arena *arena, const struct pm_scheme *scheme,
                        struct pm_index_size size, pm_bytes pattern, const pm_scan *scan,
                        struct pm_seed_plan *plan);

/* The lowest and highest key of one of a k-mer's ranges. */
void pm_kmer_range(const struct pm_scheme *scheme, const struct pm_kmer *kmer, size_t index,
                   uint32_t *lowest, uint32_t *highest);

#endif
