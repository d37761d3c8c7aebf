/* What each of our tables provides: a source of rows. cursor.c makes a virtual table of it. */
#ifndef PM_VTAB_SOURCE_H
#define PM_VTAB_SOURCE_H

#include "base/map.h"
#include "vtab/keys.h"
#include "vtab/list.h"

struct pm_cursor;
struct pm_table;

struct pm_source {
    const char *(*name)(const struct pm_table *); /* for messages; unset in a kind's `search` */
    size_t cursor_size;
    int (*open)(struct pm_cursor *);   /* optional: prepares a cleared cursor */
    void (*close)(struct pm_cursor *); /* optional; also follows a failed `open` */

    /* Both set the cursor's `rowid` and return SQLITE_ROW, or return SQLITE_DONE or a failure. */
    int (*start)(struct pm_cursor *, const struct pm_call *);
    int (*advance)(struct pm_cursor *);

    /* Gives any column but the arguments and the rowid. */
    int (*column)(struct pm_cursor *, sqlite3_context *, int column);

    /* Optional: a number that changes whenever the same call might give other rows. */
    int (*changes)(struct pm_cursor *, uint64_t *changes);

    /* With `changes`: returns SQLITE_ROW if the row at `rowid` still exists, else SQLITE_DONE. */
    int (*find_row)(struct pm_cursor *);
};

/* The first member of each kind of table. */
struct pm_table {
    sqlite3_vtab base;
    struct pm_connection *connection;
    const struct pm_signature *signature;
    const struct pm_source *source;
    struct pm_handle *newest;         /* opened, but not yet used; see cursor.c */
    struct pm_map checked_statements; /* by address; see argument_check.h */
};

/* An argument kept past xFilter, so that its hidden column can be read back. */
struct pm_kept_value {
    int type;
    union pm_number number;
    struct pm_buffer bytes;
    const void *bound; /* where the bytes lie if they are a bound BLOB, which cannot change */
    uint64_t version;  /* rises whenever the value changes */
};

/* The time that a source takes, by which rerun.c decides. All are rough nanoseconds. */
struct pm_effort {
    uint64_t spent;       /* on finding rows, in all calls with these arguments */
    uint64_t whole;       /* of one call without keys, if keys have spared some of it */
    bool is_direct;       /* keys lead straight to the rows, as an index does */
    bool is_unrepeatable; /* the rows are gone once read */
};

/* The first member of each kind of cursor. */
struct pm_cursor {
    struct pm_table *table;
    struct pm_plan plan;
    int64_t rowid;     /* as users see it; else the row's number in its call */
    uint64_t hit_hash; /* tells apart the rows of a call that share a rowid */
    bool holds_arguments;
    struct pm_kept_value arguments[PM_MOST_ARGUMENTS];
    struct pm_list list; /* the first argument's values, if the plan takes a list */
    size_t listed;       /* the item of `list` that gave the present row */
    struct pm_effort effort;
};

static inline const pm_host *pm_cursor_host(const struct pm_cursor *cursor)
{
    return &cursor->table->connection->host;
}

/* Copies the arguments, unless the cursor already has them. A call without rows need not. */
pm_status pm_cursor_keep(struct pm_cursor *cursor, const struct pm_call *call);

/* The argument that gave the present row. */
struct pm_value pm_cursor_argument(const struct pm_cursor *cursor, size_t argument);

/* Turns a status into the result of `start` or `advance`. Messages begin with `name`. */
static inline int pm_cursor_outcome(struct pm_cursor *cursor, const char *name, pm_status status,
                                    const pm_error *error)
{
    return status == PM_OK     ? SQLITE_ROW
           : status == PM_DONE ? SQLITE_DONE
                               : pm_table_outcome(&cursor->table->base, name, status, error);
}

#endif
