/* The cursor of a pm_index: it runs a search's passes and gives the columns of each hit. It also
 * gives `seq` to listings. */
#include "index/planner.h"

struct index_cursor {
    struct pm_stored_cursor stored;
    struct pm_index_search search;
    struct pm_passes passes;

    /* A chromosome has many hits, so the latest row's id is kept. */
    sqlite3_value *id;
    int64_t id_rowid;
    uint64_t id_changes;
};

static struct pm_index_table *table_of(const struct index_cursor *cursor)
{
    return (struct pm_index_table *)cursor->stored.base.table;
}

static int index_open(struct pm_cursor *base)
{
    struct index_cursor *cursor = (struct index_cursor *)base;
    pm_search_init(&cursor->search, table_of(cursor), &base->effort);
    return SQLITE_OK;
}

static void index_close(struct pm_cursor *base)
{
    struct index_cursor *cursor = (struct index_cursor *)base;
    sqlite3_value_free(cursor->id);
    pm_search_free(&cursor->search);
}

static const struct pm_wanted_key no_key = {0};

static int next_hit(struct index_cursor *cursor)
{
    struct pm_cursor *base = &cursor->stored.base;
    int rc;
    while ((rc = pm_search_next(&cursor->search)) == SQLITE_DONE)
        PM_SQL_TRY(pm_begin_pass(&cursor->passes, &cursor->search, no_key));
    base->listed = rc == SQLITE_ROW ? pm_group_list_index(&cursor->search.group) : 0;
    base->rowid = cursor->search.region.row.rowid;
    base->hit_hash = pm_hit_hash(base->rowid, &cursor->search.row.hit);
    return rc;
}

static int index_start(struct pm_cursor *base, const struct pm_call *call)
{
    struct index_cursor *cursor = (struct index_cursor *)base;
    struct pm_index_search *search = &cursor->search;
    struct pm_wanted_key key = pm_wanted_key_of(call);
    if (!call->is_repeat && !call->plan->takes_list)
        PM_SQL_TRY(pm_list_assign(&base->list, call->argv[0], false));
    if (!call->is_repeat)
        PM_SQL_TRY(pm_search_set_patterns(search, &base->list, call->values[1].bytes));
    PM_SQL_TRY(pm_result_code(pm_cursor_keep(base, call)));
    PM_SQL_TRY(pm_search_find_wanted(search, pm_list_count(&base->list) > 1 ? key : no_key));
    search->range = pm_range_of(call);
    cursor->passes = (struct pm_passes){.is_repeat = call->is_repeat,
                                        .used_set = call->is_repeat && search->group.count > 1};
    PM_SQL_TRY(pm_begin_pass(&cursor->passes, search, key));
    return next_hit(cursor);
}

/* This performs the look-up, since nothing else shows what the k-mers cost. */
int pm_index_explain(struct pm_cursor *base, sqlite3_value *pattern, pm_bytes algo,
                     struct pm_line *line)
{
    struct index_cursor *cursor = (struct index_cursor *)base;
    PM_SQL_TRY(pm_list_assign(&base->list, pattern, false));
    PM_SQL_TRY(pm_search_set_patterns(&cursor->search, &base->list, algo));
    cursor->search.range = PM_ALL_STARTS;
    PM_SQL_TRY(pm_begin_pass(&cursor->passes, &cursor->search, no_key));
    pm_explain_pass(&cursor->search, line);
    return SQLITE_OK;
}

static int index_advance(struct pm_cursor *base)
{
    struct index_cursor *cursor = (struct index_cursor *)base;
    PM_SQL_TRY(pm_notice_changes(&cursor->stored));
    return next_hit(cursor);
}

static int result_seq(struct index_cursor *cursor, sqlite3_context *context)
{
    struct pm_block_reader *reader = &cursor->search.reader;
    struct pm_stored_row row;
    int rc = pm_find_row(table_of(cursor), cursor->stored.base.rowid, &row);
    if (rc != SQLITE_ROW || row.kind == PM_ROW_NULL)
        return rc == SQLITE_ROW || rc == SQLITE_DONE ? SQLITE_OK : rc;
    pm_reader_refresh(reader);
    return pm_reader_result(reader, &row, 0, row.size, false, context);
}

/* Steps to the hit's row. SQLITE_DONE if that has been deleted; on SQLITE_ROW, reset `*row`. */
static int read_row(struct index_cursor *cursor, sqlite3_stmt **row)
{
    struct pm_index_table *table = table_of(cursor);
    int rc = pm_index_query(table, PM_READ_ROW, (uint64_t)cursor->stored.base.rowid, row);
    if (rc == SQLITE_DONE && cursor->search.first_changes == table->shadow.shared->changes)
        return pm_shadow_damaged(&table->shadow, "a sequence has no row; run 'integrity-check'");
    return rc;
}

static int result_id(struct index_cursor *cursor, sqlite3_context *context)
{
    uint64_t changes = table_of(cursor)->shadow.shared->changes;
    if (cursor->id_changes != changes || cursor->id_rowid != cursor->stored.base.rowid) {
        sqlite3_stmt *row;
        int rc = read_row(cursor, &row);
        if (rc != SQLITE_ROW)
            return rc == SQLITE_DONE ? SQLITE_OK : rc;
        sqlite3_value *id = sqlite3_value_dup(sqlite3_column_value(row, PM_ROW_ID));
        sqlite3_reset(row);
        if (!id)
            return SQLITE_NOMEM;
        sqlite3_value_free(cursor->id);
        cursor->id = id;
        cursor->id_rowid = cursor->stored.base.rowid;
        cursor->id_changes = changes;
    }
    sqlite3_result_value(context, cursor->id);
    return SQLITE_OK;
}

static int result_length(struct index_cursor *cursor, sqlite3_context *context)
{
    const struct pm_stored_row *place = &cursor->search.region.row;
    if (place->kind != PM_ROW_UTF8) {
        sqlite3_result_int64(context, (sqlite3_int64)place->size);
        return SQLITE_OK;
    }
    sqlite3_stmt *row;
    int rc = read_row(cursor, &row);
    if (rc != SQLITE_ROW)
        return rc == SQLITE_DONE ? SQLITE_OK : rc;
    sqlite3_result_value(context, sqlite3_column_value(row, PM_ROW_LENGTH));
    return sqlite3_reset(row);
}

static int index_column(struct pm_cursor *base, sqlite3_context *context, int column)
{
    struct index_cursor *cursor = (struct index_cursor *)base;
    PM_SQL_TRY(pm_notice_changes(&cursor->stored));
    switch (column) {
    case PM_INDEX_ID:
        return result_id(cursor, context);
    case PM_INDEX_LENGTH:
        return result_length(cursor, context);
    case PM_INDEX_SEQ:
        return result_seq(cursor, context);
    case PM_INDEX_COMMAND:
        return SQLITE_OK;
    default:
        return pm_search_column(&cursor->search, context, column);
    }
}

const struct pm_source pm_index_search = {
    .cursor_size = sizeof(struct index_cursor),
    .open = index_open,
    .close = index_close,
    .start = index_start,
    .advance = index_advance,
    .column = index_column,
};
