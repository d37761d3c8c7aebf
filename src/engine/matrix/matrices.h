/* The joint matcher of `matrix`, for one or for a set. */
#ifndef PM_MATRIX_MATRICES_H
#define PM_MATRIX_MATRICES_H

#include "engine/matrix/weights.h"
#include "pattern/matcher.h"

/* Sets the bounds of the weights, which must last as long as the arena. */
pm_status pm_matrices_compile(struct pm_arena *arena, struct pm_weights *members, size_t count,
                              const struct pm_options *options, const struct pm_matcher **matcher);

#endif
