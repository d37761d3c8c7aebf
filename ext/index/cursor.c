/* Lists rows, or gives the hits of a search. */
#include "index/search.h"

struct index_cursor {
    struct pm_cursor base;
    sqlite3_stmt *listings[PM_PLAN_BY_KEY + 1]; /* by plan */
    sqlite3_stmt *listing;                      /* the one that is running; NULL in a search */
    struct pm_index_search search;

    /* A chromosome has many hits, so the search keeps the latest row's id. */
    sqlite3_value *id;
    uint64_t id_position, id_changes;
};

static struct pm_index_table *table_of(const struct index_cursor *cursor)
{
    return cursor->search.reader.table;
}

int pm_index_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened)
{
    struct pm_index_table *table = (struct pm_index_table *)base;
    PM_SQL_TRY(pm_cursor_open(table->shadow.connection, sizeof(struct index_cursor), opened));
    pm_search_init(&((struct index_cursor *)*opened)->search, table);
    table->cursors++;
    return SQLITE_OK;
}

int pm_index_close(sqlite3_vtab_cursor *base)
{
    struct index_cursor *cursor = (struct index_cursor *)base;
    table_of(cursor)->cursors--;
    for (size_t i = 0; i < PM_COUNT_OF(cursor->listings); i++)
        sqlite3_finalize(cursor->listings[i]);
    sqlite3_value_free(cursor->id);
    pm_search_free(&cursor->search);
    return pm_cursor_close(base);
}

int pm_index_next(sqlite3_vtab_cursor *base)
{
    struct index_cursor *cursor = (struct index_cursor *)base;
    int rc = cursor->listing ? pm_shadow_step(&table_of(cursor)->shadow, cursor->listing)
                             : pm_search_next(&cursor->search);
    cursor->base.at_end = rc != SQLITE_ROW;
    return rc == SQLITE_ROW || rc == SQLITE_DONE ? SQLITE_OK : rc;
}

static int begin_listing(struct index_cursor *cursor, int plan, sqlite3_value **argv)
{
    static const enum pm_index_statement statements[] = {[PM_PLAN_LIST] = PM_READ_ALL_ROWS,
                                                         [PM_PLAN_BY_ROWID] = PM_READ_ROW,
                                                         [PM_PLAN_BY_KEY] = PM_READ_ROWS_BY_ID};
    struct pm_shadow *shadow = &table_of(cursor)->shadow;
    if (!cursor->listings[plan]) {
        PM_SQL_TRY(pm_shadow_check_format(shadow));
        PM_SQL_TRY(pm_shadow_prepare(shadow, shadow->kind->statements[statements[plan]],
                                     &cursor->listings[plan]));
    }
    cursor->listing = cursor->listings[plan];
    return plan == PM_PLAN_LIST ? SQLITE_OK : sqlite3_bind_value(cursor->listing, 1, argv[0]);
}

int pm_index_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_text, int argc,
                    sqlite3_value **argv)
{
    struct index_cursor *cursor = (struct index_cursor *)base;
    struct pm_value values[PM_MOST_ARGUMENTS];
    (void)plan_text;
    sqlite3_reset(cursor->listing);
    cursor->listing = NULL;
    if (plan != PM_PLAN_CALL) {
        PM_SQL_TRY(begin_listing(cursor, plan, argv));
        return pm_index_next(base);
    }
    PM_SQL_TRY(pm_index_outcome(pm_cursor_begin(&cursor->base, argc, argv, values)));
    if (values[0].type == SQLITE_NULL)
        return SQLITE_OK;
    PM_SQL_TRY(pm_index_outcome(pm_cursor_keep(&cursor->base, argv, values)));
    PM_SQL_TRY(pm_search_begin(&cursor->search, &values[0], values[1].bytes));
    return pm_index_next(base);
}

static int64_t rowid_of(const struct index_cursor *cursor)
{
    return cursor->listing ? sqlite3_column_int64(cursor->listing, PM_ROW_NUMBER)
                           : cursor->search.window.row.rowid;
}

static int result_seq(struct index_cursor *cursor, sqlite3_context *context)
{
    struct pm_index_table *table = table_of(cursor);
    struct pm_stream_reader *reader = &cursor->search.reader;
    struct pm_stored_row row;
    PM_SQL_TRY(pm_index_flush(table));
    int rc = pm_find_row(table, PM_READ_ROW, rowid_of(cursor), &row);
    if (rc != SQLITE_ROW || row.kind == PM_ROW_NULL)
        return rc == SQLITE_ROW || rc == SQLITE_DONE ? SQLITE_OK : rc;
    if (cursor->search.changes != table->changes)
        pm_reader_forget(reader);

    uint8_t *letters = sqlite3_malloc64(row.size + 1);
    rc = letters ? pm_reader_copy(reader, row.position, row.size, letters) : SQLITE_NOMEM;
    if (rc != SQLITE_OK)
        sqlite3_free(letters);
    else if (row.kind == PM_ROW_BLOB)
        sqlite3_result_blob64(context, letters, row.size, sqlite3_free);
    else
        sqlite3_result_text64(context, (char *)letters, row.size, sqlite3_free, SQLITE_UTF8);
    return rc;
}

static int result_stored(struct index_cursor *cursor, sqlite3_context *context, int column)
{
    const struct pm_stored_row *hit_row = &cursor->search.window.row;
    if (!cursor->listing && column == PM_ROW_LENGTH && hit_row->kind != PM_ROW_UTF8) {
        sqlite3_result_int64(context, (sqlite3_int64)hit_row->size);
        return SQLITE_OK;
    }
    struct pm_index_table *table = table_of(cursor);
    bool is_hit_id = !cursor->listing && column == PM_ROW_ID;
    if (is_hit_id && cursor->id && cursor->id_position == hit_row->position &&
        cursor->id_changes == table->changes) {
        sqlite3_result_value(context, cursor->id);
        return SQLITE_OK;
    }
    sqlite3_stmt *row = cursor->listing;
    int rc = row ? SQLITE_ROW : pm_index_query(table, PM_READ_ROW, (uint64_t)hit_row->rowid, &row);
    if (rc == SQLITE_DONE && cursor->search.first_changes == table->changes)
        return pm_shadow_damaged(&table->shadow, "a sequence has no row; run 'integrity-check'");
    if (rc != SQLITE_ROW)
        return rc == SQLITE_DONE ? SQLITE_OK : rc;
    if (column == PM_ROW_ID || sqlite3_column_int(row, PM_ROW_KIND) != PM_ROW_NULL)
        sqlite3_result_value(context, sqlite3_column_value(row, column));
    if (is_hit_id) {
        sqlite3_value_free(cursor->id);
        cursor->id = sqlite3_value_dup(sqlite3_column_value(row, column));
        cursor->id_position = hit_row->position;
        cursor->id_changes = table->changes;
    }
    return cursor->listing ? SQLITE_OK : sqlite3_reset(row);
}

int pm_index_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column)
{
    struct index_cursor *cursor = (struct index_cursor *)base;
    if (column == PM_INDEX_ID)
        return result_stored(cursor, context, PM_ROW_ID);
    if (sqlite3_vtab_nochange(context) || column == PM_INDEX_COMMAND)
        return SQLITE_OK;
    if (column == PM_INDEX_LENGTH)
        return result_stored(cursor, context, PM_ROW_LENGTH);
    if (column == PM_INDEX_SEQ)
        return result_seq(cursor, context);
    if (cursor->listing)
        return SQLITE_OK;
    if (column < PM_INDEX_PAT)
        return pm_search_column(&cursor->search, context,
                                (enum pm_hit_column)(column - PM_INDEX_FIRST_HIT_COLUMN));
    pm_result_argument(context, &cursor->base, column - PM_INDEX_PAT);
    return SQLITE_OK;
}

int pm_index_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid)
{
    *rowid = rowid_of((struct index_cursor *)base);
    return SQLITE_OK;
}
