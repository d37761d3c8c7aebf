/* The bit-plane engine finds any number of DNA patterns in a long text, in memory or in a store.
 *
 * It transposes the text into bit planes (simd/planes.h), so that one instruction compares a letter
 * of a pattern with hundreds of positions, and counts the errors in bit-sliced counters. That is a
 * filter, and what passes is verified. All patterns and both strands share the planes.
 *
 *   Once                                    For each batch of starts
 *   target.c  a pattern on one strand       load.c       packs the text at two bits a letter
 *   seeds.c   where its filter runs         transpose.c  turns the packed text into planes
 *   probes.c  which letters it compares     filter.c     runs the filters
 *   plan.c    all filters, grouped by seed  verify.c     turns candidates into hits
 *
 * bitplane.c runs the batches. A scan builds its own engine if search/strategy.c says it pays. */
#ifndef PM_BITPLANE_BITPLANE_H
#define PM_BITPLANE_BITPLANE_H

#include "pattern/motif.h"
#include "simd/planes.h"

enum { PM_ANY_BASE = (1 << PM_BASE_COUNT) - 1, PM_LETTERS_PER_WORD = 32 };

/* A target is one DNA pattern on one strand, with its budget. */
struct pm_target {
    const uint8_t *bases; /* by position: a bit for each base that the letter stands for */
    uint32_t length, exact_head, exact_tail;
    uint32_t errors, gaps;
    bool by_starts; /* its endpoint (edit/internal.h) is a hit's start */
    size_t variant; /* given back with its hits */

    /* Without gaps: two bits for each letter, to line up with the packed text. */
    const struct pm_target_word {
        uint64_t by_high_bit[2]; /* [h]: whether the letter accepts bases 2h and 2h + 1 */
        uint64_t exact;          /* the lower bit is set where no error is allowed */
    } * words;

    /* With gaps: an edit matcher, which turns candidate endpoints into hits. */
    const struct pm_matcher *verifier;
    void *state;          /* the verifier's */
    uint64_t text_number; /* the text for which `state` was last rewound */
    size_t row;           /* and the row of that text */
    uint32_t slack;       /* a candidate also covers this many later endpoints */
};

/* Reads a pattern that compiles with these options. The caller adds the variant. */
pm_status pm_target_read(struct pm_arena *arena, pm_bytes letters, const struct pm_options *options,
                         bool minus, struct pm_target *target);

/* The memory that a target will take, roughly. */
size_t pm_target_bytes(size_t length, struct pm_budget budget);

enum { PM_LARGEST_BATCH = 1 << 21 }; /* starts that are searched in one go */

struct pm_bitplane;

/* Writes all targets. Hits with the same start and end come in the order of their targets. */
typedef pm_status pm_target_reader(const void *owner, struct pm_arena *, struct pm_target *);

struct pm_bitplane_recipe {
    size_t count; /* of targets */
    pm_target_reader *read;
    const void *owner;
    const struct pm_options *options;
    double gather_cost; /* of gathering one occurrence of a seed, in nanoseconds */
    size_t largest_batch;
};

pm_status pm_bitplane_new(const pm_host *host, const struct pm_bitplane_recipe *recipe,
                          struct pm_bitplane **engine);

/* For a text that is already packed at two bits a letter. */
struct pm_cost pm_bitplane_cost(const struct pm_bitplane *engine);

/* These work as their pm_scan namesakes. The subject's `bytes` or its `store` has all of the text,
 * and no other thread reads either between calls. */
void pm_bitplane_start(struct pm_bitplane *engine);
pm_status pm_bitplane_next(struct pm_bitplane *engine, struct pm_subject *subject,
                           struct pm_span *hit);
void pm_bitplane_stop(struct pm_bitplane *engine);
void pm_bitplane_free(struct pm_bitplane *engine);

#endif
