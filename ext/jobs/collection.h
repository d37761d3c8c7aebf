/* A collection is the sequences that an argument names. That is a path or a BLOB as for pm_fastx,
 * the path of an index's database, or a JSON array of paths. */
#ifndef PM_EXT_JOBS_COLLECTION_H
#define PM_EXT_JOBS_COLLECTION_H

#include "functions/file_input.h"
#include "jobs/database.h"
#include "vtab/table_function.h"

/* The first member of the cursor of a function that takes such an argument. */
struct pm_collection {
    struct pm_function_cursor function;
    struct pm_file_input input;  /* of the present file, unless it is a database */
    struct pm_database database; /* open if it is a database */
    sqlite3_stmt *listing;       /* of that database's sequences */

    struct pm_kept_value *contents; /* a BLOB that is still to be read, or NULL */
    struct pm_buffer paths;         /* each ended by NUL */
    size_t next_path;
    struct pm_kept_value path;

    /* The present sequence. The residues are told from the first letters of its file. */
    pm_record record;
    bool is_circular;
    enum pm_residues residues;
    struct pm_census {
        size_t letters, bases, non_codes;
    } census;
};

static inline struct pm_collection *pm_collection_of(struct pm_cursor *cursor)
{
    return (struct pm_collection *)cursor;
}

/* The `open` and `close` of that function. */
void pm_collection_open(struct pm_cursor *cursor);
void pm_collection_close(struct pm_cursor *cursor);

/* Lists the files of a kept argument, and fails if one is missing. None is open yet. */
pm_status pm_collection_begin(struct pm_collection *collection, struct pm_kept_value *given,
                              pm_error *error);

/* Each gives PM_DONE at its end: of the files, of the present one, and of all sequences. */
pm_status pm_next_file(struct pm_collection *collection, pm_error *error);
pm_status pm_next_in_file(struct pm_collection *collection, pm_error *error);
pm_status pm_next_sequence(struct pm_collection *collection, pm_error *error);

#endif
