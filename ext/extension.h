/* What all files of the SQL layer share: SQLite's interface and the state kept per connection. */
#ifndef PM_EXT_EXTENSION_H
#define PM_EXT_EXTENSION_H

#include "base/buffer.h"

#include <sqlite3ext.h>
SQLITE_EXTENSION_INIT3

/* The user data of every function and table. */
struct pm_connection {
    sqlite3 *db;
    pm_host host; /* SQLite's allocator and this connection's interrupt flag */
    struct pm_cache *cache;
    struct pm_shared *stored_tables; /* a list */
    struct pm_buffer pipes;          /* that pm_fastx has begun to read */
    int references;                  /* one per registered name */
};

/* Returns from the calling function unless `call` gives SQLITE_OK. */
#define PM_SQL_TRY(call)                                                                           \
    do {                                                                                           \
        int tried_rc = (call);                                                                     \
        if (tried_rc != SQLITE_OK)                                                                 \
            return tried_rc;                                                                       \
    } while (0)

typedef void pm_sql_function(sqlite3_context *context, int argc, sqlite3_value **argv);

pm_sql_function pm_sql_find, pm_sql_count, pm_sql_explain, pm_sql_revcomp, pm_sql_scan_order,
    pm_sql_ngrams_step;
void pm_sql_ngrams_final(sqlite3_context *context);

extern const sqlite3_module *const pm_patterns_module, *const pm_index_module;

#endif
