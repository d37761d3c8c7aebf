/* The numbers of a matrix as they are written, before it is known which way round they lie. */
#ifndef PM_MATRIX_ROWS_H
#define PM_MATRIX_ROWS_H

#include "base/message.h"
#include "engine/matrix/headings.h"

enum { PM_WIDEST_MATRIX = 100 };

/* What the lines above a table say of it. */
struct pm_table_hints {
    /* A title only settles what the numbers leave open. */
    enum { PM_UNTITLED, PM_JASPAR_TITLE, PM_HOMER_TITLE, PM_MEME_TITLE } title;
    struct pm_heading heading;
    double width, sites; /* 0 if they are not stated */
};

struct pm_matrix_row {
    size_t line;
    const double *cells;
    size_t size;
    bool is_labelled;      /* it starts with a letter */
    uint8_t base;          /* which that names, or PM_NO_BASE */
    bool fits_as_position; /* it is four probabilities after their consensus, as in ENCODE */
};

struct pm_matrix_rows {
    struct pm_matrix_row at[PM_WIDEST_MATRIX + 1];
    size_t count, labelled, fitting;          /* all rows, and those with each of the two flags */
    bool has_consensus_column;                /* after the numbers, as in TRANSFAC */
    double cells[6 * (PM_WIDEST_MATRIX + 1)]; /* a position may have two serial numbers too */
    size_t cell_count;
};

#define PM_LARGEST_COUNT 1e15
#define PM_PROBABILITY_SLACK 0.1 /* by which those of a position may miss a total of 1 */

bool pm_is_table_row(pm_bytes line);

/* Whether numbers follow a first field that may be anything: a row's name, or a spoilt number. */
bool pm_resembles_table_row(pm_bytes line);

/* Reads from the present line on, which must be one of those two. `rows` starts as zeros. */
pm_status pm_matrix_rows_read(struct pm_matrix_lines *lines, const struct pm_table_hints *hints,
                              struct pm_matrix_rows *rows, pm_error *error);

/* Whether the rows' letters seem to be a consensus, rather than the bases that the rows count. */
static inline bool pm_rows_spell_consensus(const struct pm_matrix_rows *rows)
{
    return rows->fitting > 1 && 2 * rows->fitting > rows->count;
}

pm_status pm_refuse_matrix_width(size_t line, pm_error *error);

#endif
