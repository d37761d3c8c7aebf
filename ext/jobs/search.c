/* pm_search(patterns, sequences [, algo]): the hits of any number of patterns in files and
 * databases. A file's sequences are scanned for all patterns as one set. A database is asked for
 * them as one list, and its hits are sorted into the order that the set would give. */
#include "glue/hit_columns.h"
#include "jobs/collection.h"
#include "jobs/sought.h"

enum { ID, LABEL, FIRST_HIT_COLUMN, FIRST_ARGUMENT = FIRST_HIT_COLUMN + PM_HIT_COLUMN_COUNT };
enum { PATTERNS, SEQUENCES, ALGO, ARGUMENT_COUNT };
enum { FIRST_DETAIL_COLUMN = FIRST_ARGUMENT + ARGUMENT_COUNT + 1 };

static const struct pm_column columns[] = {
    {"id", "TEXT"},           {"label", "TEXT"},   PM_HIT_COLUMNS,       {"pm_patterns", "BLOB"},
    {"pm_sequences", "BLOB"}, {"pm_algo", "BLOB"}, {PM_SURPLUS, "BLOB"}, PM_DETAIL_COLUMNS};

struct search_cursor {
    struct pm_collection collection;
    struct pm_sought sought;
    struct pm_sought_form *form;    /* of the present sequence or database; else NULL */
    struct pm_sought_member member; /* of the present hit */
    struct pm_hit_row row;          /* in a file */
    sqlite3_stmt *hits;             /* in a database; its columns are numbered as ours */
};

/* ---- In a database ---- */

enum { MEMBER_COLUMN = PM_COUNT_OF(columns), ROWID_COLUMN };

static pm_status store_members(struct search_cursor *cursor, pm_error *error)
{
    const struct pm_database *database = &cursor->collection.database;
    size_t count;
    const struct pm_sought_member *members = pm_members_of(cursor->form, &count);
    sqlite3_stmt *insert = NULL;
    int rc = sqlite3_exec(
        database->db,
        "CREATE TEMP TABLE members(pattern, member, PRIMARY KEY (pattern, member)) WITHOUT ROWID",
        NULL, NULL, NULL);
    if (rc == SQLITE_OK)
        rc = sqlite3_prepare_v2(database->db, "INSERT INTO members VALUES (?, ?)", -1, &insert,
                                NULL);
    for (size_t i = 0; i < count && rc == SQLITE_OK; i++) {
        pm_bytes letters = pm_names_at(&cursor->sought.texts, members[i].letters);
        sqlite3_bind_text64(insert, 1, letters.data, letters.size, SQLITE_STATIC, SQLITE_UTF8);
        sqlite3_bind_int64(insert, 2, (sqlite3_int64)i);
        sqlite3_step(insert);
        rc = sqlite3_reset(insert);
    }
    pm_status status = pm_database_status(database, rc, error);
    sqlite3_finalize(insert);
    return status;
}

static bool has_list(const struct search_cursor *cursor)
{
    return cursor->form->members.size > sizeof(struct pm_sought_member);
}

/* Columns that the query does not read are NULL, so that they are neither made nor sorted. */
static void write_columns(sqlite3_str *sql, unsigned read)
{
    read |= (1 << PM_HIT_START | 1 << PM_HIT_END | 1 << PM_HIT_STRAND) << FIRST_HIT_COLUMN;
    for (int column = 0; column < MEMBER_COLUMN; column++) {
        bool is_stored =
            column != LABEL && (column < FIRST_ARGUMENT || column >= FIRST_DETAIL_COLUMN);
        sqlite3_str_appendf(sql, is_stored && read >> column & 1 ? "hit.\"%w\", " : "NULL, ",
                            columns[column].name);
    }
}

/* Adds the search of the circles, or of the other sequences, if the database has any. */
static pm_status write_select(sqlite3_str *sql, struct search_cursor *cursor, bool of_circles,
                              pm_error *error)
{
    const struct pm_database *database = &cursor->collection.database;
    bool is_mixed = database->circles > 0 && database->circles < database->sequences;
    if (!is_mixed && of_circles != (database->circles > 0))
        return PM_OK;
    PM_TRY(pm_sought_form(&cursor->sought, database->residues, of_circles, &cursor->form, error));
    sqlite3_str_appendall(sql, is_mixed && of_circles ? " UNION ALL SELECT " : "SELECT ");
    write_columns(sql, cursor->collection.function.base.plan.columns);
    sqlite3_str_appendf(
        sql,
        has_list(cursor)
            ? "member, hit.rowid FROM sequences AS hit CROSS JOIN members ON pattern = +pm_pat "
              "WHERE pm_pat IN (SELECT pattern FROM members) AND pm_algo = %Q"
            : "0, hit.rowid FROM sequences AS hit WHERE pm_pat = (SELECT pattern FROM members) "
              "AND pm_algo = %Q",
        (const char *)cursor->form->words.bytes);
    if (is_mixed)
        sqlite3_str_appendf(sql, " AND hit.rowid %s pm_circles", of_circles ? "IN" : "NOT IN");
    return PM_OK;
}

static pm_status write_query(sqlite3_str *sql, struct search_cursor *cursor, pm_error *error)
{
    PM_TRY(write_select(sql, cursor, false, error));
    PM_TRY(write_select(sql, cursor, true, error));
    /* These count from 1. The hits of a single pattern already come in this order. */
    sqlite3_str_appendf(sql, " ORDER BY %d, %d, %d, %d", 1 + ROWID_COLUMN,
                        1 + FIRST_HIT_COLUMN + PM_HIT_START, 1 + FIRST_HIT_COLUMN + PM_HIT_END,
                        1 + FIRST_HIT_COLUMN + PM_HIT_STRAND);
    if (has_list(cursor))
        sqlite3_str_appendf(sql, ", %d", 1 + MEMBER_COLUMN);
    return sqlite3_str_errcode(sql) == SQLITE_OK ? PM_OK : PM_NO_MEMORY;
}

static pm_status ask_database(struct search_cursor *cursor, pm_error *error)
{
    const struct pm_database *database = &cursor->collection.database;
    sqlite3_str *sql = sqlite3_str_new(database->db);
    pm_status status = write_query(sql, cursor, error);
    if (status == PM_OK)
        status = store_members(cursor, error);
    if (status == PM_OK)
        status = pm_database_status(
            database,
            sqlite3_prepare_v2(database->db, sqlite3_str_value(sql), -1, &cursor->hits, NULL),
            error);
    sqlite3_free(sqlite3_str_finish(sql));
    return status;
}

static pm_status next_hit_by_index(struct search_cursor *cursor, size_t *member, pm_error *error)
{
    if (!cursor->hits)
        PM_TRY(ask_database(cursor, error));
    PM_TRY(pm_database_status(&cursor->collection.database, sqlite3_step(cursor->hits), error));
    *member = (size_t)sqlite3_column_int64(cursor->hits, MEMBER_COLUMN);
    return PM_OK;
}

/* ---- In a file ---- */

static pm_status scan_next_sequence(struct search_cursor *cursor, pm_error *error)
{
    struct pm_collection *collection = &cursor->collection;
    cursor->row.scan = NULL;
    PM_TRY(pm_next_in_file(collection, error));
    PM_TRY(pm_sought_form(&cursor->sought, collection->residues, collection->is_circular,
                          &cursor->form, error));
    PM_TRY(pm_sought_compile(cursor->form, error));
    pm_scan *scan = cursor->form->scan;
    cursor->row = (struct pm_hit_row){.scan = scan, .text = &scan->text};
    pm_scan_start(scan, collection->record.seq);
    return PM_OK;
}

static pm_status next_hit_by_scan(struct search_cursor *cursor, size_t *member, pm_error *error)
{
    for (;;) {
        pm_scan *scan = cursor->row.scan;
        pm_status status = scan ? pm_scan_next(scan, &cursor->row.hit) : PM_DONE;
        if (status != PM_DONE) {
            struct pm_watcher *watcher =
                cursor->collection.function.base.table->connection->watcher;
            if (watcher && status == PM_OK)
                watcher->share_searched =
                    (double)cursor->row.hit.offset / (double)scan->text.bytes.size;
            *member = scan->member;
            return pm_scan_outcome(scan, status, error);
        }
        PM_TRY(scan_next_sequence(cursor, error));
    }
}

/* ---- The cursor ---- */

static void leave_file(struct search_cursor *cursor)
{
    sqlite3_finalize(cursor->hits);
    cursor->hits = NULL;
    cursor->row.scan = NULL;
}

static pm_status search_advance(struct pm_cursor *base, pm_error *error)
{
    struct search_cursor *cursor = (struct search_cursor *)base;
    size_t member = 0, count;
    pm_status status;
    while ((status = (cursor->collection.database.db ? next_hit_by_index : next_hit_by_scan)(
                cursor, &member, error)) == PM_DONE) {
        leave_file(cursor);
        if ((status = pm_next_file(&cursor->collection, error)) != PM_OK)
            break;
    }
    if (status == PM_DONE)
        pm_sought_warn_of_misses(&cursor->sought);
    PM_TRY(status);
    cursor->member = pm_members_of(cursor->form, &count)[member];
    pm_sought_row(&cursor->sought, cursor->member.row)->has_hit = true;
    return PM_OK;
}

/* The scans are freed before the sequence that they, or their workers, may still be reading. */
static void end_search(struct search_cursor *cursor)
{
    leave_file(cursor);
    pm_sought_free(&cursor->sought);
}

static pm_status search_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    struct search_cursor *cursor = (struct search_cursor *)base;
    end_search(cursor);
    PM_TRY(pm_cursor_keep(base, call));
    PM_TRY(pm_collection_begin(&cursor->collection, &base->arguments[SEQUENCES], error));
    PM_TRY(pm_sought_read(&cursor->sought, base->table->connection, call->argv[PATTERNS],
                          pm_cursor_argument(base, ALGO).bytes, error));
    return search_advance(base, error);
}

static pm_status search_column(struct pm_cursor *base, sqlite3_context *context, int column,
                               pm_error *error)
{
    struct search_cursor *cursor = (struct search_cursor *)base;
    const struct pm_names *texts = &cursor->sought.texts;
    pm_status status = PM_OK;
    if (column == LABEL)
        pm_result_letters(
            context, pm_names_at(texts, pm_sought_row(&cursor->sought, cursor->member.row)->label),
            PM_UTF8);
    else if (cursor->hits)
        sqlite3_result_value(context, sqlite3_column_value(cursor->hits, column));
    else if (column == ID)
        pm_result_letters(context, cursor->collection.record.id, PM_UTF8);
    else if (column < FIRST_ARGUMENT)
        status = pm_result_hit_column(context, &cursor->row,
                                      (enum pm_hit_column)(column - FIRST_HIT_COLUMN));
    else
        status = pm_result_detail(context, &cursor->row, pm_names_at(texts, cursor->member.letters),
                                  column - FIRST_DETAIL_COLUMN);
    return status == PM_OK ? PM_OK : pm_scan_outcome(cursor->row.scan, status, error);
}

static void search_close(struct pm_cursor *base)
{
    end_search((struct search_cursor *)base);
    pm_collection_close(base);
}

static const struct pm_table_function table = {
    .usage = "pm_search(patterns, sequences) or pm_search(patterns, sequences, algo)",
    .safety = SQLITE_VTAB_DIRECTONLY,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = FIRST_ARGUMENT,
                  .required = ALGO,
                  .argument_count = ARGUMENT_COUNT,
                  .first_hidden_result = FIRST_DETAIL_COLUMN,
                  .is_costly = true},
    .cursor_size = sizeof(struct search_cursor),
    .open = pm_collection_open,
    .start = search_start,
    .advance = search_advance,
    .column = search_column,
    .close = search_close,
};

const struct pm_function pm_search_function = PM_TABLE_FUNCTION("pm_search", &table);
