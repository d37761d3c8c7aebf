/* A pattern of DNA on one strand, as the sieve seeks it. */
#ifndef PM_BITPLANE_TARGET_H
#define PM_BITPLANE_TARGET_H

#include "pattern/motif.h"
#include "simd/planes.h"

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

#endif
