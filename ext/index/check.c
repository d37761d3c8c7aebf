/* 'integrity-check': the rows must agree with the blocks' directories, and each segment with the
 * postings of its blocks. Both sides are summed as hashes, so their order does not matter. */
#include "base/hash.h"
#include "base/utf8.h"
#include "index/blocks.h"
#include "index/pages.h"
#include "index/segments.h"
#include "simd/kernels.h"

/* ---- Rows without their letters ---- */

enum { MOST_NAMED = 1000 };

struct losses {
    size_t count;
    sqlite3_str *names;
};

/* SQLITE_ROW if every block that the row overlaps lists it, and SQLITE_DONE if not. */
static int find_letters(struct pm_block_reader *reader, const struct pm_stored_row *row)
{
    size_t block_letters = reader->table->scheme.block_letters;
    int rc = SQLITE_ROW;
    for (uint64_t at = row->position; rc == SQLITE_ROW && at < pm_row_end(row);
         at += block_letters - at % block_letters)
        rc = pm_reader_lists(reader, row, at);
    return rc;
}

static int add_loss(struct losses *losses, sqlite3_stmt *row)
{
    struct pm_value id;
    if (++losses->count > MOST_NAMED)
        return SQLITE_OK;
    sqlite3_str_appendf(losses->names, "%srowid %lld", losses->count > 1 ? ", " : "",
                        sqlite3_column_int64(row, PM_ROW_NUMBER));
    PM_SQL_TRY(pm_result_code(pm_value_read(sqlite3_column_value(row, PM_ROW_ID), &id)));
    if (id.type != SQLITE_NULL)
        sqlite3_str_appendf(losses->names, " (id '%s')",
                            pm_show(id.bytes.data, id.bytes.size).text);
    return sqlite3_str_errcode(losses->names);
}

static int find_losses(struct pm_block_reader *reader, sqlite3_stmt *rows, struct losses *losses)
{
    int rc;
    while ((rc = pm_shadow_step(&reader->table->shadow, rows)) == SQLITE_ROW) {
        struct pm_stored_row row;
        PM_SQL_TRY(pm_row_of(reader->table, rows, &row));
        rc = find_letters(reader, &row);
        if (rc != SQLITE_ROW)
            PM_SQL_TRY(rc == SQLITE_DONE ? add_loss(losses, rows) : rc);
    }
    return rc == SQLITE_DONE ? SQLITE_OK : rc;
}

static int all_rows(struct pm_index_table *table, sqlite3_stmt **rows)
{
    return pm_index_bind(table, PM_READ_NEXT_ROW, (uint64_t[]){(uint64_t)INT64_MIN}, 1, rows);
}

int pm_index_check_letters(struct pm_index_table *table)
{
    struct pm_block_reader reader;
    sqlite3_stmt *rows;
    PM_SQL_TRY(all_rows(table, &rows));
    struct losses losses = {0, sqlite3_str_new(NULL)};
    pm_reader_begin(&reader, table);
    int rc = find_losses(&reader, rows, &losses);
    pm_reader_end(&reader);
    sqlite3_reset(rows);
    if (rc == SQLITE_OK && losses.count > 0)
        rc = pm_shadow_error(
            &table->shadow, SQLITE_CORRUPT_VTAB,
            "the stored table is damaged: the letters of %lld row%s are lost: %s%s; delete %s and "
            "insert %s again",
            (sqlite3_int64)losses.count, pm_plural(losses.count), sqlite3_str_value(losses.names),
            losses.count > MOST_NAMED ? ", and more" : "", losses.count > 1 ? "them" : "it",
            losses.count > 1 ? "them" : "it");
    sqlite3_free(sqlite3_str_finish(losses.names));
    return rc;
}

/* ---- Counters, directories and segments ---- */

struct check {
    struct pm_index_table *table;
    struct pm_index_state state;
    struct pm_block_reader reader;
    uint64_t sum;           /* 0 when both sides agree */
    struct pm_buffer alive; /* a bit for each k-mer of a segment: whether its row is still there */
    uint64_t page_count;
    struct pm_pages pages;
};

static int require(const struct check *check, bool is_sound, const char *otherwise)
{
    return is_sound ? SQLITE_OK : pm_shadow_damaged(&check->table->shadow, otherwise);
}

static uint64_t hash_of_row(const struct pm_stored_row *row, uint64_t block)
{
    uint64_t place = pm_hash_word(pm_hash_word(block + 1, row->position), row->size);
    return pm_hash_word(pm_hash_word(place, (uint64_t)row->rowid), row->kind);
}

struct stats {
    size_t continuations;
    bool is_ascii;
};

static int count_part(void *context, struct pm_index_table *table, size_t offset, pm_bytes letters)
{
    struct stats *stats = context;
    const struct pm_kernels *kernels = pm_shadow_host(&table->shadow)->kernels;
    stats->is_ascii &= kernels->is_ascii(letters.data, letters.size);
    stats->continuations += kernels->count_continuations(
        (const uint8_t *)letters.data + (offset == 0), letters.size - (offset == 0));
    return SQLITE_OK;
}

static int check_length(struct check *check, const struct pm_stored_row *row, uint64_t length)
{
    struct stats stats = {0, true};
    if (row->kind != PM_ROW_BLOB)
        PM_SQL_TRY(pm_reader_visit(&check->reader, row, count_part, &stats));
    return require(check,
                   row->size - stats.continuations == length &&
                       stats.is_ascii == (row->kind != PM_ROW_UTF8),
                   "a row's length or kind is wrong");
}

static int add_rows(struct check *check, sqlite3_stmt *rows)
{
    const struct pm_index_counters *counters = &check->state.counters;
    size_t block_letters = check->table->scheme.block_letters;
    uint64_t letters = 0, ordered_until = 0;
    bool is_sound = true;
    int rc;
    while ((rc = pm_shadow_step(&check->table->shadow, rows)) == SQLITE_ROW) {
        struct pm_stored_row row;
        PM_SQL_TRY(pm_row_of(check->table, rows, &row));
        PM_SQL_TRY(check_length(check, &row, (uint64_t)sqlite3_column_int64(rows, PM_ROW_LENGTH)));
        if (row.size == 0)
            continue;
        for (uint64_t block = row.position / block_letters;
             block * block_letters < pm_row_end(&row); block++)
            check->sum += hash_of_row(&row, block);
        is_sound &= row.position >= counters->start && pm_row_end(&row) <= counters->end &&
                    (!counters->is_ordered ||
                     (row.position >= ordered_until && row.rowid <= (int64_t)counters->last_rowid));
        ordered_until = pm_row_end(&row);
        letters += row.size;
    }
    return rc == SQLITE_DONE ? require(check, is_sound && letters == counters->letters,
                                       "its counters disagree with its rows; run 'rebuild'")
                             : rc;
}

static int check_rows(struct check *check)
{
    sqlite3_stmt *rows;
    PM_SQL_TRY(all_rows(check->table, &rows));
    int rc = add_rows(check, rows);
    sqlite3_reset(rows);
    PM_SQL_TRY(rc);
    for (uint64_t id = 0; (rc = pm_reader_block_from(&check->reader, id)) == SQLITE_ROW;
         id = check->reader.block.id + 1) {
        size_t count;
        const struct pm_stored_row *listed = pm_block_rows(&check->reader.block, &count);
        for (size_t i = 0; i < count; i++)
            check->sum -= hash_of_row(&listed[i], check->reader.block.id);
    }
    return rc == SQLITE_DONE
               ? require(check, check->sum == 0, "its rows disagree with its blocks; run 'rebuild'")
               : rc;
}

static int check_ids(struct check *check)
{
    uint64_t all_are_found = 0;
    PM_SQL_TRY(pm_index_ask(check->table, PM_CHECK_IDS, 0, &all_are_found));
    return require(check, all_are_found, "the index of ids lacks a row; run 'rebuild'");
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
    PM_SQL_TRY(pm_result_code(pm_buffer_reset(&check->alive, bytes)));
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
    return rc == SQLITE_DONE ? require(check, check->sum == 0,
                                       "the index disagrees with the sequences; run 'rebuild'")
                             : rc;
}

static int check_all(struct check *check)
{
    PM_SQL_TRY(pm_state_load(check->table, &check->state));
    PM_SQL_TRY(check_rows(check));
    PM_SQL_TRY(check_ids(check));
    for (size_t i = 0; i < pm_segment_count(&check->state); i++)
        PM_SQL_TRY(check_segment(check, pm_segments_of(&check->state)[i]));
    uint64_t all_are_used = 0;
    PM_SQL_TRY(pm_index_ask(check->table, PM_COUNT_PAGES, check->page_count, &all_are_used));
    return require(check, all_are_used, "the index has stray pages; run 'rebuild'");
}

int pm_index_check(struct pm_shadow *shadow)
{
    struct pm_index_table *table = (struct pm_index_table *)shadow;
    PM_SQL_TRY(pm_shadow_check_format(shadow));
    PM_SQL_TRY(pm_index_check_letters(table));
    struct check check = {.table = table, .alive.host = pm_shadow_host(&table->shadow)};
    pm_reader_begin(&check.reader, table);
    int rc = check_all(&check);
    pm_reader_end(&check.reader);
    pm_buffer_free(&check.alive);
    pm_buffer_free(&check.state.segments);
    return rc;
}
