/* Reads matrices in the formats of JASPAR, MEME, TRANSFAC and HOMER, one after another. */
#ifndef PM_MATRIX_FORMATS_H
#define PM_MATRIX_FORMATS_H

#include "matrix/table.h"

struct pm_matrix {
    pm_bytes id, name; /* within the text; empty if it has none */
    struct pm_counts_by_position counts;
};

struct pm_matrix_reader {
    struct pm_matrix_lines lines;
    bool is_report; /* of MEME, which has prose and other tables between the matrices */
};

void pm_matrix_reader_begin(struct pm_matrix_reader *reader, pm_bytes text);

/* Gives the next matrix, or PM_DONE. `text` is optional, and gets the lines that make it a
 * pattern. */
pm_status pm_matrix_next(struct pm_matrix_reader *reader, struct pm_matrix *matrix,
                         struct pm_buffer *text, pm_error *error);

/* Reads a pattern, which must be just one. */
pm_status pm_matrix_read(pm_bytes pattern, struct pm_matrix *matrix, pm_error *error);

#endif
