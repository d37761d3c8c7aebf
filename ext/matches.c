/* pm_matches(seq, pat [, algo]): a row per hit, found only when it is asked for.
 *
 * The arguments do not outlive xFilter. Most texts have no hit, so the first is looked for there,
 * and only a text that has one is copied. */
#include "cache.h"
#include "hit_columns.h"
#include "table_function.h"

enum { SEQ, PAT, ALGO, ARGUMENT_COUNT };

struct matches_cursor {
    sqlite3_vtab_cursor base;
    struct pm_connection *connection;
    struct pm_cached *entry; /* the pattern last searched for */
    pm_scan *scan;           /* borrowed from it */
    struct pm_hit_row row;
    bool at_end;
    uint64_t row_number, call_hash;
    struct pm_kept_value arguments[ARGUMENT_COUNT];
};

static int matches_connect(sqlite3 *db, void *connection, int argc, const char *const *argv,
                           sqlite3_vtab **table, char **message)
{
    (void)db, (void)argc, (void)argv, (void)message;
    return pm_table_function_connect(connection,
                                     "CREATE TABLE x(" PM_HIT_COLUMNS
                                     ", pm_seq HIDDEN, pm_pat HIDDEN, pm_algo HIDDEN)",
                                     SQLITE_VTAB_INNOCUOUS, table);
}

static int matches_best_index(sqlite3_vtab *table, sqlite3_index_info *plan)
{
    static const struct pm_signature signature = {PM_HIT_COLUMN_COUNT, 2, ARGUMENT_COUNT};
    static const int order[] = {PM_HIT_START, PM_HIT_END, PM_HIT_STRAND};
    (void)table;
    pm_plan_order(plan, order, PM_COUNT_OF(order));
    return pm_plan_arguments(plan, &signature);
}

static int matches_open(sqlite3_vtab *table, sqlite3_vtab_cursor **opened)
{
    struct matches_cursor *cursor = pm_cursor_new(sizeof *cursor);
    if (!cursor)
        return SQLITE_NOMEM;
    cursor->connection = ((struct pm_table_function *)table)->connection;
    *opened = &cursor->base;
    return SQLITE_OK;
}

static void let_go_of_pattern(struct matches_cursor *cursor)
{
    if (cursor->scan)
        pm_cached_return_scan(cursor->entry, cursor->scan);
    pm_cached_release(cursor->entry);
    cursor->entry = NULL;
    cursor->scan = NULL;
}

static int matches_close(sqlite3_vtab_cursor *base)
{
    struct matches_cursor *cursor = (struct matches_cursor *)base;
    let_go_of_pattern(cursor);
    for (size_t i = 0; i < ARGUMENT_COUNT; i++)
        pm_buffer_free(&cursor->arguments[i].bytes);
    sqlite3_free(cursor);
    return SQLITE_OK;
}

static pm_status switch_pattern(struct matches_cursor *cursor, const struct pm_cache_key *key,
                                pm_error *error)
{
    struct pm_cached *entry;
    PM_TRY(pm_cache_get(cursor->connection->cache, key, &entry, error));
    let_go_of_pattern(cursor);
    cursor->entry = entry;
    PM_TRY(pm_cached_borrow_scan(entry, &cursor->scan));
    cursor->row = (struct pm_hit_row){
        .unit = key->unit, .letters = pm_letters_from_scan, .source = cursor->scan};
    return PM_OK;
}

static pm_status next_hit(struct matches_cursor *cursor, pm_error *error)
{
    pm_status status = pm_scan_next(cursor->scan, &cursor->row.hit);
    cursor->at_end = status != PM_OK;
    cursor->row_number++;
    if (status != PM_OK && status != PM_DONE)
        *error = *pm_scan_error(cursor->scan);
    return status;
}

static pm_status start_search(struct matches_cursor *cursor, int argc, sqlite3_value **argv,
                              pm_error *error)
{
    struct pm_value values[ARGUMENT_COUNT];
    PM_TRY(pm_value_read(argv[SEQ], &values[SEQ]));
    PM_TRY(pm_value_read(argv[PAT], &values[PAT]));
    PM_TRY(pm_value_read_optional(argc, argv, ALGO, &values[ALGO]));
    if (values[SEQ].type == SQLITE_NULL || values[PAT].type == SQLITE_NULL)
        return PM_DONE;

    struct pm_cache_key key = {values[PAT].bytes, values[ALGO].bytes, pm_value_unit(&values[SEQ])};
    if (!cursor->scan || !pm_cached_is(cursor->entry, &key))
        PM_TRY(switch_pattern(cursor, &key, error));
    cursor->row_number = cursor->call_hash = 0;
    pm_scan_start(cursor->scan, values[SEQ].bytes);
    PM_TRY(next_hit(cursor, error));

    for (int i = 0; i < ARGUMENT_COUNT; i++)
        PM_TRY(pm_keep_value(&cursor->arguments[i], &cursor->connection->host,
                             i < argc ? argv[i] : NULL, &values[i]));
    pm_scan_move(cursor->scan, cursor->arguments[SEQ].bytes.bytes);
    return PM_OK;
}

static int matches_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_text, int argc,
                          sqlite3_value **argv)
{
    struct matches_cursor *cursor = (struct matches_cursor *)base;
    (void)plan_text;
    cursor->at_end = true;
    if (plan == PM_PLAN_LACKS_ARGUMENT)
        return pm_table_error(base->pVtab, SQLITE_ERROR,
                              "pm_matches: an argument is missing; write pm_matches(seq, pat) or "
                              "pm_matches(seq, pat, algo)");
    pm_error error;
    return pm_table_outcome(base->pVtab, "pm_matches", start_search(cursor, argc, argv, &error),
                            &error);
}

static int matches_next(sqlite3_vtab_cursor *base)
{
    pm_error error;
    return pm_table_outcome(base->pVtab, "pm_matches",
                            next_hit((struct matches_cursor *)base, &error), &error);
}

static int matches_eof(sqlite3_vtab_cursor *base)
{
    return ((struct matches_cursor *)base)->at_end;
}

static int matches_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column)
{
    struct matches_cursor *cursor = (struct matches_cursor *)base;
    if (column >= PM_HIT_COLUMN_COUNT) {
        pm_result_kept_value(context, &cursor->arguments[column - PM_HIT_COLUMN_COUNT]);
        return SQLITE_OK;
    }
    pm_status status = pm_result_hit_column(context, &cursor->row, (enum pm_hit_column)column);
    return pm_table_outcome(base->pVtab, "pm_matches", status, pm_scan_error(cursor->scan));
}

static int matches_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid)
{
    struct matches_cursor *cursor = (struct matches_cursor *)base;
    *rowid =
        pm_call_rowid(cursor->arguments, ARGUMENT_COUNT, &cursor->call_hash, cursor->row_number);
    return SQLITE_OK;
}

const sqlite3_module pm_matches_module = {
    .xConnect = matches_connect,
    .xBestIndex = matches_best_index,
    .xDisconnect = pm_table_function_disconnect,
    .xOpen = matches_open,
    .xClose = matches_close,
    .xFilter = matches_filter,
    .xNext = matches_next,
    .xEof = matches_eof,
    .xColumn = matches_column,
    .xRowid = matches_rowid,
};
