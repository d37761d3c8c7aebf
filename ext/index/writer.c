/* A new sequence goes to the end of the stream, whose last block is held in memory until a flush. A
 * deleted one leaves the directories at once; its postings stay until 'optimize', and lead nowhere.
 */
#include "base/message.h"
#include "base/utf8.h"
#include "index/stream.h"
#include "search/spelling.h"
#include "vector/kernels.h"

static int write_block(struct pm_index_table *table, const struct pm_block *block)
{
    if (block->directory.size == 0)
        return pm_index_run(table, PM_DELETE_BLOCKS, (uint64_t[]){block->id, block->id}, 2);
    struct pm_buffer stored = {.host = table->pace.host};
    int rc = pm_index_outcome(pm_block_encode(block, &stored));
    if (rc == SQLITE_OK)
        rc = pm_index_write_blob(table, PM_WRITE_BLOCK, block->id, pm_buffer_contents(&stored));
    pm_buffer_free(&stored);
    return rc;
}

int pm_writer_store_tail(struct pm_index_table *table)
{
    if (table->tail_letters.size == 0)
        return SQLITE_OK;
    struct pm_buffer packed = {.host = table->pace.host};
    int rc = pm_index_outcome(
        pm_pack(pm_buffer_contents(&table->tail_letters), table->molecule == PM_DNA, &packed));
    table->tail.packed_bytes = pm_buffer_contents(&packed);
    if (rc == SQLITE_OK)
        rc = write_block(table, &table->tail);
    pm_buffer_free(&packed);
    return rc;
}

static int load_tail(struct pm_index_table *table, struct pm_stream_reader *reader)
{
    size_t block_letters = table->scheme.block_letters,
           filled = (size_t)(table->state.end % block_letters);
    table->tail.id = table->state.end / block_letters;
    table->tail.directory.size = table->tail_letters.size = 0;
    int rc = pm_reader_block_from(reader, table->tail.id);
    if (rc == SQLITE_DONE) {
        /* If the block went with its last row, go on in the next. */
        table->tail.id += filled > 0;
        table->state.end = table->tail.id * block_letters;
        return SQLITE_OK;
    }
    if (rc != SQLITE_ROW)
        return rc;
    if (reader->block.id != table->tail.id || reader->block.packed.count != filled)
        return pm_shadow_damaged(&table->shadow,
                                 "its counters disagree with its blocks; run 'rebuild'");
    PM_SQL_TRY(pm_index_outcome(
        pm_buffer_assign(&table->tail.directory, pm_buffer_contents(&reader->block.directory))));
    PM_SQL_TRY(pm_index_outcome(pm_buffer_reset(&table->tail_letters, block_letters)));
    pm_unpack(&reader->block.packed, 0, table->tail_letters.size = filled,
              table->tail_letters.bytes);
    return SQLITE_OK;
}

int pm_writer_begin(struct pm_index_table *table)
{
    if (table->is_writing)
        return SQLITE_OK;
    PM_SQL_TRY(pm_state_load(table, &table->state));
    struct pm_stream_reader reader;
    pm_reader_begin(&reader, table);
    int rc = load_tail(table, &reader);
    pm_reader_end(&reader);
    table->is_writing = rc == SQLITE_OK;
    return rc;
}

int pm_writer_append(struct pm_index_table *table, const struct pm_stored_row *row,
                     pm_bytes letters)
{
    struct pm_index_state *state = &table->state;
    if (letters.size > 0 && state->end == row->position) {
        state->is_ordered =
            state->letters == 0 || (state->is_ordered && row->rowid > (int64_t)state->last_rowid);
        state->last_rowid = (uint64_t)row->rowid;
        state->letters += row->size;
    }
    for (size_t at = 0, taken; at < letters.size; at += taken) {
        struct pm_buffer *tail = &table->tail_letters;
        taken = pm_min(letters.size - at, table->scheme.block_letters - tail->size);
        if (state->end == row->position || tail->size == 0)
            PM_SQL_TRY(
                pm_index_outcome(pm_buffer_append(&table->tail.directory, row, sizeof *row)));
        PM_SQL_TRY(
            pm_index_outcome(pm_buffer_append(tail, (const uint8_t *)letters.data + at, taken)));
        state->end += taken;
        if (tail->size == table->scheme.block_letters) {
            PM_SQL_TRY(pm_writer_store_tail(table));
            table->tail.id++;
            table->tail.directory.size = tail->size = 0;
        }
    }
    return SQLITE_OK;
}

static int fail_broken(struct pm_index_table *table)
{
    return pm_shadow_error(&table->shadow, SQLITE_ERROR,
                           "an earlier write failed half-way; roll back");
}

static int flush(struct pm_index_table *table)
{
    PM_SQL_TRY(pm_writer_store_tail(table));
    if (table->state.end - table->state.indexed >= PM_WORTH_A_SEGMENT)
        PM_SQL_TRY(pm_segments_extend(table));
    return pm_state_save(table);
}

int pm_index_flush(struct pm_index_table *table)
{
    if (table->is_busy || !table->is_writing)
        return SQLITE_OK;
    if (table->is_broken)
        return fail_broken(table);
    sqlite3 *db = table->shadow.connection->db;
    sqlite3_int64 users_rowid = sqlite3_last_insert_rowid(db);
    /* Set beforehand, since a failure may roll the transaction back before it returns. */
    table->is_busy = table->is_broken = true;
    int rc = flush(table);
    table->is_busy = false;
    if (rc == SQLITE_OK)
        table->is_writing = table->is_broken = false;
    sqlite3_set_last_insert_rowid(db, users_rowid);
    return rc;
}

/* ---- Deleting ---- */

static void strike_out(struct pm_block *block, const struct pm_stored_row *row)
{
    size_t count, kept = 0;
    struct pm_stored_row *rows = pm_block_rows(block, &count);
    for (size_t i = 0; i < count; i++)
        if (rows[i].position != row->position)
            rows[kept++] = rows[i];
    block->directory.size = kept * sizeof *rows;
}

static int leave_block(struct pm_index_table *table, uint64_t id, const struct pm_stored_row *row)
{
    if (id == table->tail.id) {
        strike_out(&table->tail, row);
        return SQLITE_OK;
    }
    struct pm_stream_reader reader;
    pm_reader_begin(&reader, table);
    int rc = pm_reader_block_from(&reader, id);
    if (rc == SQLITE_ROW && reader.block.id == id) {
        strike_out(&reader.block, row);
        rc = write_block(table, &reader.block);
    }
    pm_reader_end(&reader);
    return rc == SQLITE_ROW || rc == SQLITE_DONE ? SQLITE_OK : rc;
}

static int delete_row(struct pm_index_table *table, int64_t rowid)
{
    struct pm_stored_row row;
    int rc = pm_find_row(table, PM_READ_ROW, rowid, &row);
    if (rc != SQLITE_ROW)
        return rc == SQLITE_DONE ? SQLITE_OK : rc;
    table->is_broken = true;
    if (row.size > 0) {
        uint64_t first = row.position / table->scheme.block_letters;
        uint64_t last = (pm_row_end(&row) - 1) / table->scheme.block_letters;
        PM_SQL_TRY(leave_block(table, first, &row));
        if (last > first + 1)
            PM_SQL_TRY(pm_index_run(table, PM_DELETE_BLOCKS, (uint64_t[]){first + 1, last - 1}, 2));
        if (last > first)
            PM_SQL_TRY(leave_block(table, last, &row));
        table->state.letters -= row.size < table->state.letters ? row.size : table->state.letters;
    }
    return pm_index_run(table, PM_DELETE_ROW, (uint64_t[]){(uint64_t)rowid}, 1);
}

/* ---- Inserting ---- */

/* `rowid` is NULL for a new one. */
static int insert_row(struct pm_index_table *table, const sqlite3_int64 *rowid, sqlite3_value *id,
                      const struct pm_value *seq, sqlite3_int64 *inserted)
{
    const pm_host *host = table->pace.host;
    pm_bytes letters = seq->bytes;
    struct pm_stored_row row = {.position = table->state.end, .size = letters.size};
    if (seq->type != SQLITE_NULL)
        row.kind = seq->type == SQLITE_BLOB                              ? PM_ROW_BLOB
                   : host->kernels->is_ascii(letters.data, letters.size) ? PM_ROW_ASCII
                                                                         : PM_ROW_UTF8;
    size_t length =
        row.kind == PM_ROW_UTF8 ? pm_utf8_length(host, letters.data, letters.size) : letters.size;

    sqlite3_stmt *statement;
    PM_SQL_TRY(pm_index_bind(table, PM_INSERT_ROW,
                             (uint64_t[]){length, row.kind, row.position, row.size}, 4,
                             &statement));
    PM_SQL_TRY(rowid ? sqlite3_bind_int64(statement, 5, *rowid) : sqlite3_bind_null(statement, 5));
    PM_SQL_TRY(sqlite3_bind_value(statement, 6, id));
    PM_SQL_TRY(pm_shadow_run(&table->shadow, statement));
    table->is_broken = true;
    row.rowid = *inserted = sqlite3_last_insert_rowid(table->shadow.connection->db);
    return pm_writer_append(table, &row, letters);
}

/* Makes room for a row under `rowid`, or says why it cannot. */
static int claim_rowid(struct pm_index_table *table, sqlite3_int64 rowid)
{
    if (sqlite3_vtab_on_conflict(table->shadow.connection->db) == SQLITE_REPLACE)
        return delete_row(table, rowid);
    struct pm_stored_row row;
    int rc = pm_find_row(table, PM_READ_ROW, rowid, &row);
    if (rc == SQLITE_ROW)
        return pm_shadow_error(&table->shadow, SQLITE_CONSTRAINT,
                               "UNIQUE constraint failed: rowid %lld is taken", rowid);
    return rc == SQLITE_DONE ? SQLITE_OK : rc;
}

/* Reads the sequence of a row that is only getting another rowid. */
static int recall_seq(struct pm_stream_reader *reader, sqlite3_int64 rowid, struct pm_value *seq)
{
    static const int types[] = {SQLITE_NULL, SQLITE_BLOB, SQLITE_TEXT, SQLITE_TEXT}; /* by kind */
    struct pm_stored_row row;
    int rc = pm_find_row(reader->table, PM_READ_ROW, rowid, &row);
    if (rc != SQLITE_ROW)
        return rc;
    *seq = (struct pm_value){.type = types[row.kind]};
    PM_SQL_TRY(pm_writer_store_tail(reader->table));
    return row.size ? pm_reader_letters(reader, row.position, row.size, false, &seq->bytes)
                    : SQLITE_OK;
}

static int set_id(struct pm_index_table *table, sqlite3_int64 rowid, sqlite3_value *id)
{
    sqlite3_stmt *statement;
    PM_SQL_TRY(pm_index_bind(table, PM_SET_ROW_ID, (uint64_t[]){(uint64_t)rowid}, 1, &statement));
    PM_SQL_TRY(sqlite3_bind_value(statement, 2, id));
    return pm_shadow_run(&table->shadow, statement);
}

static int write_row(struct pm_stream_reader *reader, sqlite3_value **argv, sqlite3_int64 *rowid)
{
    struct pm_index_table *table = reader->table;
    sqlite3_value **columns = argv + 2;
    bool is_update = sqlite3_value_type(argv[0]) != SQLITE_NULL,
         keeps_seq = sqlite3_value_nochange(columns[PM_INDEX_SEQ]);
    bool has_rowid = is_update || sqlite3_value_type(argv[1]) != SQLITE_NULL;
    sqlite3_int64 old = sqlite3_value_int64(argv[0]), wanted = 0;
    /* UPDATE ... FROM passes the old length along with a new sequence. */
    int first_computed = is_update && !keeps_seq ? PM_INDEX_FIRST_HIT_COLUMN : PM_INDEX_LENGTH;
    PM_SQL_TRY(
        pm_refuse_computed(&table->shadow, columns, first_computed, PM_INDEX_SEQ, "id and seq"));
    if (has_rowid)
        PM_SQL_TRY(pm_read_rowid(&table->shadow, argv[1], &wanted));
    bool stays = is_update && wanted == old;
    if (stays && keeps_seq)
        return set_id(table, old, columns[PM_INDEX_ID]);

    struct pm_value seq = {.type = SQLITE_NULL};
    int rc = keeps_seq ? recall_seq(reader, old, &seq)
                       : pm_index_outcome(pm_value_read(columns[PM_INDEX_SEQ], &seq));
    if (rc != SQLITE_OK)
        return rc == SQLITE_DONE ? SQLITE_OK : rc; /* OR REPLACE has deleted it */
    if (has_rowid && !stays)
        PM_SQL_TRY(claim_rowid(table, wanted));
    if (is_update)
        PM_SQL_TRY(delete_row(table, old));
    return insert_row(table, has_rowid ? &wanted : NULL, columns[PM_INDEX_ID], &seq, rowid);
}

static int run_command(struct pm_index_table *table, sqlite3_value *given)
{
    struct pm_value command;
    PM_SQL_TRY(pm_index_outcome(pm_value_read(given, &command)));
    if (pm_spells(command.bytes, "integrity-check"))
        return pm_index_check(table);
    bool is_optimize = pm_spells(command.bytes, "optimize");
    if (!is_optimize && !pm_spells(command.bytes, "rebuild"))
        return pm_shadow_error(
            &table->shadow, SQLITE_ERROR,
            "unknown command '%s'; use 'optimize', 'rebuild' or 'integrity-check'",
            pm_show(command.bytes.data, command.bytes.size).text);
    if (table->cursors > 0)
        return pm_shadow_error(&table->shadow, SQLITE_LOCKED,
                               "a query is still reading the table; finish it first");
    return is_optimize ? pm_index_optimize(table) : pm_index_rebuild(table);
}

static int update(struct pm_index_table *table, int argc, sqlite3_value **argv,
                  sqlite3_int64 *rowid)
{
    PM_SQL_TRY(pm_writer_begin(table));
    if (argc == 1)
        return delete_row(table, sqlite3_value_int64(argv[0]));
    struct pm_stream_reader reader;
    pm_reader_begin(&reader, table);
    int rc = write_row(&reader, argv, rowid);
    pm_reader_end(&reader);
    return rc;
}

/* Each step sets `is_broken` before it does what could be left half done. */
int pm_index_update(sqlite3_vtab *base, int argc, sqlite3_value **argv, sqlite3_int64 *rowid)
{
    struct pm_index_table *table = (struct pm_index_table *)base;
    sqlite3 *db = table->shadow.connection->db;
    if (table->is_broken || table->is_busy)
        return table->is_busy
                   ? pm_shadow_error(&table->shadow, SQLITE_LOCKED, "it is already being written")
                   : fail_broken(table);
    bool is_command = argc > 1 && sqlite3_value_type(argv[2 + PM_INDEX_COMMAND]) != SQLITE_NULL;
    if (is_command)
        PM_SQL_TRY(pm_index_flush(table));
    sqlite3_int64 users_rowid = *rowid = sqlite3_last_insert_rowid(db);
    table->changes++;
    table->is_busy = true;
    int rc = is_command ? run_command(table, argv[2 + PM_INDEX_COMMAND])
                        : update(table, argc, argv, rowid);
    table->is_busy = false;
    table->is_broken &= rc != SQLITE_OK;
    sqlite3_set_last_insert_rowid(db, users_rowid);
    return rc;
}
