/* Reads the matrices of a collection, one after another, in any of the usual formats. */
#ifndef PM_MATRIX_FORMATS_H
#define PM_MATRIX_FORMATS_H

#include "engine/matrix/table.h"

#define PM_MATRIX_FORMATS "JASPAR, MEME, TRANSFAC, HOMER, CIS-BP or ENCODE"

struct pm_matrix {
    pm_bytes id, name; /* within the text; empty if it has none */
    struct pm_counts_by_position counts;
};

struct pm_matrix_reader {
    struct pm_matrix_lines lines;
    bool is_report;    /* of MEME, which has prose and other tables between the matrices */
    bool has_text;     /* so far: lines that are not blank */
    bool shows_format; /* so far: a line that only files of matrices have, as '>' and ID are not */
    bool is_in_entry;  /* rather than between two */
};

void pm_matrix_reader_begin(struct pm_matrix_reader *reader, pm_bytes text);

/* Gives the next matrix, or PM_DONE. An entry without numbers is passed over. After a failure,
 * `matrix` has the names of the entry at fault. `text` is optional, and gets the lines that make
 * the matrix a pattern. */
pm_status pm_matrix_next(struct pm_matrix_reader *reader, struct pm_matrix *matrix,
                         struct pm_buffer *text, pm_error *error);

/* Reads a pattern, which must be just one. */
pm_status pm_matrix_read(pm_bytes pattern, struct pm_matrix *matrix, pm_error *error);

#endif
