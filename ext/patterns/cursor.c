/* Searches one text for the patterns of a table. A search keeps the snapshot that it began with,
 * and leaves out the hits of patterns that are deleted or changed meanwhile. */
#include "base/names.h"
#include "patterns/patterns.h"
#include "search/best.h"

struct patterns_cursor {
    struct pm_stored_cursor stored;
    struct pm_choice choice;
    struct pm_snapshot *snapshot;
    pm_scan *scan;
    struct pm_hit_row row;
    struct pm_names labels; /* that are tied */
    struct pm_buffer label;
};

static struct pm_patterns_table *table_of(const struct patterns_cursor *cursor)
{
    return (struct pm_patterns_table *)cursor->stored.base.table;
}

static bool table_has_changed(const struct patterns_cursor *cursor)
{
    return cursor->choice.changes != table_of(cursor)->shadow.shared->changes;
}

static void release_snapshot(struct pm_cursor *base)
{
    struct patterns_cursor *cursor = (struct patterns_cursor *)base;
    if (cursor->scan && !cursor->snapshot->spare_scan) {
        pm_scan_stop(cursor->scan);
        cursor->snapshot->spare_scan = cursor->scan;
    } else {
        pm_scan_free(cursor->scan);
    }
    pm_snapshot_release(cursor->snapshot);
    cursor->snapshot = NULL;
    cursor->scan = NULL;
}

/* Steps to the stored row of a member. On SQLITE_ROW, reset `*row` after use. */
static int read_member(struct patterns_cursor *cursor, size_t member, sqlite3_stmt **row)
{
    int64_t rowid = ((const int64_t *)cursor->snapshot->rowids.bytes)[member];
    PM_SQL_TRY(pm_shadow_rows(&table_of(cursor)->shadow, rowid, rowid, row));
    return pm_shadow_step(&table_of(cursor)->shadow, *row);
}

/* As read_member for the hit's, but SQLITE_DONE too if the row has another pattern by now. */
static int read_pattern(struct patterns_cursor *cursor, sqlite3_stmt **row,
                        struct pm_value *pattern)
{
    int rc = read_member(cursor, cursor->scan->member, row);
    if (rc != SQLITE_ROW)
        return rc;
    if (pm_value_read(sqlite3_column_value(*row, 1 + PM_PATTERNS_PATTERN), pattern) != PM_OK)
        rc = SQLITE_NOMEM;
    else if (pm_pattern_hash(pattern->bytes) !=
             ((const uint32_t *)cursor->snapshot->hashes.bytes)[cursor->scan->member])
        rc = SQLITE_DONE;
    if (rc != SQLITE_ROW)
        sqlite3_reset(*row);
    return rc;
}

/* SQLITE_ROW if the hit's pattern is still in the table, and SQLITE_DONE if not. */
static int find_member(struct patterns_cursor *cursor)
{
    sqlite3_stmt *row;
    struct pm_value pattern;
    int rc = read_pattern(cursor, &row, &pattern);
    if (rc == SQLITE_ROW)
        sqlite3_reset(row);
    return rc;
}

static int next_hit(struct patterns_cursor *cursor)
{
    struct pm_cursor *base = &cursor->stored.base;
    int rc = SQLITE_DONE;
    while (rc == SQLITE_DONE) {
        pm_status status = pm_scan_next(cursor->scan, &cursor->row.hit);
        if (status != PM_OK)
            return pm_cursor_outcome(base, table_of(cursor)->shadow.shared->name, status,
                                     pm_scan_error(cursor->scan));
        base->rowid = ((const int64_t *)cursor->snapshot->rowids.bytes)[cursor->scan->member];
        base->hit_hash = pm_hit_hash(base->rowid, &cursor->row.hit);
        rc = table_has_changed(cursor) ? find_member(cursor) : SQLITE_ROW;
    }
    return rc;
}

static int patterns_advance(struct pm_cursor *base)
{
    struct patterns_cursor *cursor = (struct patterns_cursor *)base;
    PM_SQL_TRY(pm_notice_changes(&cursor->stored));
    return next_hit(cursor);
}

static int take_snapshot(struct patterns_cursor *cursor, struct pm_snapshot *snapshot)
{
    release_snapshot(&cursor->stored.base);
    snapshot->references++;
    cursor->snapshot = snapshot;
    cursor->scan = snapshot->spare_scan;
    snapshot->spare_scan = NULL;
    if (!cursor->scan && pm_scan_new_for_set(snapshot->set, &cursor->scan) != PM_OK)
        return SQLITE_NOMEM;
    cursor->row = (struct pm_hit_row){.scan = cursor->scan, .text = &cursor->scan->text};
    return SQLITE_OK;
}

static int patterns_start(struct pm_cursor *base, const struct pm_call *call)
{
    struct patterns_cursor *cursor = (struct patterns_cursor *)base;
    struct pm_snapshot *snapshot;
    if (call->values[0].type == SQLITE_NULL)
        return SQLITE_DONE;
    PM_SQL_TRY(pm_choose_snapshot(&cursor->stored, &cursor->choice, call, &snapshot));
    if (snapshot != cursor->snapshot)
        PM_SQL_TRY(take_snapshot(cursor, snapshot));
    pm_scan_start(cursor->scan, call->values[0].bytes);
    int rc = next_hit(cursor);
    if (rc != SQLITE_ROW)
        return rc;
    PM_SQL_TRY(pm_result_code(pm_cursor_keep(base, call)));
    pm_scan_move(cursor->scan, base->arguments[0].bytes.bytes);
    return SQLITE_ROW;
}

/* The snapshot's copy of a member's label or pattern, or NULL if the set is too large for copies.
 */
static const uint8_t *copy_of(const struct patterns_cursor *cursor, size_t member, int column)
{
    const struct pm_snapshot *snapshot = cursor->snapshot;
    const uint32_t *offsets = (const uint32_t *)snapshot->copy_offsets.bytes;
    return snapshot->copies.size ? snapshot->copies.bytes + offsets[2 * member + (size_t)column]
                                 : NULL;
}

static int result_stored(struct patterns_cursor *cursor, sqlite3_context *context, int column)
{
    const uint8_t *copy = copy_of(cursor, cursor->scan->member, column);
    if (copy) {
        pm_result_copy(context, copy);
        return SQLITE_OK;
    }
    sqlite3_stmt *row;
    int rc = read_member(cursor, cursor->scan->member, &row);
    if (rc != SQLITE_ROW)
        return rc == SQLITE_DONE ? SQLITE_OK : rc;
    sqlite3_result_value(context, sqlite3_column_value(row, 1 + column));
    return sqlite3_reset(row);
}

/* Adds a member's label to `labels`. A member without one counts as a label of its own. */
static int add_label(struct patterns_cursor *cursor, size_t member)
{
    const uint8_t *copy = copy_of(cursor, member, PM_PATTERNS_LABEL);
    struct pm_buffer *label = &cursor->label;
    label->size = 0;
    if (copy) {
        const uint8_t *end = copy_of(cursor, member, PM_PATTERNS_PATTERN);
        PM_SQL_TRY(pm_result_code(pm_buffer_append(label, copy, (size_t)(end - copy))));
    } else {
        sqlite3_stmt *row;
        int rc = read_member(cursor, member, &row);
        if (rc != SQLITE_ROW)
            return rc == SQLITE_DONE ? SQLITE_OK : rc;
        pm_status status = pm_value_copy(sqlite3_column_value(row, 1 + PM_PATTERNS_LABEL), label);
        sqlite3_reset(row);
        PM_SQL_TRY(pm_result_code(status));
    }
    if (pm_copied_value(label->bytes).type == SQLITE_NULL)
        PM_SQL_TRY(pm_result_code(pm_buffer_append(label, &member, sizeof member)));
    size_t number;
    return pm_result_code(pm_names_add(&cursor->labels, pm_buffer_contents(label), &number));
}

static int result_ties(struct patterns_cursor *cursor, sqlite3_context *context)
{
    const struct pm_entry *tied;
    size_t count;
    PM_SQL_TRY(pm_shadow_outcome(&table_of(cursor)->shadow,
                                 pm_scan_ties(cursor->scan, &tied, &count),
                                 pm_scan_error(cursor->scan)));
    if (count > 0) {
        pm_names_clear(&cursor->labels);
        PM_SQL_TRY(add_label(cursor, cursor->scan->member));
        for (size_t i = 0; i < count; i++)
            PM_SQL_TRY(add_label(cursor, (size_t)tied[i].key));
        count = pm_sub_sat(cursor->labels.count, 1);
    }
    sqlite3_result_int64(context, (sqlite3_int64)count);
    return SQLITE_OK;
}

static int detail_with(struct patterns_cursor *cursor, sqlite3_context *context, pm_bytes pattern,
                       int column)
{
    pm_status status =
        pm_result_detail(context, &cursor->row, pattern, column - PM_PATTERNS_FIRST_DETAIL_COLUMN);
    return pm_shadow_outcome(&table_of(cursor)->shadow, status, pm_scan_error(cursor->scan));
}

/* The set does not keep a pattern as it was written. One that has just been changed gives NULL. */
static int result_detail(struct patterns_cursor *cursor, sqlite3_context *context, int column)
{
    if (!pm_detail_needs_pattern(&cursor->row, column - PM_PATTERNS_FIRST_DETAIL_COLUMN))
        return detail_with(cursor, context, (pm_bytes){NULL, 0}, column);
    const uint8_t *copy = copy_of(cursor, cursor->scan->member, PM_PATTERNS_PATTERN);
    struct pm_value pattern = copy ? pm_copied_value(copy) : (struct pm_value){0};
    if (pattern.bytes.size > 0) /* a number is copied without its text */
        return detail_with(cursor, context, pattern.bytes, column);
    sqlite3_stmt *row;
    int rc = read_pattern(cursor, &row, &pattern);
    if (rc != SQLITE_ROW)
        return rc == SQLITE_DONE ? SQLITE_OK : rc;
    rc = detail_with(cursor, context, pattern.bytes, column);
    sqlite3_reset(row);
    return rc;
}

static int patterns_column(struct pm_cursor *base, sqlite3_context *context, int column)
{
    struct patterns_cursor *cursor = (struct patterns_cursor *)base;
    if (column < PM_PATTERNS_FIRST_HIT_COLUMN)
        return result_stored(cursor, context, column);
    if (column == PM_PATTERNS_FIRST_DETAIL_COLUMN + PM_DETAIL_TIES &&
        cursor->scan->options->has[PM_OPTION_BEST])
        return result_ties(cursor, context);
    if (column >= PM_PATTERNS_FIRST_DETAIL_COLUMN)
        return result_detail(cursor, context, column);
    if (column >= PM_PATTERNS_SEQ)
        return SQLITE_OK;
    pm_status status = pm_result_hit_column(
        context, &cursor->row, (enum pm_hit_column)(column - PM_PATTERNS_FIRST_HIT_COLUMN));
    return pm_shadow_outcome(&table_of(cursor)->shadow, status, pm_scan_error(cursor->scan));
}

static int patterns_open(struct pm_cursor *base)
{
    struct patterns_cursor *cursor = (struct patterns_cursor *)base;
    cursor->labels = pm_names_new(pm_cursor_host(base));
    cursor->label.host = pm_cursor_host(base);
    return SQLITE_OK;
}

static void patterns_close(struct pm_cursor *base)
{
    struct patterns_cursor *cursor = (struct patterns_cursor *)base;
    release_snapshot(base);
    pm_names_free(&cursor->labels);
    pm_buffer_free(&cursor->label);
}

const struct pm_source pm_patterns_search = {
    .cursor_size = sizeof(struct patterns_cursor),
    .open = patterns_open,
    .close = patterns_close,
    .start = patterns_start,
    .advance = patterns_advance,
    .column = patterns_column,
};
