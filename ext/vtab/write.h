/* INSERT, UPDATE and DELETE, in terms of the rowids that users see. */
#ifndef PM_VTAB_WRITE_H
#define PM_VTAB_WRITE_H

#include "vtab/shadow.h"

/* What a kind's `write` is to do to one row. */
struct pm_write {
    enum { PM_INSERT, PM_UPDATE, PM_DELETE } action;
    int64_t old;    /* the row to update or delete, which may be gone already */
    bool has_rowid; /* an INSERT without one gets a new one */
    int64_t rowid;
    bool replaces; /* OR REPLACE: overwrite a row that has `rowid` */
    sqlite3_value **columns;
    bool only_moves; /* the values in `columns` are not meant for this row */
};

/* The value to store in a column, or NULL if an UPDATE leaves it as it is. */
static inline sqlite3_value *pm_written(const struct pm_write *write, int column)
{
    sqlite3_value *value = write->columns[column];
    return write->only_moves || sqlite3_value_nochange(value) ? NULL : value;
}

/* Refuses values in the columns from `first` below `until`, which only searches fill. */
int pm_refuse_computed(struct pm_shadow *table, const struct pm_write *write, int first, int until);

int pm_refuse_taken_rowid(struct pm_shadow *table, int64_t rowid);

/* Fails if an earlier write has failed half-way. */
int pm_refuse_broken(struct pm_shadow *table);

int pm_stored_sync(sqlite3_vtab *table);

/* xFilter and xRowid take part, as they precede the writes of an UPDATE or a DELETE. */
int pm_stored_filter(sqlite3_vtab_cursor *handle, int plan_number, const char *plan_text, int argc,
                     sqlite3_value **argv);
int pm_stored_rowid(sqlite3_vtab_cursor *handle, sqlite3_int64 *rowid);
int pm_stored_update(sqlite3_vtab *table, int argc, sqlite3_value **argv, sqlite3_int64 *inserted);

#endif
