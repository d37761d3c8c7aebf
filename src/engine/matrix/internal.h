/* What the files of the matrix engine share. */
#ifndef PM_MATRIX_INTERNAL_H
#define PM_MATRIX_INTERNAL_H

#include "engine/matrix/matrix.h"

enum { PM_UNITS_IN_BIT = 1000, PM_INFINITE_DEFICIT = 1 << 24 };

/* ---- p_values.c ---- */

/* Sets `weights->bound` from the option `p` or `score`. */
pm_status pm_set_bound(struct pm_weights *weights, const struct pm_options *options,
                       const pm_host *host);

/* The p-value of a hit. `table` is a cache for this matrix, and starts out empty. */
pm_status pm_p_value(const struct pm_weights *weights, size_t deficit, struct pm_buffer *table,
                     double *p);

/* ---- lines.c: the text of matrices, as lines and their fields ---- */

void pm_matrix_lines_skip(struct pm_matrix_lines *lines);

/* A copy of `lines`, moved to the next line that is neither blank nor a comment. */
struct pm_matrix_lines pm_matrix_lines_peek(const struct pm_matrix_lines *lines);

/* Whether the line's leading tab is an empty cell above the next row's name, and not an indent. */
bool pm_matrix_lines_have_tab_corner(const struct pm_matrix_lines *lines);

/* Appends the present line to `kept`, and moves on. */
pm_status pm_matrix_lines_use(struct pm_matrix_lines *lines);

/* These remove the first name or field from `text` and give it; it is empty if there is none. White
 * space separates names, and the punctuation of tables also separates fields. */
pm_bytes pm_take_name(pm_bytes *text);
pm_bytes pm_take_matrix_field(pm_bytes *text);
pm_bytes pm_take_field_with_commas(pm_bytes *text);

static inline bool pm_has_fields(pm_bytes line)
{
    return pm_take_matrix_field(&line).size > 0;
}

static inline uint8_t pm_first_byte(pm_bytes text)
{
    return text.size ? *(const uint8_t *)text.data : 0;
}

/* ---- headings.c: the line above a matrix's numbers that names their columns ---- */

struct pm_heading {
    size_t columns;        /* that it names; 0 if there is no heading */
    bool has_corner;       /* an extra first cell, above the names of the rows */
    bool has_empty_corner; /* as in a data frame, whose rows keep their numbers if trimmed */
    bool names_bases; /* so rows are positions; otherwise the names say nothing of the numbers */
    uint8_t bases[4]; /* if it names bases: the base of each column */
};

enum { PM_NO_BASE = 4 };

/* 0 to 3 for A, C, G and T or U; otherwise PM_NO_BASE. */
uint8_t pm_base_named(pm_bytes field);

/* The digits that end a name such as V12 or pos_3, or all of a whole number; otherwise empty. */
pm_bytes pm_serial_number_of(pm_bytes field);

/* Reads a line that names the four bases, with a word at most on either side. */
struct pm_heading pm_heading_of_bases(pm_bytes line);

/* Reads the present line as a heading that names the bases, numbers the columns or spells their
 * consensus, as R and pandas do. */
struct pm_heading pm_heading_at(const struct pm_matrix_lines *lines);

/* ---- rows.c: a table's numbers as written, before its orientation is known ---- */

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
    uint8_t base;          /* that its label names, or PM_NO_BASE */
    bool fits_as_position; /* it is four probabilities after their consensus, as in ENCODE */
};

struct pm_matrix_rows {
    struct pm_matrix_row at[PM_WIDEST_MATRIX + 1];
    size_t count, labelled, fitting;          /* all rows; labelled; fit as positions */
    bool has_consensus_column;                /* after the numbers, as in TRANSFAC */
    double cells[6 * (PM_WIDEST_MATRIX + 1)]; /* a position may have two serial numbers too */
    size_t cell_count;
};

#define PM_LARGEST_COUNT 1e15
#define PM_PROBABILITY_SLACK 0.1 /* by which those of a position may miss a total of 1 */

bool pm_is_table_row(pm_bytes line);

/* Whether numbers follow a first field that may be anything: a row's name, or a spoilt number. */
bool pm_resembles_table_row(pm_bytes line);

/* Reads from the present line on, which must be or resemble a row. `rows` starts out cleared. */
pm_status pm_matrix_rows_read(struct pm_matrix_lines *lines, const struct pm_table_hints *hints,
                              struct pm_matrix_rows *rows, pm_error *error);

/* Whether the rows' letters seem to be a consensus, rather than the bases that the rows count. */
static inline bool pm_rows_spell_consensus(const struct pm_matrix_rows *rows)
{
    return rows->fitting > 1 && 2 * rows->fitting > rows->count;
}

pm_status pm_refuse_matrix_width(size_t line, pm_error *error);

/* ---- table.c: a table's numbers as counts by position ---- */

/* Reads from the present line on, which is a row. Probabilities become counts. The width is 0 if
 * the rows name the four bases and have no numbers. */
pm_status pm_table_read(struct pm_matrix_lines *lines, const struct pm_table_hints *hints,
                        struct pm_counts_by_position *counts, pm_error *error);

#endif
