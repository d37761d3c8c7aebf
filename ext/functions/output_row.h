/* A row that is inserted into pm_output, checked and turned into entries for its files. */
#ifndef PM_EXT_FUNCTIONS_OUTPUT_ROW_H
#define PM_EXT_FUNCTIONS_OUTPUT_ROW_H

#include "glue/values.h"
#include "io/output.h"

#define PM_OUTPUT_COLUMNS                                                                          \
    "path TEXT, name TEXT, header TEXT, seq TEXT, qual TEXT, line TEXT, "                          \
    "mate_path TEXT, mate_header TEXT, mate_seq TEXT, mate_qual TEXT"

struct pm_output_row {
    struct pm_output_entry entries[PM_MOST_ENTRIES];
    size_t count;
    struct pm_buffer paths[PM_MOST_ENTRIES], texts[PM_MOST_ENTRIES]; /* which the entries may use */
};

struct pm_output_row pm_output_row_new(const pm_host *host);

/* Gives the memory back; the row stays usable. */
void pm_output_row_free(struct pm_output_row *row);

/* Takes a value for each column. The entries last no longer than the values. */
pm_status pm_output_row_read(struct pm_output_row *row, sqlite3_value **columns, pm_error *error);

#endif
