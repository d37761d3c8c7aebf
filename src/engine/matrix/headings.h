/* The line above a matrix's numbers that names their columns. */
#ifndef PM_MATRIX_HEADINGS_H
#define PM_MATRIX_HEADINGS_H

#include "engine/matrix/lines.h"

struct pm_heading {
    size_t columns;        /* that it names; 0 if there is no heading */
    bool has_corner;       /* a cell before those, which stands above the names of the rows */
    bool has_empty_corner; /* as in a data frame, whose rows keep their numbers if trimmed */
    bool names_bases; /* so rows are positions; otherwise the names say nothing of the numbers */
    uint8_t bases[4]; /* with that: the base of each column */
};

enum { PM_NO_BASE = 4 };

/* 0 to 3 for A, C, G and T or U; otherwise PM_NO_BASE. */
uint8_t pm_base_named(pm_bytes field);

/* The digits that end a name such as V12 or pos_3, or all of a whole number. Empty for any other
 * field. */
pm_bytes pm_serial_number_of(pm_bytes field);

/* Reads a line that names the four bases, with a word at most on either side. */
struct pm_heading pm_heading_of_bases(pm_bytes line);

/* Reads the present line as that, or as one that numbers the columns or spells their consensus, as
 * R and pandas do. */
struct pm_heading pm_heading_at(const struct pm_matrix_lines *lines);

#endif
