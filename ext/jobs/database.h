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

enum { PM_DATABASE_FORMAT = 1 };

/* What a sequence's letters are. */
enum pm_residues { PM_NUCLEOTIDES, PM_AMINO_ACIDS, PM_RESIDUES_COUNT };

/* The word of `algo` for them. */
static inline const char *pm_residues_word(enum pm_residues residues)
{
    return residues == PM_NUCLEOTIDES ? "dna" : "protein";
}

struct pm_database {
    struct pm_watcher watcher; /* of `db`; it passes all on to the owner */
    const struct pm_connection *owner;
    sqlite3 *db; /* NULL while it is closed */
    struct pm_shown_path name;
    uint64_t size; /* of the file, if it is being read */

    /* As pm_about and pm_circles say. */
    enum pm_residues residues;
    sqlite3_int64 sequences, letters, circles;
};

/* Gives PM_DONE if the file is no SQLite database at all. Close it whatever the outcome. */
pm_status pm_database_open(struct pm_database *database, const struct pm_connection *owner,
                           const char *path, pm_error *error);

/* Others' statements must be finalised first. */
void pm_database_close(struct pm_database *database);

/* As pm_sql_status, with the file's name before an error. */
pm_status pm_database_status(const struct pm_database *database, int rc, pm_error *error);
pm_status pm_database_run(const struct pm_database *database, const char *sql, pm_error *error);

/* ---- The steps of pm_database_open, for the writer ---- */

struct pm_database pm_database_named(const struct pm_connection *owner, const char *path);
int pm_database_connect(struct pm_database *database, const char *path, int more_flags);

/* Reads the totals. PM_DONE if no index has been written here. */
pm_status pm_database_read_about(struct pm_database *database, pm_error *error);

#endif
