/* The numbers of a matrix, with a row for each base or for each position. */
#ifndef PM_MATRIX_TABLE_H
#define PM_MATRIX_TABLE_H

#include "base/message.h"
#include "matrix/lines.h"

enum { PM_WIDEST_MATRIX = 100 };

struct pm_counts_by_position {
    size_t width;
    double at[PM_WIDEST_MATRIX][4]; /* of A, C, G and T */
};

/* What the lines above a table say of it. */
struct pm_table_hints {
    /* A title only settles what the numbers leave open. */
    enum { PM_UNTITLED, PM_JASPAR_TITLE, PM_HOMER_TITLE, PM_MEME_TITLE } title;
    bool has_heading;    /* which names the bases, so rows are positions */
    bool is_numbered;    /* with that: it has a word for the positions first */
    uint8_t columns[4];  /* with that: the base of each */
    double width, sites; /* 0 if they are not stated */
};

/* Whether a line names the four bases, with a word at most on either side. If so it is noted. */
bool pm_read_heading(pm_bytes line, struct pm_table_hints *hints);

bool pm_is_table_row(pm_bytes line);

/* Reads from the present line on. Probabilities become counts. */
pm_status pm_table_read(struct pm_matrix_lines *lines, const struct pm_table_hints *hints,
                        struct pm_counts_by_position *counts, pm_error *error);

#endif
