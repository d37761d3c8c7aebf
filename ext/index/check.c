/* 'integrity-check': the rows must agree with the blocks' directories, and each segment with the
 * postings that its blocks give. Both sides are summed as hashes, so their order does not matter.
 */
#include "base/hash.h"
#include "base/utf8.h"
#include "index/pages.h"
#include "index/stream.h"
#include "vector/kernels.h"

struct check {
    struct pm_index_table *table;
    struct pm_index_state state;
    struct pm_stream_reader reader;
    uint64_t sum;           /* 0 when both sides agree */
    struct pm_buffer alive; /* a bit for each gram of a segment: whether its row is still there */
    uint64_t page_count;
    struct pm_pages pages;
};

static int verdict(const struct check *check, bool is_sound, const char *otherwise)
{
    return is_sound ? SQLITE_OK : pm_shadow_damaged(&check->table->shadow, otherwise);
}

static uint64_t hash_of_entry(const struct pm_stored_row *row, uint64_t block)
{
    uint64_t place = pm_hash_word(pm_hash_word(block + 1, row->position), row->size);
    return pm_hash_word(pm_hash_word(place, (uint64_t)row->rowid), row->kind);
}

static int check_letters(struct check *check, const struct pm_stored_row *row,
                         uint64_t stored_length)
{
    enum { BYTES_AT_A_TIME = 1 << 16 };
    const struct pm_kernels *kernels = check->table->pace.host->kernels;
    size_t length = row->size;
    bool is_ascii = true;
    for (size_t at = 0; at < row->size && row->kind != PM_ROW_BLOB; at += BYTES_AT_A_TIME) {
        pm_bytes letters;
        PM_SQL_TRY(pm_reader_letters(&check->reader, row->position + at,
                                     pm_min(row->size - at, BYTES_AT_A_TIME), false, &letters));
        is_ascii &= kernels->is_ascii(letters.data, letters.size);
        length -= kernels->count_continuations((const uint8_t *)letters.data + (at == 0),
                                               letters.size - (at == 0));
    }
    return verdict(check, length == stored_length && is_ascii == (row->kind != PM_ROW_UTF8),
                   "a row's length or kind is wrong");
}

static int add_rows(struct check *check, sqlite3_stmt *rows)
{
    const struct pm_index_state *state = &check->state;
    size_t block_letters = check->table->scheme.block_letters;
    uint64_t letters = 0, ordered_until = 0;
    bool is_sound = true;
    int rc;
    while ((rc = pm_shadow_step(&check->table->shadow, rows)) == SQLITE_ROW) {
        struct pm_stored_row row;
        PM_SQL_TRY(pm_row_of(check->table, rows, &row));
        PM_SQL_TRY(check_letters(check, &row, (uint64_t)sqlite3_column_int64(rows, PM_ROW_LENGTH)));
        if (row.size == 0)
            continue;
        for (uint64_t block = row.position / block_letters;
             block * block_letters < pm_row_end(&row); block++)
            check->sum += hash_of_entry(&row, block);
        is_sound &= row.position >= state->start && pm_row_end(&row) <= state->end &&
                    (!state->is_ordered ||
                     (row.position >= ordered_until && row.rowid <= (int64_t)state->last_rowid));
        ordered_until = pm_row_end(&row);
        letters += row.size;
    }
    return rc == SQLITE_DONE ? verdict(check, is_sound && letters == state->letters,
                                       "its counters disagree with its rows; run 'rebuild'")
                             : rc;
}

static int check_rows(struct check *check)
{
    sqlite3_stmt *rows;
    PM_SQL_TRY(pm_shadow_statement(&check->table->shadow, PM_READ_ALL_ROWS, &rows));
    int rc = add_rows(check, rows);
    sqlite3_reset(rows);
    PM_SQL_TRY(rc);
    for (uint64_t id = 0; (rc = pm_reader_block_from(&check->reader, id)) == SQLITE_ROW;
         id = check->reader.block.id + 1) {
        size_t count;
        const struct pm_stored_row *entries = pm_block_rows(&check->reader.block, &count);
        for (size_t i = 0; i < count; i++)
            check->sum -= hash_of_entry(&entries[i], check->reader.block.id);
    }
    return rc == SQLITE_DONE ? verdict(check, check->sum == 0, "its rows disagree with its blocks")
                             : rc;
}

static int add_postings(void *context, const pm_posting *postings, size_t count)
{
    struct check *check = context;
    for (size_t i = 0; i < count; i++) {
        check->alive.bytes[(uint32_t)postings[i] / 8] |= (uint8_t)(1 << postings[i] % 8);
        check->sum += pm_hash_word(1, postings[i]);
    }
    return SQLITE_OK;
}

static int check_segment(struct check *check, struct pm_index_segment segment)
{
    size_t bytes = (size_t)((segment.until - segment.from) / check->table->scheme.stride / 8 + 1);
    PM_SQL_TRY(pm_index_outcome(pm_buffer_reset(&check->alive, bytes)));
    memset(check->alive.bytes, 0, bytes);
    PM_SQL_TRY(pm_segment_postings(check->table, &segment, add_postings, check));
    PM_SQL_TRY(pm_pages_seek(&check->pages, check->table, segment, 0, false));
    pm_posting posting = 0;
    int rc;
    while ((rc = pm_pages_next(&check->pages, &posting)) == SQLITE_ROW)
        if ((uint32_t)posting / 8 >= bytes ||
            check->alive.bytes[(uint32_t)posting / 8] >> posting % 8 & 1)
            check->sum -= pm_hash_word(1, posting);
    check->page_count += check->pages.number + 1;
    return rc == SQLITE_DONE ? verdict(check, check->sum == 0,
                                       "the index disagrees with the sequences; run 'rebuild'")
                             : rc;
}

static int check_all(struct check *check)
{
    PM_SQL_TRY(pm_state_load(check->table, &check->state));
    PM_SQL_TRY(check_rows(check));
    size_t count;
    const struct pm_index_segment *segments = pm_segments_of(&check->state, &count);
    for (size_t i = 0; i < count; i++)
        PM_SQL_TRY(check_segment(check, segments[i]));
    sqlite3_stmt *row;
    int rc = pm_index_query(check->table, PM_COUNT_PAGES, check->page_count, &row);
    if (rc != SQLITE_ROW)
        return rc;
    bool all_are_used = sqlite3_column_int(row, 0);
    sqlite3_reset(row);
    return verdict(check, all_are_used, "the index has stray pages; run 'rebuild'");
}

int pm_index_check(struct pm_index_table *table)
{
    struct check check = {.table = table, .alive.host = table->pace.host};
    pm_reader_begin(&check.reader, table);
    int rc = check_all(&check);
    pm_reader_end(&check.reader);
    pm_buffer_free(&check.alive);
    pm_buffer_free(&check.state.segments);
    return rc;
}
