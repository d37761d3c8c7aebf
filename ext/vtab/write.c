/* xUpdate for stored tables. SQLite first collects the true rowids of all rows to be written, and
 * then writes them one by one. So a search's true rowids must be mapped back to stored rows, and a
 * row may have been moved or replaced by the time its turn comes. */
#include "vtab/write.h"
#include "vtab/cursor.h"

/* In a table's `moves`. */
enum { HAS_LEFT = 1, HAS_ARRIVED = 2 };

int pm_stored_filter(sqlite3_vtab_cursor *handle, int plan_number, const char *plan_text, int argc,
                     sqlite3_value **argv)
{
    struct pm_shared *shared = ((struct pm_shadow *)handle->pVtab)->shared;
    if (shared->cursors == 0)
        pm_map_clear(&shared->found);
    if (shared->moves.count > 0)
        pm_map_clear(&shared->moves);
    return pm_table_filter(handle, plan_number, plan_text, argc, argv);
}

int pm_stored_rowid(sqlite3_vtab_cursor *handle, sqlite3_int64 *rowid)
{
    struct pm_shadow *table = (struct pm_shadow *)handle->pVtab;
    const struct pm_cursor *cursor = pm_cursor_behind(handle);
    PM_SQL_TRY(pm_table_rowid(handle, rowid));
    if (!table->is_in_transaction || !cursor->plan.is_call)
        return SQLITE_OK;
    return pm_result_code(
        pm_map_put(&table->shared->found, (uint64_t)*rowid, (uint64_t)cursor->rowid));
}

int pm_refuse_computed(struct pm_shadow *table, const struct pm_write *write, int first, int until)
{
    const struct pm_signature *signature = &table->kind->signature;
    int second = signature->fetched_column ? signature->fetched_column : 1;
    for (int column = first; column < until; column++)
        if (sqlite3_value_type(write->columns[column]) != SQLITE_NULL)
            return pm_shadow_error(table, SQLITE_ERROR,
                                   "only %s and %s can be written; name those columns",
                                   signature->columns[0].name, signature->columns[second].name);
    return SQLITE_OK;
}

int pm_refuse_taken_rowid(struct pm_shadow *table, int64_t rowid)
{
    return pm_shadow_error(table, SQLITE_CONSTRAINT,
                           "UNIQUE constraint failed: rowid %lld is taken", (sqlite3_int64)rowid);
}

int pm_refuse_broken(struct pm_shadow *table)
{
    if (table->shared->is_broken && !table->shared->is_busy)
        return pm_shadow_error(table, SQLITE_ERROR, "an earlier write failed half-way; roll back");
    return SQLITE_OK;
}

/* The new rowid may come under any of its three names. UPDATE ... FROM passes the old rowid under
 * the other two. */
static int read_new_rowid(struct pm_shadow *table, struct pm_write *write)
{
    write->has_rowid = write->action == PM_UPDATE;
    write->rowid = write->old;
    for (int name = 0; name < PM_ROWID_NAMES; name++) {
        sqlite3_value *value = pm_written(write, table->kind->signature.column_count + name);
        int64_t rowid;
        if (!value || (write->action == PM_INSERT && sqlite3_value_type(value) == SQLITE_NULL))
            continue;
        if (!pm_value_is_rowid(value, &rowid))
            return pm_shadow_error(table, SQLITE_MISMATCH, "a rowid must be a whole number");
        if (!write->has_rowid || rowid != write->old)
            write->rowid = rowid;
        write->has_rowid = true;
    }
    return SQLITE_OK;
}

static uint64_t moves_at(const struct pm_shared *shared, int64_t rowid)
{
    const uint64_t *moves = pm_map_find(&shared->moves, (uint64_t)rowid);
    return moves ? *moves : 0;
}

static int note_move(struct pm_shared *shared, int64_t rowid, uint64_t move)
{
    return pm_result_code(
        pm_map_put(&shared->moves, (uint64_t)rowid, moves_at(shared, rowid) | move));
}

/* If a row has replaced one that is still to be updated, it gets that row's new rowid, as in an
 * ordinary table, but keeps its values. A search gives a row once per hit, but it moves only
 * once. */
static int update_row(struct pm_shadow *table, struct pm_write *write, bool was_found)
{
    struct pm_shared *shared = table->shared;
    sqlite3_int64 unused;
    uint64_t moves = moves_at(shared, write->old);
    if (moves & HAS_LEFT)
        return SQLITE_OK;
    write->only_moves = moves & HAS_ARRIVED;
    PM_SQL_TRY(table->kind->write(table, write, &unused));
    if (write->rowid != write->old && was_found)
        PM_SQL_TRY(note_move(shared, write->old, HAS_LEFT));
    if (write->rowid != write->old && write->replaces)
        PM_SQL_TRY(note_move(shared, write->rowid, HAS_ARRIVED));
    return SQLITE_OK;
}

static int write_row(struct pm_shadow *table, int argc, sqlite3_value **argv,
                     sqlite3_int64 *inserted)
{
    struct pm_write write = {.action = PM_INSERT};
    const uint64_t *found = NULL;
    if (sqlite3_value_type(argv[0]) != SQLITE_NULL) {
        write.action = argc == 1 ? PM_DELETE : PM_UPDATE;
        write.old = sqlite3_value_int64(argv[0]);
        found = pm_map_find(&table->shared->found, (uint64_t)write.old);
        write.old = found ? (int64_t)*found : write.old;
    }
    if (write.action != PM_DELETE) {
        write.columns = argv + 2;
        write.replaces = sqlite3_vtab_on_conflict(pm_shadow_db(table)) == SQLITE_REPLACE;
        PM_SQL_TRY(read_new_rowid(table, &write));
    }
    return write.action == PM_UPDATE ? update_row(table, &write, found != NULL)
                                     : table->kind->write(table, &write, inserted);
}

int pm_stored_update(sqlite3_vtab *base, int argc, sqlite3_value **argv, sqlite3_int64 *inserted)
{
    struct pm_shadow *table = (struct pm_shadow *)base;
    struct pm_shared *shared = table->shared;
    if (shared->is_busy)
        return pm_shadow_error(table, SQLITE_LOCKED, "it is already being written");
    PM_SQL_TRY(pm_refuse_broken(table));
    sqlite3_int64 users_rowid = *inserted = sqlite3_last_insert_rowid(pm_shadow_db(table));
    shared->is_busy = true;
    int rc = write_row(table, argc, argv, inserted);
    shared->is_busy = false;
    shared->is_broken &= rc != SQLITE_OK;
    shared->changes++;
    sqlite3_set_last_insert_rowid(pm_shadow_db(table), users_rowid);
    return rc;
}

int pm_stored_sync(sqlite3_vtab *base)
{
    struct pm_shadow *table = (struct pm_shadow *)base;
    PM_SQL_TRY(pm_refuse_broken(table));
    if (!table->kind->sync)
        return SQLITE_OK;
    sqlite3_int64 users_rowid = sqlite3_last_insert_rowid(pm_shadow_db(table));
    int rc = table->kind->sync(table);
    sqlite3_set_last_insert_rowid(pm_shadow_db(table), users_rowid);
    return rc;
}
