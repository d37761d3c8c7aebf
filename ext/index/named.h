/* A pm_index table that a scalar function is given by its name. */
#ifndef PM_EXT_INDEX_NAMED_H
#define PM_EXT_INDEX_NAMED_H

#include "index/blocks.h"
#include "index/ids.h"
#include "vtab/listing.h"

struct pm_named_index {
    sqlite3_stmt *listing;           /* stands at its first row, and so holds the table */
    struct pm_stored_cursor *cursor; /* of that; NULL if the table has no rows */
    struct pm_block_reader reader;
    struct pm_remembered_id ids[PM_REMEMBERED_IDS];
};

/* `name` may start with a schema and a dot. Gives a result code; `error` words SQLITE_ERROR. */
int pm_named_index_open(struct pm_connection *connection, const char *name,
                        struct pm_named_index **index, pm_error *error);

/* Takes a pm_named_index or NULL; typed to serve as a destructor of auxdata. */
void pm_named_index_close(void *index);

#endif
