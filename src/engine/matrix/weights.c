/* Turns a matrix's counts into log-odds scores, with a pseudocount and a background. */
#include "base/spaces.h"
#include "engine/matrix/internal.h"

#include <math.h>

enum { LONGEST_TEXT = 1 << 20, LOWEST_SCORE = -100 }; /* bytes; bits */

/* Without a pseudocount, a base that was never seen scores minus infinity. */
static pm_status weigh_position(const double counts[4], double pseudo, size_t position,
                                struct pm_weights *weights, pm_error *error)
{
    double total = counts[0] + counts[1] + counts[2] + counts[3] + pseudo, scores[4],
           best = -INFINITY;
    if (total == 0)
        return PM_FAIL(error, "position %zu of the matrix has no counts; give 'pseudo=' above 0",
                       position + 1);
    for (size_t base = 0; base < 4; base++) {
        /* Its own statement, so that no fused multiply-add changes the last bit. */
        double added = pseudo * weights->background[base];
        double bits = log2((counts[base] + added) / total / weights->background[base]);
        if (bits < LOWEST_SCORE && counts[base] + added > 0)
            return PM_REFUSE(
                error,
                "position %zu of the matrix scores below the limit of %d bits; raise 'pseudo='",
                position + 1, LOWEST_SCORE);
        scores[base] = round(bits * PM_UNITS_IN_BIT);
        best = fmax(best, scores[base]);
    }
    uint32_t greatest = 0;
    for (size_t base = 0; base < 4; base++) {
        uint32_t deficit = weights->deficits[position][base] =
            (uint32_t)fmin(best - scores[base], PM_INFINITE_DEFICIT);
        greatest = deficit > greatest && deficit < PM_INFINITE_DEFICIT ? deficit : greatest;
    }
    weights->highest += (int32_t)best;
    weights->max_deficit += greatest;
    return PM_OK;
}

pm_status pm_weights_read(struct pm_arena *arena, pm_bytes pattern,
                          const struct pm_scoring *scoring, struct pm_weights *weights,
                          pm_error *error)
{
    if (pattern.size > LONGEST_TEXT)
        return PM_REFUSE(error,
                         "the matrix has %zu bytes and the limit is %d; take a collection apart "
                         "with pm_matrices",
                         pattern.size, LONGEST_TEXT);
    struct pm_matrix matrix;
    PM_TRY(pm_make_spaces_plain(arena, &pattern));
    PM_TRY(pm_matrix_read(pattern, &matrix, error));
    double strong = scoring->gc / 200, weak = (100 - scoring->gc) / 200;
    *weights = (struct pm_weights){
        .width = matrix.counts.width,
        .deficits = pm_arena_allocate(arena, matrix.counts.width, sizeof *weights->deficits),
        .background = {weak, strong, strong, weak}};
    if (!weights->deficits)
        return PM_NO_MEMORY;
    for (size_t position = 0; position < weights->width; position++)
        PM_TRY(
            weigh_position(matrix.counts.at[position], scoring->pseudo, position, weights, error));
    return PM_OK;
}
