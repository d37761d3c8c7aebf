/* Lists a stored table. Each cursor has its own SELECT, so it sees writes as any table scan
 * does. */
#include "vtab/listing.h"

enum { FIRST_ROWID_PARAMETER = 1, LAST_ROWID_PARAMETER };

static const struct pm_source *search_of(const struct pm_cursor *cursor)
{
    return pm_shadow_of(cursor)->kind->search;
}

int pm_notice_uncommitted(struct pm_stored_cursor *cursor)
{
    struct pm_shadow *table = pm_shadow_of(&cursor->base);
    uint64_t before = cursor->fingerprint;
    PM_SQL_TRY(pm_shadow_fingerprint(table, &cursor->fingerprint));
    table->shared->changes += before && before != cursor->fingerprint;
    return SQLITE_OK;
}

static const char *stored_name(const struct pm_table *table)
{
    return ((const struct pm_shadow *)table)->shared->name;
}

static int stored_open(struct pm_cursor *base)
{
    struct pm_stored_cursor *cursor = (struct pm_stored_cursor *)base;
    struct pm_shadow *table = pm_shadow_of(base);
    table->shared->cursors++;
    cursor->wanted.host = pm_shadow_host(table);
    if (search_of(base)->open)
        PM_SQL_TRY(search_of(base)->open(base));
    int reads_uncommitted;
    PM_SQL_TRY(pm_read_pragma(pm_shadow_db(table), "PRAGMA read_uncommitted", &reads_uncommitted));
    cursor->reads_uncommitted = reads_uncommitted;
    return pm_shadow_check_format(table);
}

static void stored_close(struct pm_cursor *base)
{
    struct pm_stored_cursor *cursor = (struct pm_stored_cursor *)base;
    search_of(base)->close(base);
    sqlite3_finalize(cursor->listing);
    pm_buffer_free(&cursor->wanted);
    PM_ASSERT(pm_shadow_of(base)->shared->cursors > 0);
    pm_shadow_of(base)->shared->cursors--;
}

static int stored_changes(struct pm_cursor *base, uint64_t *changes)
{
    PM_SQL_TRY(pm_notice_changes((struct pm_stored_cursor *)base));
    *changes = pm_shadow_of(base)->shared->changes;
    return SQLITE_OK;
}

static int stored_find_row(struct pm_cursor *cursor)
{
    sqlite3_stmt *row;
    PM_SQL_TRY(pm_shadow_rows(pm_shadow_of(cursor), cursor->rowid, cursor->rowid, &row));
    int rc = pm_shadow_step(pm_shadow_of(cursor), row);
    sqlite3_reset(row);
    return rc;
}

static int bind_listing(struct pm_stored_cursor *cursor, int64_t first, int64_t last)
{
    struct pm_shadow *table = pm_shadow_of(&cursor->base);
    if (!cursor->listing || cursor->renames != table->shared->renames) {
        sqlite3_finalize(cursor->listing);
        cursor->listing = NULL;
        cursor->renames = table->shared->renames;
        PM_SQL_TRY(pm_shadow_prepare(table, PM_LIST_ROWS, &cursor->listing));
    }
    sqlite3_reset(cursor->listing);
    PM_SQL_TRY(sqlite3_bind_int64(cursor->listing, FIRST_ROWID_PARAMETER, first));
    return sqlite3_bind_int64(cursor->listing, LAST_ROWID_PARAMETER, last);
}

static int step_listing(struct pm_stored_cursor *cursor)
{
    int rc = pm_shadow_step(pm_shadow_of(&cursor->base), cursor->listing);
    if (rc == SQLITE_ROW)
        cursor->base.rowid = sqlite3_column_int64(cursor->listing, 0);
    return rc;
}

static int next_listed(struct pm_stored_cursor *cursor)
{
    if (!cursor->lists_wanted)
        return step_listing(cursor);
    size_t count;
    const int64_t *rowids = pm_rowids_of(&cursor->wanted, &count);
    int rc = SQLITE_DONE;
    for (; rc == SQLITE_DONE && cursor->wanted_taken < count; cursor->wanted_taken++) {
        PM_SQL_TRY(
            bind_listing(cursor, rowids[cursor->wanted_taken], rowids[cursor->wanted_taken]));
        rc = step_listing(cursor);
    }
    return rc;
}

static int bound_listing(struct pm_stored_cursor *cursor, const struct pm_call *call)
{
    sqlite3_value *first = pm_call_key(call, PM_ROWID_COLUMN, PM_AT_LEAST),
                  *last = pm_call_key(call, PM_ROWID_COLUMN, PM_AT_MOST);
    cursor->base.effort.is_direct = first && last;
    PM_SQL_TRY(bind_listing(cursor, INT64_MIN, INT64_MAX));
    if (first)
        PM_SQL_TRY(sqlite3_bind_value(cursor->listing, FIRST_ROWID_PARAMETER, first));
    return last ? sqlite3_bind_value(cursor->listing, LAST_ROWID_PARAMETER, last) : SQLITE_OK;
}

static int find_wanted(struct pm_stored_cursor *cursor, struct pm_wanted_key key)
{
    enum { NEXT_TO_NOTHING = 2000 }; /* nanoseconds */
    uint64_t scanning = 0;
    PM_SQL_TRY(
        pm_wanted_rowids(pm_shadow_of(&cursor->base), key, UINT64_MAX, &cursor->wanted, &scanning));
    cursor->base.effort.spent += scanning;
    cursor->base.effort.is_direct = scanning < NEXT_TO_NOTHING;
    return SQLITE_OK;
}

static int stored_start(struct pm_cursor *base, const struct pm_call *call)
{
    struct pm_stored_cursor *cursor = (struct pm_stored_cursor *)base;
    if (call->plan->is_call)
        return search_of(base)->start(base, call);
    struct pm_wanted_key key = pm_wanted_key_of(call);
    cursor->lists_wanted = key.value != NULL;
    cursor->wanted_taken = 0;
    PM_SQL_TRY(pm_result_code(pm_cursor_keep(base, call)));
    PM_SQL_TRY(key.value ? find_wanted(cursor, key) : bound_listing(cursor, call));
    return next_listed(cursor);
}

static int stored_advance(struct pm_cursor *base)
{
    return base->plan.is_call ? search_of(base)->advance(base)
                              : next_listed((struct pm_stored_cursor *)base);
}

static int stored_column(struct pm_cursor *base, sqlite3_context *context, int column)
{
    const struct pm_signature *signature = base->table->signature;
    if (base->plan.is_call || !pm_is_result(signature, column))
        return search_of(base)->column(base, context, column);
    sqlite3_stmt *listing = ((struct pm_stored_cursor *)base)->listing;
    if (column < signature->listed_columns)
        sqlite3_result_value(context, sqlite3_column_value(listing, column + 1));
    else if (column == signature->first_hidden_result)
        sqlite3_result_pointer(context, base, PM_CURSOR_POINTER, NULL);
    return SQLITE_OK;
}

struct pm_source pm_stored_source(const struct pm_shadow_kind *kind)
{
    return (struct pm_source){.name = stored_name,
                              .cursor_size = kind->search->cursor_size,
                              .open = stored_open,
                              .close = stored_close,
                              .start = stored_start,
                              .advance = stored_advance,
                              .column = stored_column,
                              .changes = stored_changes,
                              .find_row = stored_find_row};
}
