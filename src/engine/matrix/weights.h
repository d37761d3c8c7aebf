/* A matrix as scores, with its threshold.
 *
 * Scores are whole thousandths of a bit, so sums are exact. They are kept as losses: a base's is
 * what it scores less than the best base at its position, and a window's is the sum of its
 * bases'. */
#ifndef PM_MATRIX_WEIGHTS_H
#define PM_MATRIX_WEIGHTS_H

#include "base/arena.h"
#include "base/buffer.h"
#include "pattern/options.h"

enum { PM_UNITS_IN_BIT = 1000, PM_INFINITE_LOSS = 1 << 24 };

struct pm_weights {
    size_t width;
    uint32_t (*losses)[4];  /* by position, of A, C, G and T */
    int32_t highest;        /* score */
    uint32_t greatest_loss; /* that is finite */
    uint32_t bound;         /* a hit's loss is below it */
    double background[4];
};

/* Leaves `bound` at 0. */
pm_status pm_weights_read(struct pm_arena *arena, pm_bytes pattern,
                          const struct pm_scoring *scoring, struct pm_weights *weights,
                          pm_error *error);

#endif
