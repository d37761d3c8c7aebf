/* What a connection knows of one stored table.
 *
 * Whenever SQLite reloads the schema it connects a new object to the table, while the old one may
 * still be in the transaction or under a cursor. So no object holds anything back from the shadow
 * tables, and what they must tell each other is kept here. */
#ifndef PM_VTAB_SHARED_H
#define PM_VTAB_SHARED_H

#include "base/map.h"
#include "glue/connection.h"

struct pm_shared {
    struct pm_shared *next; /* in the connection's list */
    size_t holders;
    char *schema, *name;
    bool is_gone;     /* dropped or rolled back, so the name is free */
    uint64_t renames; /* counts them; each invalidates the prepared statements */
    uint64_t changes; /* rises whenever anything read from the shadow tables may be out of date */
    size_t cursors;
    bool is_busy;   /* in a write, whose savepoints are not the user's */
    bool is_broken; /* a write failed half-way, so only a rollback may follow */

    /* Of write.c */
    struct pm_map found; /* from a search's true rowids to those of the stored rows */
    struct pm_map moves; /* by rowid: what the present UPDATE has done there */
};

/* Finds or makes the table's record, and holds it for the caller. */
int pm_shared_hold(struct pm_connection *connection, const char *schema, const char *name,
                   struct pm_shared **shared);
void pm_shared_release(struct pm_connection *connection, struct pm_shared *shared);

/* Lets open cursors follow the table to its new name, which comes from sqlite3_malloc. */
void pm_shared_rename(struct pm_connection *connection, struct pm_shared *shared, char *name);

#endif
