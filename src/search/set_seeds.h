/* A hash table of seeds, and the pass that finds them in a text.
 *
 * A seed is `stride` overlapping k-mers of a piece, so that the text need be hashed only at every
 * `stride`th position. A bitmap turns most positions away before the table is touched. */
#ifndef PM_SEARCH_SET_SEEDS_H
#define PM_SEARCH_SET_SEEDS_H

#include "search/set.h"

enum { PM_LONGEST_KMER = 16, PM_SEEDS_IN_CACHE = 1 << 15 };

struct pm_seed {
    uint32_t variant;
    uint16_t offset; /* of the k-mer in it */
    uint16_t check;  /* more bits of the hash */
};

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
};

/* Fills a table whose first five fields are set. A literal for which it would get more than `crowd`
 * seeds in a bucket is left out, and its offset appended to `refused`. */
pm_status pm_seeds_build(pm_set *set, struct pm_seed_table *table, size_t crowd,
                         struct pm_buffer *refused);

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
    uint8_t letters[PM_SAMPLED_AT_A_TIME + 2 * PM_LONGEST_KMER];
    uint16_t passed[PM_SAMPLED_AT_A_TIME];
    uint64_t hashes[PM_SAMPLED_AT_A_TIME]; /* of each */
    size_t count;
};

/* Samples the text from `from` on, below `until`, and returns where to go on. */
size_t pm_seeds_sample(const pm_set *set, const struct pm_seed_table *table, const uint8_t *text,
                       size_t from, size_t until, struct pm_seed_samples *samples);

/* Called when the k-mer at `offset` of a variant may be at `position` of the text. */
typedef pm_status pm_seed_visitor(void *context, size_t variant, size_t position, size_t offset);

/* Visits every seed that starts at `from` or later, and all of whose k-mers start below `until`. */
PM_ALWAYS_INLINE pm_status pm_seeds_find(const pm_set *set, const struct pm_seed_table *table,
                                         struct pm_subject *subject, size_t from, size_t until,
                                         struct pm_seed_samples *samples, pm_seed_visitor *visit,
                                         void *context)
{
    enum { WORK_PER_SEED = 32 };
    until = pm_min(until, pm_sub_sat(subject->size + 1, table->kmer));
    for (size_t next; from < until; from = next) {
        next = pm_seeds_sample(set, table, subject->bytes, from, until, samples);
        for (size_t i = 0; i < samples->count; i++) {
            uint64_t hash = samples->hashes[i];
            const uint32_t *bucket = &table->buckets[hash >> table->bucket_shift];
            for (const struct pm_seed *seed = table->seeds + bucket[0],
                                      *end = table->seeds + bucket[1];
                 seed < end; seed++)
                if (seed->check == pm_kmer_check(hash))
                    PM_TRY(visit(context, seed->variant, from + samples->passed[i], seed->offset));
            PM_TRY(pm_meter_spend(&subject->meter, WORK_PER_SEED * (bucket[1] - bucket[0])));
        }
        PM_TRY(pm_meter_spend(&subject->meter, next - from));
    }
    return PM_OK;
}

#endif
