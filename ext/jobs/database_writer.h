/* Writes the database of an index, whole or not at all. */
#ifndef PM_EXT_JOBS_DATABASE_WRITER_H
#define PM_EXT_JOBS_DATABASE_WRITER_H

#include "jobs/database.h"

struct pm_database_writer {
    struct pm_database database; /* whose totals grow with each sequence */
    struct pm_buffer path;
    struct pm_buffer draft; /* the hidden name of a new file, until that is finished */
    sqlite3_stmt *insert, *insert_circle;
};

/* Begins a transaction that replaces any earlier index in the file, and keeps its other tables. The
 * path may start with ~/. Close the writer whatever the outcome. */
pm_status pm_database_create(struct pm_database_writer *writer, const struct pm_connection *owner,
                             const char *path, enum pm_residues residues, pm_error *error);

pm_status pm_database_add(struct pm_database_writer *writer, pm_bytes id, pm_bytes seq,
                          bool is_circular, pm_error *error);
pm_status pm_database_finish(struct pm_database_writer *writer, pm_error *error);

/* What is not finished is rolled back. The totals stay. */
void pm_database_writer_close(struct pm_database_writer *writer);

#endif
