/* The lines of BED and GFF, and their columns. */
#ifndef PM_IO_COLUMNS_H
#define PM_IO_COLUMNS_H

#include "io/feature.h"

/* The columns of a line that are yet to be taken. */
struct pm_columns {
    pm_bytes rest;
    bool has_tabs; /* between them; otherwise any white space separates them */
};

/* `fewest` is how many columns the format has at least. A line with fewer tabs is split at spaces.
 */
struct pm_columns pm_columns_of(pm_bytes line, size_t fewest);

/* Takes the next column, without any quotes that R or a spreadsheet has put around it. */
pm_bytes pm_take_column(struct pm_columns *columns);

/* Whether a line is a comment, an empty row, or one of a genome browser's settings. */
bool pm_is_featureless(pm_bytes line);

/* Gives the next line that should have a feature, as UTF-8. Skips the sequences of a GFF3 file. */
pm_status pm_next_feature_line(struct pm_feature_draft *draft, pm_bytes *line, pm_error *error);

/* Reads a position. `role` names it in the error. */
pm_status pm_read_position(pm_bytes column, const char *role, int64_t *position, pm_error *error);

/* Makes an attribute of a column that the format does not know. `number` counts from 1. */
pm_status pm_add_column(struct pm_feature_draft *draft, size_t number, pm_bytes column);

/* A column in which a full stop means that there is no value. */
static inline pm_bytes pm_unless_stop(pm_bytes column)
{
    return pm_is_text(column, ".") ? (pm_bytes){0} : column;
}

bool pm_is_bed_line(pm_bytes line);
bool pm_is_gff_line(pm_bytes line);

#endif
