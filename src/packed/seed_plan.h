/* Which k-mers to look up for a pattern.
 *
 * Every hit has one of the pattern's pieces unchanged, and whatever its position, the index has a
 * k-mer that starts in that piece's first `stride` letters, and at every `stride`th from there. So
 * each piece needs a seed for each of those alignments, and a seed may use any k-mer of its
 * alignment.
 *
 * Where such pieces of DNA would be too short, half as many are cut, and one of those has at most
 * one mismatch. Their k-mers are *loose*: each is looked up with all that differ in one letter. */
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
    const uint32_t *codes; /* that each of its letters allows, a bit each */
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
    bool is_inexact;       /* so it misses hits whose mismatch is a character of several bytes */
};

struct pm_index_size {
    uint64_t kmers;
    size_t segments;
    bool may_be_inexact;
};

/* `scan` is one of the pattern, and gives its options and its context. */
pm_status pm_plan_seeds(struct pm_arena *arena, const struct pm_scheme *scheme,
                        struct pm_index_size size, pm_bytes pattern, const pm_scan *scan,
                        struct pm_seed_plan *plan);

/* The lowest and highest key of one of a k-mer's ranges. */
void pm_kmer_range(const struct pm_scheme *scheme, const struct pm_kmer *kmer, size_t index,
                   uint32_t *lowest, uint32_t *highest);

#endif
