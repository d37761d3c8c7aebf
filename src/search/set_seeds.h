/* A hash table of seeds (set_seeds.c), and the pass that finds them in a text (set_sampling.c).
 *
 * A seed is `stride` overlapping k-mers of a piece, so that the text need be hashed only at every
 * `stride`th position. A bitmap turns most positions away before the table is touched. */
#ifndef PM_SEARCH_SET_SEEDS_H
#define PM_SEARCH_SET_SEEDS_H

#include "search/set.h"

enum { PM_LONGEST_KMER = 16, PM_SEEDS_IN_CACHE = 1 << 15 };

struct pm_seed {
    uint32_t variant : 29; /* its offset, in fours */
    uint32_t errors : 2;   /* that its neighbours allow */
    uint32_t before : 1;   /* they lie before the k-mer */
    uint32_t offset : 13;  /* of the k-mer in the variant */
    uint32_t last : 3;     /* the index of its last neighbour; 0 if it has none */
    uint32_t check : 16;   /* its neighbours (set_neighbours.h), or else more bits of the hash */
};
_Static_assert(PM_FARTHEST_PIECE <= 1 << 13, "a seed's offset must fit");

struct pm_seed_table {
    size_t kmer, stride;
    size_t lowest_rank, highest_rank; /* of its variants */
    size_t pieces;                    /* of its variants, in all */
    size_t farthest;                  /* the largest offset of a k-mer in its variant */
    uint64_t multipliers[2];          /* shifted so far that bytes beyond the k-mer drop out */
    uint64_t blur;
    unsigned bitmap_shift, bucket_shift;
    uint64_t *bitmap;
    uint32_t *buckets; /* where each starts in `seeds`, and the end */
    struct pm_seed *seeds;
    enum { PM_NO_NEIGHBOURS, PM_BY_MISMATCHES, PM_BY_EDITS } neighbours;

    /* Under `at`, for the text's start and its end: how far from there a k-mer may start. */
    struct pm_distances {
        uint32_t *at;
        size_t count;
    } distances[2];
};

/* Fills a table whose first five fields are set. A literal for which it would get more than `crowd`
 * seeds in a bucket is left out, and its offset appended to `refused`. */
pm_status pm_seeds_build(pm_set *set, struct pm_seed_table *table, size_t crowd,
                         struct pm_buffer *refused);

/* PM_LONGEST_KMER bytes must be readable. */
PM_ALWAYS_INLINE uint64_t pm_kmer_hash(const struct pm_seed_table *table, const uint8_t *kmer,
                                       bool is_long)
{
    uint64_t hash = (pm_load64(kmer) | table->blur) * table->multipliers[0];
    return is_long ? pm_scramble(hash ^ hash >> 32) +
                         (pm_load64(kmer + 8) | table->blur) * table->multipliers[1]
                   : hash;
}

/* Under `at` this is added to a hash, so that a bucket holds only the seeds of one end. Without
 * gaps, it holds only those at one distance from it. */
static inline uint64_t pm_salt_for(const pm_set *set, uint8_t end, size_t distance)
{
    return pm_scramble(pm_scramble(2 * (pm_allows_gaps(&set->options) ? 0 : distance) + end) >> 16);
}

static inline uint16_t pm_kmer_check(uint64_t hash)
{
    return (uint16_t)(hash >> 28);
}

/* Equal letters normally hash alike because the bits in which they differ are set (`blur`). For I,
 * J and L that would erase too many bits, so the text is folded instead. */
static inline bool pm_needs_folding(const pm_set *set)
{
    return set->options.has[PM_OPTION_IL];
}

enum { PM_SAMPLED_AT_A_TIME = 2048 };

/* The positions in some of the text that passed the bitmap. */
struct pm_seed_samples {
    bool is_multibyte; /* the text has letters of several bytes, so no neighbours are tested */
    uint8_t letters[PM_SAMPLED_AT_A_TIME + 2 * PM_LONGEST_KMER];
    uint32_t passed[PM_SAMPLED_AT_A_TIME];
    uint64_t hashes[PM_SAMPLED_AT_A_TIME]; /* of each */
    size_t count;
};

/* Called when the k-mer at `offset` of a variant may be at `position` of the text. */
typedef pm_status pm_seed_visitor(void *context, size_t variant, size_t position, size_t offset);

/* Visits every seed that starts at `from` or later, and all of whose k-mers start below `until`. */
pm_status pm_seeds_find(const pm_set *set, const struct pm_seed_table *table,
                        struct pm_subject *subject, size_t from, size_t until,
                        struct pm_seed_samples *samples, pm_seed_visitor *visit, void *context);

/* The same under `at`, for the seeds of the variants whose hits are found from this end. */
pm_status pm_seeds_find_at_end(const pm_set *set, const struct pm_seed_table *table,
                               struct pm_subject *subject, uint8_t end,
                               struct pm_seed_samples *samples, pm_seed_visitor *visit,
                               void *context);

#endif
