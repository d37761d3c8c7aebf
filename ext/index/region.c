/* pm_region(table, id, start, end [, strand]) and pm_region(table, 'id:start-end'): some letters of
 * a row, from only the blocks that hold them. */
#include "base/hash.h"
#include "base/utf8.h"
#include "glue/function.h"
#include "index/blocks.h"
#include "index/locus.h"
#include "vtab/named.h"

enum { TABLE, ID, START };

enum { CACHED_IDS = 128, LONGEST_CACHED_ID = 40 };

/* A slot of a direct-mapped cache of ids. It is valid only within one transaction. */
struct cached_id {
    uint64_t changes; /* the table's count when the row was found */
    struct pm_stored_row row;
    int type;
    uint32_t size;
    uint8_t text[LONGEST_CACHED_ID];
};

/* Kept between calls, as auxdata. */
struct open_index {
    struct pm_named_table named;
    struct pm_block_reader reader;
    struct cached_id ids[CACHED_IDS];
};

/* One call. The functions here give result codes, and put their own messages in `error`. */
struct request {
    sqlite3_context *context;
    struct open_index *index;
    pm_error error;
};

static struct pm_index_table *table_of(const struct request *request)
{
    return request->index->reader.table;
}

/* ---- The row. These give SQLITE_ROW, SQLITE_DONE or a failure ---- */

/* Finds the row whose rowid `ids` gives, and fails if it gives several. */
static int find_only_row(struct pm_index_table *table, sqlite3_stmt *ids, pm_bytes text,
                         struct pm_stored_row *row)
{
    int rc = pm_shadow_step(&table->shadow, ids);
    if (rc != SQLITE_ROW)
        return rc;
    int64_t rowid = sqlite3_column_int64(ids, 0);
    if ((rc = pm_shadow_step(&table->shadow, ids)) != SQLITE_ROW)
        return rc == SQLITE_DONE ? pm_find_row(table, rowid, row) : rc;
    sqlite3_reset(ids);
    return pm_shadow_error(&table->shadow, SQLITE_ERROR,
                           "several rows have the id '%s'; give each its own",
                           pm_show(text.data, text.size).text);
}

static int find_by_text(struct pm_index_table *table, size_t statement, pm_bytes text,
                        struct pm_stored_row *row)
{
    sqlite3_stmt *ids;
    PM_SQL_TRY(pm_shadow_statement(&table->shadow, statement, &ids));
    PM_SQL_TRY(sqlite3_bind_text64(ids, 1, text.size ? text.data : "", text.size, SQLITE_TRANSIENT,
                                   SQLITE_UTF8));
    return find_only_row(table, ids, text, row);
}

/* Chromosome 7 is a number in one table and text in another, so either form finds both. */
static int look_up(struct pm_index_table *table, sqlite3_value *value, pm_bytes text,
                   struct pm_stored_row *row)
{
    int rc = SQLITE_DONE;
    if (value && sqlite3_value_type(value) != SQLITE_TEXT) {
        sqlite3_stmt *ids;
        PM_SQL_TRY(pm_shadow_statement(&table->shadow, PM_FIND_BY_KEY, &ids));
        PM_SQL_TRY(sqlite3_bind_value(ids, 1, value));
        rc = find_only_row(table, ids, text, row);
    }
    if (rc == SQLITE_DONE)
        rc = find_by_text(table, PM_FIND_BY_KEY, text, row);
    return rc == SQLITE_DONE ? find_by_text(table, PM_FIND_SPELT_NUMBER, text, row) : rc;
}

/* Finds the row whose id is `value`, which reads as `text`; or if `value` is NULL, is `text`. */
static int find_row(struct request *request, sqlite3_value *value, pm_bytes text,
                    struct pm_stored_row *row)
{
    struct pm_index_table *table = table_of(request);
    int type = value ? sqlite3_value_type(value) : SQLITE_TEXT;
    uint64_t changes = table->shadow.shared->changes;
    struct cached_id *slot = &request->index->ids[pm_hash_bytes(0, text) % CACHED_IDS];
    if (slot->changes == changes && slot->type == type &&
        pm_bytes_equal(text, (pm_bytes){slot->text, slot->size})) {
        *row = slot->row;
        return SQLITE_ROW;
    }
    int rc = look_up(table, value, text, row);
    bool is_cacheable = type != SQLITE_FLOAT && text.size > 0 && text.size <= sizeof slot->text;
    if (rc == SQLITE_ROW && is_cacheable) {
        *slot = (struct cached_id){changes, *row, type, .size = (uint32_t)text.size};
        memcpy(slot->text, text.data, text.size);
    }
    return rc;
}

/* As in samtools, braces may mark where an id ends. */
static int find_id_or_braced(struct request *request, sqlite3_value *given, pm_bytes id,
                             struct pm_stored_row *row)
{
    const uint8_t *bytes = id.data;
    int rc = find_row(request, given, id, row);
    return rc == SQLITE_DONE && id.size >= 2 && bytes[0] == '{' && bytes[id.size - 1] == '}'
               ? find_row(request, NULL, (pm_bytes){bytes + 1, id.size - 2}, row)
               : rc;
}

/* An id may have colons of its own, so the whole text is tried as an id too: after 'id:start-end',
 * but before any other reading. */
static int find_written(struct request *request, sqlite3_value *given, pm_bytes text,
                        struct pm_stored_row *row, struct pm_locus *locus)
{
    const uint8_t *bytes = text.data;
    size_t after = text.size;
    while (after > 0 && bytes[after - 1] != ':')
        after--;
    pm_bytes id = {bytes, pm_sub_sat(after, 1)};
    struct pm_locus range = PM_WHOLE_SEQUENCE;
    enum pm_range_form form =
        after ? pm_locus_from_text((pm_bytes){bytes + after, text.size - after}, &range)
              : PM_NO_RANGE;
    *locus = range;
    int rc = form == PM_CLOSED_RANGE ? find_row(request, NULL, id, row) : SQLITE_DONE;
    if (rc != SQLITE_DONE)
        return rc;
    *locus = PM_WHOLE_SEQUENCE;
    if ((rc = find_id_or_braced(request, given, text, row)) != SQLITE_DONE || !after)
        return rc;
    *locus = range;
    if ((rc = find_id_or_braced(request, NULL, id, row)) != SQLITE_ROW || form != PM_NO_RANGE)
        return rc;
    pm_error_set(&request->error,
                 "'%s' has no range; write it as in 'chr7:1,001-1,100', or 'chr7:1,001-' for all "
                 "the rest",
                 pm_show(text.data, text.size).text);
    return SQLITE_ERROR;
}

/* ---- Its letters ---- */

struct counting {
    struct pm_locus letters, bytes;
    uint64_t counted;
};

static int count_letters(void *context, struct pm_index_table *table, size_t offset, pm_bytes part)
{
    struct counting *counting = context;
    (void)table;
    for (size_t i = 0; i < part.size; i++) {
        if (offset + i > 0 && pm_is_continuation(((const uint8_t *)part.data)[i]))
            continue;
        if (counting->counted == counting->letters.from)
            counting->bytes.from = offset + i;
        if (counting->counted++ == counting->letters.until) {
            counting->bytes.until = offset + i;
            return SQLITE_DONE;
        }
    }
    return SQLITE_OK;
}

/* Converts a locus from letters to bytes, and clips it to the row. */
static int clip(struct request *request, const struct pm_stored_row *row, struct pm_locus *locus)
{
    if (row->kind == PM_ROW_UTF8) {
        struct counting counting = {*locus, {row->size, row->size, locus->is_minus}, 0};
        int rc = pm_reader_visit(&request->index->reader, row, count_letters, &counting);
        PM_SQL_TRY(rc == SQLITE_DONE ? SQLITE_OK : rc);
        *locus = counting.bytes;
    }
    locus->until = locus->until < row->size ? locus->until : row->size;
    locus->from = locus->from < locus->until ? locus->from : locus->until;
    return SQLITE_OK;
}

static int give_letters(struct request *request, const struct pm_stored_row *row,
                        struct pm_locus locus)
{
    struct pm_block_reader *reader = &request->index->reader;
    if (locus.is_minus && table_of(request)->molecule == PM_PROTEIN) {
        pm_error_set(&request->error, "a protein has no minus strand; leave the strand out");
        return SQLITE_ERROR;
    }
    pm_reader_refresh(reader);
    PM_SQL_TRY(clip(request, row, &locus));
    return pm_reader_result(reader, row, (size_t)locus.from, (size_t)(locus.until - locus.from),
                            locus.is_minus, request->context);
}

/* ---- The call ---- */

static int answer(struct request *request, int argc, sqlite3_value **argv)
{
    struct pm_locus locus = PM_WHOLE_SEQUENCE;
    struct pm_value id;
    pm_status status = pm_value_read(argv[ID], &id);
    if (status == PM_OK && argc > START)
        status = pm_locus_from_values(argc - START, argv + START, &locus, &request->error);
    if (status != PM_OK || id.type == SQLITE_NULL || !request->index->named.cursor)
        return pm_result_code(status);

    struct pm_stored_row row;
    PM_SQL_TRY(pm_notice_changes(request->index->named.cursor));
    int rc = argc > START ? find_row(request, argv[ID], id.bytes, &row)
                          : find_written(request, argv[ID], id.bytes, &row, &locus);
    if (rc == SQLITE_ROW)
        return row.kind == PM_ROW_NULL ? SQLITE_OK : give_letters(request, &row, locus);
    return rc == SQLITE_DONE ? SQLITE_OK : rc;
}

static void close_index(void *opened)
{
    struct open_index *index = opened;
    if (!index)
        return;
    pm_reader_end(&index->reader);
    sqlite3_finalize(index->named.listing);
    sqlite3_free(index);
}

static int open_index(struct request *request, int argc, sqlite3_value *table)
{
    if (argc == START + 1) {
        pm_error_set(&request->error, "an argument is missing; write pm_region(table, id, start, "
                                      "end) or pm_region(table, 'id:start-end')");
        return SQLITE_ERROR;
    }
    static const struct pm_named_kind kind = {"pm_index", "length",
                                              "load its sequences into one, or use substr"};
    const struct pm_connection *connection = pm_connection_of(request->context);
    const char *name = (const char *)sqlite3_value_text(table);
    struct open_index *index = request->index = pm_allocate(&connection->host, 1, sizeof *index);
    if (!name || !index)
        return SQLITE_NOMEM;
    PM_SQL_TRY(pm_named_table_open(connection->db, name, &kind, &index->named, &request->error));
    if (index->named.cursor)
        pm_reader_begin(&index->reader, (struct pm_index_table *)index->named.cursor->base.table);
    return SQLITE_OK;
}

static void sql_region(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    if (sqlite3_value_type(argv[TABLE]) == SQLITE_NULL)
        return;
    struct open_index *kept = sqlite3_get_auxdata(context, TABLE);
    if (kept && !sqlite3_stmt_busy(kept->named.listing)) /* its table had no rows */
        kept = NULL;
    struct request request = {.context = context, .index = kept};
    int rc = kept ? SQLITE_OK : open_index(&request, argc, argv[TABLE]);
    if (rc == SQLITE_OK)
        rc = answer(&request, argc, argv);
    if (rc != SQLITE_OK)
        pm_named_table_fail(request.index ? &request.index->named : NULL, context, "pm_region", rc,
                            &request.error);
    if (!kept && rc != SQLITE_OK)
        close_index(request.index);
    else if (!kept)
        sqlite3_set_auxdata(context, TABLE, request.index, close_index);
}

/* It reads a table that it is told the name of, so it is neither deterministic nor innocuous. */
const struct pm_function pm_region_function = {
    .name = "pm_region",
    .fewest_arguments = 2,
    .most_arguments = 5,
    .flags = SQLITE_UTF8,
    .call = sql_region,
};
