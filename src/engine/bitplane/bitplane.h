/* The sieve finds any number of DNA patterns in a long text, in memory or packed in a store.
 *
 * It holds the text as bit planes (simd/planes.h), so that one instruction judges a letter of a
 * pattern at hundreds of places, and all patterns and both strands share the planes.
 *
 *   Once                                      For each batch of starts
 *   target.c   a pattern on one strand        load.c     from the text to two bits a letter
 *   gates.c    where it need be judged        tile.c     from those to planes
 *   trial.c    by which of its letters        sift.c     from planes to the pivots that pass
 *   routes.c   which gates pay                window.c   from those to hits, without gaps
 *   plan.c     the tests, in groups           verify.c   and with them
 *                                             sieve.c    batches in order, on one thread or more
 *
 * A scan makes its own sieve, when search/strategy.c finds a text worth it. */
#ifndef PM_BITPLANE_BITPLANE_H
#define PM_BITPLANE_BITPLANE_H

#include "pattern/motif.h"
#include "simd/planes.h"

/* ---- target.c: A pattern of DNA on one strand, as the sieve seeks it. */

enum { PM_ANY_BASE = (1 << PM_BASE_COUNT) - 1, PM_LETTERS_PER_WORD = 32 };

struct pm_target {
    const uint8_t *bases; /* by position: a bit for each base that the letter stands for */
    uint32_t length, exact_head, exact_tail;
    uint32_t errors, gaps;
    bool by_starts; /* its pivot is a hit's start, and not its end */
    size_t variant; /* given back with its hits */

    /* Without gaps: its letters, in words that lie over the text's codes. */
    const struct pm_target_word {
        uint64_t by_high_bit[2]; /* of a code; then its low bit picks one of the letter's two */
        uint64_t exact;          /* the lower of the two, where no error is allowed */
    } * words;

    /* With gaps: takes the pivots that pass, and gives hits. */
    const struct pm_matcher *verifier;
    void *state;          /* the verifier's */
    uint64_t text_number; /* for which that is ready */
    size_t row;           /* of that text */
    uint32_t slack;       /* the pivots that a candidate stands for, beyond its own */
};

/* Reads a pattern that compiles with these options. The caller adds the variant. */
pm_status pm_target_read(struct pm_arena *arena, pm_bytes letters, const struct pm_options *options,
                         bool minus, struct pm_target *target);

/* The memory that a target will take, roughly. */
size_t pm_target_bytes(size_t length, struct pm_budget budget);

enum { PM_LARGEST_BATCH = 1 << 21 }; /* starts that are searched in one go */

struct pm_bitplane;

/* Hits that tie come in the order in which this writes the targets. */
typedef pm_status pm_target_reader(const void *owner, struct pm_arena *, struct pm_target *);

/* What a sieve is made of. */
struct pm_bitplane_recipe {
    size_t count; /* of targets */
    pm_target_reader *read;
    const void *owner;
    const struct pm_options *options;
    double site_cost; /* of gathering a site of a gate, in nanoseconds */
    size_t largest_batch;
};

pm_status pm_bitplane_new(const pm_host *host, const struct pm_bitplane_recipe *recipe,
                          struct pm_bitplane **sieve);

/* For a text whose letters are at hand as codes. */
struct pm_cost pm_bitplane_cost(const struct pm_bitplane *sieve);

/* These work as their pm_scan namesakes. The subject's `bytes` or its `store` has all of the text,
 * and no other thread reads either between calls. */
void pm_bitplane_start(struct pm_bitplane *sieve);
pm_status pm_bitplane_next(struct pm_bitplane *sieve, struct pm_subject *subject,
                           struct pm_span *hit);
void pm_bitplane_stop(struct pm_bitplane *sieve);
void pm_bitplane_free(struct pm_bitplane *sieve);

#endif
