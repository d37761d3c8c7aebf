/* The numbers of a matrix, with a row for each base or for each position. */
#ifndef PM_MATRIX_TABLE_H
#define PM_MATRIX_TABLE_H

#include "engine/matrix/rows.h"

struct pm_counts_by_position {
    size_t width;
    double at[PM_WIDEST_MATRIX][4]; /* of A, C, G and T */
};

/* Reads from the present line on, which is a row. Probabilities become counts. The width is 0 if
 * the rows name the four bases and have no numbers. */
pm_status pm_table_read(struct pm_matrix_lines *lines, const struct pm_table_hints *hints,
                        struct pm_counts_by_position *counts, pm_error *error);

#endif
