/* The index's small shadow tables, and its statements. Nothing that is read is trusted. */
#ifndef PM_EXT_INDEX_STATE_H
#define PM_EXT_INDEX_STATE_H

#include "index/index.h"

int pm_state_load(struct pm_index_table *table, struct pm_index_state *state);

/* Stores the counters. `saved` has those that are stored now, or is NULL if they are unknown. */
int pm_counters_save(struct pm_index_table *table, const struct pm_index_counters *counters,
                     const struct pm_index_counters *saved);

/* A statement with whole numbers bound to its first parameters. */
int pm_index_bind(struct pm_index_table *table, enum pm_index_statement index,
                  const uint64_t *numbers, int count, sqlite3_stmt **statement);

/* Run such a statement to its end, or to its first row, after which it must be reset. */
int pm_index_run(struct pm_index_table *table, enum pm_index_statement index,
                 const uint64_t *numbers, int count);
int pm_index_query(struct pm_index_table *table, enum pm_index_statement index, uint64_t number,
                   sqlite3_stmt **row);

/* Runs a statement that takes one number and always gives one. */
int pm_index_ask(struct pm_index_table *table, enum pm_index_statement index, uint64_t number,
                 uint64_t *answer);

int pm_index_write_blob(struct pm_index_table *table, enum pm_index_statement index, uint64_t id,
                        pm_bytes bytes);

/* Reads and validates the statement's current row. */
int pm_row_of(struct pm_index_table *table, sqlite3_stmt *statement, struct pm_stored_row *row);

/* Gives SQLITE_ROW, SQLITE_DONE or a failure. */
int pm_find_row(struct pm_index_table *table, int64_t rowid, struct pm_stored_row *row);

/* Goes through the rows by rowid, with no statement open between them. */
struct pm_row_walk {
    int64_t next, last;
    bool is_over;
};

#define PM_ALL_ROWS ((struct pm_row_walk){INT64_MIN, INT64_MAX, false})

/* Gives SQLITE_ROW, SQLITE_DONE or a failure. */
int pm_walk_rows(struct pm_index_table *table, struct pm_row_walk *walk, struct pm_stored_row *row);

static inline void pm_walk_past(struct pm_row_walk *walk, int64_t rowid)
{
    walk->is_over = rowid >= walk->last;
    walk->next = walk->is_over ? rowid : rowid + 1;
}

#endif
