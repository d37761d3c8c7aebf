/* The database that pm_make_index writes, opened on a connection of its own. Format 1:
 *
 *   sequences   a pm_index(dna) or pm_index(protein), with rowids from 1 in the files' order
 *   pm_circles(number INTEGER PRIMARY KEY)           the rowids of the circular sequences
 *   pm_about(format, alphabet, sequences, letters)   one row
 *
 * It is not attached, since a running statement cannot do that to its own connection. */
#ifndef PM_EXT_JOBS_DATABASE_H
#define PM_EXT_JOBS_DATABASE_H

#include "base/message.h"
#include "glue/connection.h"

/* What a sequence's letters are. */
enum pm_residues { PM_BASES, PM_AMINO_ACIDS, PM_RESIDUES_COUNT };

/* The word of `algo` for them. */
static inline const char *pm_residues_word(enum pm_residues residues)
{
    return residues == PM_BASES ? "dna" : "protein";
}

struct pm_database {
    struct pm_watcher watcher; /* of `db`; it passes all on to the owner */
    const struct pm_connection *owner;
    sqlite3 *db; /* NULL while it is closed */
    struct pm_shown_path name;
    uint64_t size, size_done; /* bytes: of the file, and the part that the owner has been told of */

    /* As pm_about and pm_circles say. */
    enum pm_residues residues;
    sqlite3_int64 sequences, letters, circles;

    sqlite3_stmt *insert, *insert_circle; /* while it is being written */
    bool is_new_file;                     /* which is removed unless it is finished */
};

/* Gives PM_DONE if the file is no SQLite database at all. Close it whatever the outcome. */
pm_status pm_database_open(struct pm_database *database, const struct pm_connection *owner,
                           const char *path, pm_error *error);

/* Begins a transaction that replaces any earlier index in the file, and keeps its other tables. */
pm_status pm_database_create(struct pm_database *database, const struct pm_connection *owner,
                             const char *path, enum pm_residues residues, pm_error *error);
pm_status pm_database_add(struct pm_database *database, pm_bytes id, pm_bytes seq, bool is_circular,
                          pm_error *error);
pm_status pm_database_finish(struct pm_database *database, pm_error *error);

/* As pm_sql_status, with the file's name before an error. */
pm_status pm_database_status(const struct pm_database *database, int rc, pm_error *error);

/* Others' statements must be finalised first. What is not finished is rolled back. */
void pm_database_close(struct pm_database *database);

#endif
