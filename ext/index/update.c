/* Writes to a pm_index, and runs its commands. A row that gets a new sequence or rowid is deleted
 * and inserted again. Each step sets `is_broken` before it does what could be left half done. */
#include "base/spelling.h"
#include "index/blocks.h"
#include "index/segments.h"
#include "index/writer.h"
#include "simd/kernels.h"

static int delete_row(struct pm_index_table *table, int64_t rowid)
{
    struct pm_stored_row row;
    int rc = pm_find_row(table, rowid, &row);
    if (rc != SQLITE_ROW)
        return rc == SQLITE_DONE ? SQLITE_OK : rc;
    table->shadow.shared->is_broken = true;
    PM_SQL_TRY(pm_writer_remove(table, &row));
    return pm_index_run(table, PM_DELETE_ROW, (uint64_t[]){(uint64_t)rowid}, 1);
}

/* Makes room for a row under the write's rowid, or says why it cannot. */
static int claim_rowid(struct pm_index_table *table, const struct pm_write *write)
{
    if (write->replaces)
        return delete_row(table, write->rowid);
    struct pm_stored_row row;
    int rc = pm_find_row(table, write->rowid, &row);
    if (rc == SQLITE_ROW)
        return pm_refuse_taken_rowid(&table->shadow, write->rowid);
    return rc == SQLITE_DONE ? SQLITE_OK : rc;
}

static int store_row(struct pm_index_table *table, const struct pm_write *write, sqlite3_value *id,
                     const struct pm_value *seq, sqlite3_int64 *inserted)
{
    enum { ROWID_PARAMETER = 5, ID_PARAMETER };
    const pm_host *host = pm_shadow_host(&table->shadow);
    pm_bytes letters = seq->bytes;
    struct pm_stored_row row = {.size = letters.size};
    if (seq->type != SQLITE_NULL)
        row.kind = seq->type == SQLITE_BLOB                              ? PM_ROW_BLOB
                   : host->kernels->is_ascii(letters.data, letters.size) ? PM_ROW_ASCII
                                                                         : PM_ROW_UTF8;
    size_t length =
        row.kind == PM_ROW_UTF8 ? pm_utf8_length(host, letters.data, letters.size) : letters.size;

    PM_SQL_TRY(pm_writer_position(table, &row.position));
    if (write->has_rowid && (write->action == PM_INSERT || write->rowid != write->old))
        PM_SQL_TRY(claim_rowid(table, write));
    if (write->action == PM_UPDATE)
        PM_SQL_TRY(delete_row(table, write->old));

    sqlite3_stmt *statement;
    PM_SQL_TRY(pm_index_bind(table, PM_INSERT_ROW,
                             (uint64_t[]){length, row.kind, row.position, row.size}, 4,
                             &statement));
    PM_SQL_TRY(write->has_rowid ? sqlite3_bind_int64(statement, ROWID_PARAMETER, write->rowid)
                                : sqlite3_bind_null(statement, ROWID_PARAMETER));
    PM_SQL_TRY(sqlite3_bind_value(statement, ID_PARAMETER, id));
    PM_SQL_TRY(pm_shadow_run(&table->shadow, statement));
    table->shadow.shared->is_broken = true;
    row.rowid = *inserted = sqlite3_last_insert_rowid(pm_shadow_db(&table->shadow));
    PM_SQL_TRY(pm_writer_append(table, &row, letters));
    return row.size > 0 ? pm_writer_store_tail(table) : SQLITE_OK;
}

static int insert_row(struct pm_index_table *table, const struct pm_write *write,
                      sqlite3_int64 *inserted)
{
    struct pm_value seq;
    PM_SQL_TRY(pm_result_code(pm_value_read(write->columns[PM_INDEX_SEQ], &seq)));
    return store_row(table, write, write->columns[PM_INDEX_ID], &seq, inserted);
}

static int set_id(struct pm_index_table *table, int64_t rowid, sqlite3_value *id)
{
    sqlite3_stmt *statement;
    PM_SQL_TRY(pm_index_bind(table, PM_SET_ROW_ID, (uint64_t[]){(uint64_t)rowid}, 1, &statement));
    PM_SQL_TRY(sqlite3_bind_value(statement, 2, id));
    return pm_shadow_run(&table->shadow, statement);
}

/* Gives SQLITE_ROW with a copy of its id, which the caller frees; SQLITE_DONE; or a failure. */
static int load_row(struct pm_index_table *table, int64_t rowid, struct pm_stored_row *row,
                    sqlite3_value **id)
{
    sqlite3_stmt *statement;
    int rc = pm_index_query(table, PM_READ_ROW, (uint64_t)rowid, &statement);
    if (rc != SQLITE_ROW)
        return rc;
    rc = pm_row_of(table, statement, row);
    *id = sqlite3_value_dup(sqlite3_column_value(statement, PM_ROW_ID));
    sqlite3_reset(statement);
    return rc != SQLITE_OK ? rc : *id ? SQLITE_ROW : SQLITE_NOMEM;
}

static int load_seq(struct pm_block_reader *reader, const struct pm_stored_row *row,
                    struct pm_value *seq)
{
    static const int types[] = {SQLITE_NULL, SQLITE_BLOB, SQLITE_TEXT, SQLITE_TEXT}; /* by kind */
    *seq = (struct pm_value){.type = types[row->kind]};
    PM_SQL_TRY(pm_reader_verify(reader, row, 0));
    return row->size ? pm_reader_letters(reader, row->position, row->size, false, &seq->bytes)
                     : SQLITE_OK;
}

static int update_row(struct pm_index_table *table, const struct pm_write *write)
{
    sqlite3_value *new_id = pm_written(write, PM_INDEX_ID),
                  *new_seq = pm_written(write, PM_INDEX_SEQ), *old_id = NULL;
    if (!new_seq && write->rowid == write->old)
        return new_id ? set_id(table, write->old, new_id) : SQLITE_OK;
    struct pm_block_reader reader;
    struct pm_stored_row row;
    struct pm_value seq = {.type = SQLITE_NULL};
    sqlite3_int64 rowid;
    pm_reader_begin(&reader, table);
    int rc = load_row(table, write->old, &row, &old_id);
    if (rc == SQLITE_ROW)
        rc = new_seq ? pm_result_code(pm_value_read(new_seq, &seq)) : load_seq(&reader, &row, &seq);
    if (rc == SQLITE_OK)
        rc = store_row(table, write, new_id ? new_id : old_id, &seq, &rowid);
    sqlite3_value_free(old_id);
    pm_reader_end(&reader);
    return rc == SQLITE_DONE ? SQLITE_OK : rc;
}

/* ---- Commands ---- */

static int append_part(void *moved, struct pm_index_table *table, size_t offset, pm_bytes letters)
{
    (void)offset;
    return pm_writer_append(table, moved, letters);
}

static int move_rows(struct pm_block_reader *reader)
{
    struct pm_index_table *table = reader->table;
    struct pm_row_walk walk = PM_ALL_ROWS;
    struct pm_stored_row row;
    int rc;
    while ((rc = pm_walk_rows(table, &walk, &row)) == SQLITE_ROW) {
        struct pm_stored_row moved = row;
        PM_SQL_TRY(pm_writer_position(table, &moved.position));
        PM_SQL_TRY(pm_reader_visit(reader, &row, append_part, &moved));
        PM_SQL_TRY(
            pm_index_run(table, PM_MOVE_ROW, (uint64_t[]){(uint64_t)row.rowid, moved.position}, 2));
    }
    return rc == SQLITE_DONE ? pm_writer_store_tail(table) : rc;
}

static int index_all(struct pm_index_table *table)
{
    table->shadow.shared->is_broken = true;
    PM_SQL_TRY(pm_segments_extend(table));
    PM_SQL_TRY(pm_segments_merge_all(table));
    return pm_writer_end(table);
}

/* Copies the sequences in rowid order to new blocks after the old, and indexes those. It trusts
 * only the rows and their letters, and checks them first. Each step reuses the space that the one
 * before has freed. */
static int rebuild(struct pm_index_table *table)
{
    PM_SQL_TRY(pm_shadow_check_format(&table->shadow));
    PM_SQL_TRY(pm_index_check_letters(table));
    uint64_t first_block = 0;
    PM_SQL_TRY(pm_index_ask(table, PM_READ_LAST_BLOCK,
                            PM_LAST_POSITION / 4 / table->scheme.block_letters, &first_block));

    table->shadow.shared->is_broken = true;
    PM_SQL_TRY(pm_writer_begin_anew(table, first_block));
    const uint64_t all[] = {(uint64_t)INT64_MIN, INT64_MAX};
    PM_SQL_TRY(pm_index_run(table, PM_DELETE_PAGES, all, 2));
    PM_SQL_TRY(pm_index_run(table, PM_DELETE_SEGMENTS, all, 2));
    PM_SQL_TRY(pm_index_run(table, PM_DELETE_BLOCKS, (uint64_t[]){first_block, INT64_MAX}, 2));
    struct pm_block_reader reader;
    pm_reader_begin(&reader, table);
    int rc = move_rows(&reader);
    pm_reader_end(&reader);
    PM_SQL_TRY(rc);
    PM_SQL_TRY(pm_index_run(table, PM_DELETE_BLOCKS,
                            (uint64_t[]){(uint64_t)INT64_MIN, first_block - 1}, 2));
    return index_all(table);
}

static int optimize(struct pm_index_table *table)
{
    const struct pm_index_counters *counters = &table->state.counters;
    PM_SQL_TRY(pm_writer_begin(table));
    if (!counters->is_ordered || counters->letters < counters->end - counters->start)
        return rebuild(table);
    return index_all(table);
}

static int run_command(struct pm_index_table *table, sqlite3_value *given)
{
    struct pm_value command;
    PM_SQL_TRY(pm_result_code(pm_value_read(given, &command)));
    if (pm_spells(command.bytes, "integrity-check"))
        return pm_index_check(&table->shadow);
    bool is_optimize = pm_spells(command.bytes, "optimize");
    if (!is_optimize && !pm_spells(command.bytes, "rebuild"))
        return pm_shadow_error(
            &table->shadow, SQLITE_ERROR,
            "unknown command '%s'; use 'optimize', 'rebuild' or 'integrity-check'",
            pm_show(command.bytes.data, command.bytes.size).text);
    if (table->shadow.shared->cursors > 0)
        return pm_shadow_error(&table->shadow, SQLITE_LOCKED,
                               "a query is still reading the table; finish it first");
    if (is_optimize)
        return optimize(table);
    PM_SQL_TRY(rebuild(table));
    table->shadow.shared->is_broken = true;
    return pm_index_run(table, PM_REINDEX_IDS, NULL, 0);
}

int pm_index_write(struct pm_shadow *shadow, const struct pm_write *write, sqlite3_int64 *inserted)
{
    struct pm_index_table *table = (struct pm_index_table *)shadow;
    if (write->action != PM_DELETE) {
        sqlite3_value **columns = write->columns;
        if (sqlite3_value_type(columns[PM_INDEX_COMMAND]) != SQLITE_NULL)
            return run_command(table, columns[PM_INDEX_COMMAND]);
        /* UPDATE ... FROM passes the old length along with the sequence. */
        bool has_old_length =
            write->action == PM_UPDATE && !sqlite3_value_nochange(columns[PM_INDEX_SEQ]);
        PM_SQL_TRY(pm_refuse_computed(shadow, write,
                                      has_old_length ? PM_INDEX_FIRST_HIT_COLUMN : PM_INDEX_LENGTH,
                                      PM_INDEX_SEQ));
        PM_SQL_TRY(pm_refuse_computed(shadow, write, PM_INDEX_FIRST_DETAIL_COLUMN,
                                      shadow->kind->signature.column_count));
    }
    PM_SQL_TRY(pm_writer_begin(table));
    PM_SQL_TRY(write->action == PM_INSERT   ? insert_row(table, write, inserted)
               : write->action == PM_UPDATE ? update_row(table, write)
                                            : delete_row(table, write->old));
    return pm_writer_end(table);
}
