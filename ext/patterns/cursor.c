/* Lists the patterns, or searches one text for all of them.
 *
 * A search goes on with the snapshot that it began with. If the table changes meanwhile, it leaves
 * out the hits of patterns that are no longer there. */
#include "patterns/patterns.h"

struct patterns_cursor {
    struct pm_cursor base;
    bool is_search;
    sqlite3_stmt *listings[2]; /* of all rows, and of one */
    sqlite3_stmt *listing;     /* the one that is running */

    struct pm_snapshot *snapshot;
    uint64_t changes; /* the table's, when the snapshot was got */
    pm_set_scan *scan;
    struct pm_hit_row row;
    size_t member;
};

static struct pm_patterns_table *table_of(const struct patterns_cursor *cursor)
{
    return (struct pm_patterns_table *)cursor->base.base.pVtab;
}

int pm_patterns_open(sqlite3_vtab *table, sqlite3_vtab_cursor **cursor)
{
    return pm_cursor_open(((struct pm_shadow *)table)->connection, sizeof(struct patterns_cursor),
                          cursor);
}

static void let_go_of_snapshot(struct patterns_cursor *cursor)
{
    if (cursor->scan && !cursor->snapshot->spare_scan) {
        pm_set_scan_stop(cursor->scan);
        cursor->snapshot->spare_scan = cursor->scan;
    } else {
        pm_set_scan_free(cursor->scan);
    }
    pm_snapshot_release(cursor->snapshot);
    cursor->snapshot = NULL;
    cursor->scan = NULL;
}

int pm_patterns_close(sqlite3_vtab_cursor *base)
{
    struct patterns_cursor *cursor = (struct patterns_cursor *)base;
    sqlite3_finalize(cursor->listings[0]);
    sqlite3_finalize(cursor->listings[1]);
    let_go_of_snapshot(cursor);
    return pm_cursor_close(base);
}

static sqlite3_int64 member_rowid(const struct patterns_cursor *cursor)
{
    return ((const sqlite3_int64 *)cursor->snapshot->rowids.bytes)[cursor->member];
}

/* Steps to the stored row of the hit's pattern. On SQLITE_ROW, reset `*row` after use. */
static int read_member(struct patterns_cursor *cursor, sqlite3_stmt **row)
{
    struct pm_shadow *shadow = &table_of(cursor)->shadow;
    PM_SQL_TRY(pm_shadow_statement(shadow, PM_PATTERNS_READ_ONE, row));
    sqlite3_bind_int64(*row, 1, member_rowid(cursor));
    return pm_shadow_step(shadow, *row);
}

/* SQLITE_ROW if the hit's pattern is still in the table, and SQLITE_DONE if not. */
static int find_member(struct patterns_cursor *cursor)
{
    sqlite3_stmt *row;
    int rc = read_member(cursor, &row);
    if (rc != SQLITE_ROW)
        return rc;
    struct pm_value pattern;
    if (pm_value_read(sqlite3_column_value(row, 2), &pattern) != PM_OK)
        rc = SQLITE_NOMEM;
    else if (pm_pattern_digest(pattern.bytes) !=
             ((const uint32_t *)cursor->snapshot->digests.bytes)[cursor->member])
        rc = SQLITE_DONE;
    sqlite3_reset(row);
    return rc;
}

static int next_hit(struct patterns_cursor *cursor)
{
    struct pm_patterns_table *table = table_of(cursor);
    for (;;) {
        pm_status status = pm_set_scan_next(cursor->scan, &cursor->row.hit, &cursor->member);
        int rc =
            status == PM_OK && cursor->changes != table->changes ? find_member(cursor) : SQLITE_ROW;
        if (rc == SQLITE_ROW)
            return pm_cursor_moved(&cursor->base, table->shadow.name, status,
                                   pm_set_scan_error(cursor->scan));
        if (rc != SQLITE_DONE)
            return rc;
    }
}

int pm_patterns_next(sqlite3_vtab_cursor *base)
{
    struct patterns_cursor *cursor = (struct patterns_cursor *)base;
    if (cursor->is_search)
        return next_hit(cursor);
    int rc = pm_shadow_step(&table_of(cursor)->shadow, cursor->listing);
    cursor->base.at_end = rc != SQLITE_ROW;
    return rc == SQLITE_ROW || rc == SQLITE_DONE ? SQLITE_OK : rc;
}

static pm_status letters_from_set(void *scan, const pm_hit *hit, pm_part part, pm_bytes *letters)
{
    return pm_set_scan_letters(scan, hit, part, letters);
}

static int take_snapshot(struct patterns_cursor *cursor, pm_unit unit)
{
    let_go_of_snapshot(cursor);
    PM_SQL_TRY(pm_snapshot_get(table_of(cursor), unit, &cursor->snapshot));
    cursor->changes = table_of(cursor)->changes;
    cursor->scan = cursor->snapshot->spare_scan;
    cursor->snapshot->spare_scan = NULL;
    if (!cursor->scan && pm_set_scan_new(cursor->snapshot->set, &cursor->scan) != PM_OK)
        return SQLITE_NOMEM;
    cursor->row =
        (struct pm_hit_row){.unit = unit, .letters = letters_from_set, .source = cursor->scan};
    return SQLITE_OK;
}

static int start_search(struct patterns_cursor *cursor, sqlite3_value **argv)
{
    struct pm_value values[PM_MOST_ARGUMENTS];
    if (pm_cursor_begin(&cursor->base, 1, argv, values) != PM_OK)
        return SQLITE_NOMEM;
    if (values[0].type == SQLITE_NULL)
        return SQLITE_OK;
    pm_unit unit = pm_value_unit(&values[0]);
    if (!cursor->scan || cursor->row.unit != unit || cursor->changes != table_of(cursor)->changes)
        PM_SQL_TRY(take_snapshot(cursor, unit));
    pm_set_scan_start(cursor->scan, values[0].bytes);
    PM_SQL_TRY(next_hit(cursor));
    if (cursor->base.at_end)
        return SQLITE_OK;
    if (pm_cursor_keep(&cursor->base, argv, values) != PM_OK)
        return SQLITE_NOMEM;
    pm_set_scan_move(cursor->scan, cursor->base.arguments[0].bytes.bytes);
    return SQLITE_OK;
}

int pm_patterns_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_text, int argc,
                       sqlite3_value **argv)
{
    struct patterns_cursor *cursor = (struct patterns_cursor *)base;
    struct pm_shadow *shadow = &table_of(cursor)->shadow;
    (void)plan_text;
    cursor->is_search = plan == PM_PLAN_CALL;
    if (cursor->is_search)
        return start_search(cursor, argv);

    sqlite3_stmt **listing = &cursor->listings[argc];
    if (!*listing) {
        PM_SQL_TRY(pm_shadow_check_format(shadow));
        PM_SQL_TRY(pm_shadow_prepare(
            shadow, shadow->kind->statements[argc ? PM_PATTERNS_READ_ONE : PM_PATTERNS_READ_ALL],
            listing));
    }
    sqlite3_reset(cursor->listing);
    cursor->listing = *listing;
    if (argc)
        PM_SQL_TRY(sqlite3_bind_value(*listing, 1, argv[0]));
    return pm_patterns_next(base);
}

int pm_patterns_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column)
{
    struct patterns_cursor *cursor = (struct patterns_cursor *)base;
    bool is_stored = column < PM_PATTERNS_FIRST_HIT_COLUMN;
    if (!cursor->is_search) {
        if (is_stored)
            sqlite3_result_value(context, sqlite3_column_value(cursor->listing, column + 1));
        return SQLITE_OK;
    }
    const struct pm_snapshot *snapshot = cursor->snapshot;
    if (is_stored && snapshot->copies.size) {
        const uint32_t *offsets =
            (const uint32_t *)snapshot->copy_offsets.bytes + 2 * cursor->member;
        pm_result_copy(context, snapshot->copies.bytes + offsets[column]);
        return SQLITE_OK;
    }
    if (is_stored) {
        sqlite3_stmt *row;
        int rc = read_member(cursor, &row);
        if (rc != SQLITE_ROW)
            return rc == SQLITE_DONE ? SQLITE_OK : rc;
        sqlite3_result_value(context, sqlite3_column_value(row, column + 1));
        return sqlite3_reset(row);
    }
    if (sqlite3_vtab_nochange(context))
        return SQLITE_OK;
    if (column == PM_PATTERNS_SEQ) {
        pm_result_argument(context, &cursor->base, 0);
        return SQLITE_OK;
    }
    pm_status status = pm_result_hit_column(
        context, &cursor->row, (enum pm_hit_column)(column - PM_PATTERNS_FIRST_HIT_COLUMN));
    return pm_table_outcome(base->pVtab, table_of(cursor)->shadow.name, status,
                            pm_set_scan_error(cursor->scan));
}

int pm_patterns_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid)
{
    struct patterns_cursor *cursor = (struct patterns_cursor *)base;
    *rowid = cursor->is_search ? member_rowid(cursor) : sqlite3_column_int64(cursor->listing, 0);
    return SQLITE_OK;
}
