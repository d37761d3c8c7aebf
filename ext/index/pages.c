/* Stores and fetches a segment's pages. Each records the last key of the one before, so a missing
 * page is noticed. */
#include "index/pages.h"

enum { NUMBER_BITS = 20, KEY_BITS = 30 };
_Static_assert(PM_SEGMENT_IDS <= 1 << (63 - KEY_BITS - NUMBER_BITS), "a page's id is positive");

static uint64_t page_id(uint64_t segment, uint32_t key, uint64_t number)
{
    return (segment << KEY_BITS | key) << NUMBER_BITS | number;
}

/* K-mer numbers are relative to the segment's start, so the checksum covers that too. */
static uint64_t checksum_id(const struct pm_pages *pages, uint64_t id)
{
    return id ^ pm_scramble(pages->segment.from);
}

int pm_pages_damaged(struct pm_index_table *table)
{
    int rc = pm_shadow_damaged(&table->shadow,
                               "a page of the index is missing or fails its check; run 'rebuild'");
    return rc == SQLITE_NOMEM ? SQLITE_NOMEM : SQLITE_CORRUPT_VTAB;
}

void pm_pages_begin_writing(struct pm_pages *pages, struct pm_index_table *table,
                            struct pm_index_segment segment)
{
    pages->table = table;
    pages->segment = segment;
    pages->number = 0;
    pm_page_begin_first(&pages->page, pm_kmers_below(&table->scheme, segment.until) -
                                          pm_kmers_below(&table->scheme, segment.from));
}

int pm_pages_write_page(struct pm_pages *pages, bool is_last)
{
    uint32_t key = is_last ? pm_largest_key(&pages->table->scheme) : pages->page.key;
    uint64_t id = page_id(pages->segment.id, key, pages->number++);
    PM_SQL_TRY(pm_index_write_blob(pages->table, PM_WRITE_PAGE, id,
                                   pm_page_finish(&pages->page, checksum_id(pages, id), is_last)));
    pm_page_begin_next(&pages->page);
    return SQLITE_OK;
}

static int read_page_from(struct pm_pages *pages, uint64_t least_id)
{
    sqlite3_stmt *row;
    int rc = pm_index_query(pages->table, PM_READ_PAGE, least_id, &row);
    if (rc != SQLITE_ROW)
        return rc == SQLITE_DONE ? pm_pages_damaged(pages->table) : rc;
    struct pm_value data;
    pages->id = (uint64_t)sqlite3_column_int64(row, 0);
    pages->number = pages->id & pm_low_bits(NUMBER_BITS);
    rc = pm_result_code(pm_value_read(sqlite3_column_value(row, 1), &data));
    if (rc == SQLITE_OK && (pages->id >> (KEY_BITS + NUMBER_BITS) != pages->segment.id ||
                            !pm_page_open(&pages->page, checksum_id(pages, pages->id), data.bytes)))
        rc = pm_pages_damaged(pages->table);
    sqlite3_reset(row);
    if (rc != SQLITE_OK || !pages->consumes)
        return rc;
    return pm_index_run(pages->table, PM_DELETE_PAGES, (uint64_t[]){pages->id, pages->id}, 2);
}

int pm_pages_seek(struct pm_pages *pages, struct pm_index_table *table,
                  struct pm_index_segment segment, uint32_t key, bool consumes)
{
    pages->table = table;
    pages->segment = segment;
    pages->consumes = consumes;
    PM_SQL_TRY(read_page_from(pages, page_id(segment.id, key, 0)));
    return pages->number == 0 || pages->page.base_key < key ? SQLITE_OK : pm_pages_damaged(table);
}

int pm_pages_turn(struct pm_pages *pages)
{
    uint64_t number = pages->number;
    uint32_t key = pages->page.key;
    PM_SQL_TRY(read_page_from(pages, pages->id + 1));
    return pages->number == number + 1 && pages->page.base_key == key
               ? SQLITE_OK
               : pm_pages_damaged(pages->table);
}
