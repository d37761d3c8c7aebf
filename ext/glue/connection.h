/* What all files of the SQL layer share: SQLite's interface and the state kept per connection. */
#ifndef PM_EXT_GLUE_CONNECTION_H
#define PM_EXT_GLUE_CONNECTION_H

#include "base/buffer.h"
#include "base/names.h"
#include "glue/watcher.h"

#include <sqlite3ext.h>
SQLITE_EXTENSION_INIT3

/* The user data of every function and table. */
struct pm_connection {
    sqlite3 *db;
    pm_host host; /* SQLite's allocator and this connection's interrupt flag */
    struct pm_cache *cache;
    struct pm_shared *stored_tables; /* a list */
    struct pm_buffer pipes;          /* the claims of pm_claim_pipe */
    int references;                  /* one per registered name and stored table */
    struct pm_watcher *watcher;      /* or NULL */

    /* Of pm_tally */
    struct pm_names tallied;  /* a tally's name, a NUL, and a copy of the value */
    struct pm_buffer tallies; /* sqlite3_int64: how often each of those came */
    int tallying_calls;       /* in the statements that are running */

    /* Of pm_output */
    struct pm_output *output;     /* the files of this transaction, or NULL */
    int savepoints_before_output; /* how many of the open ones are older than that */
    bool can_undo_statement;      /* the running one has a savepoint of its own */
};

/* Returns from the calling function unless `call` gives SQLITE_OK. */
#define PM_SQL_TRY(call)                                                                           \
    do {                                                                                           \
        int tried_rc = (call);                                                                     \
        if (tried_rc != SQLITE_OK)                                                                 \
            return tried_rc;                                                                       \
    } while (0)

/* Must come before any call of SQLite. `api` is what the entry point was given. */
void pm_adopt_api(const sqlite3_api_routines *api);

/* Copies `host`, and gives the copy SQLite's services. The caller gets one reference. */
int pm_connection_new(sqlite3 *db, const pm_host *host, struct pm_connection **connection);

/* Whether a statement that writes is running. */
bool pm_connection_is_writing(const struct pm_connection *connection);

/* Fails unless the connection's SQL has been allowed to write files. */
pm_status pm_check_may_write_files(const struct pm_connection *connection, pm_error *error);

/* The status for the result code of a statement that we ran on `db`; PM_OK for a row too. */
pm_status pm_sql_status(sqlite3 *db, int rc, pm_error *error);

/* Tells of a result that is right, but probably not what the user meant to ask for. The arguments
 * are as for printf, and SQLite keeps about 200 bytes. */
#define PM_WARN(...) sqlite3_log(SQLITE_WARNING, PM_WARNING_PREFIX __VA_ARGS__)

/* Takes a pm_connection; typed to serve as a destructor. */
void pm_connection_release(void *connection);

#endif
