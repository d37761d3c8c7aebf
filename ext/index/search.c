/* Small regions are unpacked whole. Large ones are scanned from the store, which unpacks as the
 * scan goes.
 *
 * The table may change meanwhile. A row that is gone is then left out, and so is the rest of a row
 * that changes while it is being searched. A later row that has changed is searched whole. */
#include "index/search.h"
#include "search/excerpt.h"
#include "vector/kernels.h"

enum { LARGEST_UNPACKED = 1 << 16, LONGEST_JOINED = 1 << 10 };

void pm_search_init(struct pm_index_search *search, struct pm_index_table *table,
                    struct pm_effort *effort)
{
    struct pm_buffer empty = {.host = pm_shadow_host(&table->shadow)};
    *search = (struct pm_index_search){.effort = effort,
                                       .letters = empty,
                                       .options = empty,
                                       .wanted = empty,
                                       .regions = empty,
                                       .excerpt = empty};
    pm_reader_begin(&search->reader, table);
}

static void release_patterns(struct pm_index_search *search)
{
    for (size_t unit = 0; unit < 2; unit++) {
        if (search->scans[unit])
            pm_cached_return_scan(search->patterns[unit], search->scans[unit]);
        pm_cached_release(search->patterns[unit]);
        search->patterns[unit] = NULL;
        search->scans[unit] = NULL;
    }
    search->scan = NULL;
}

void pm_search_free(struct pm_index_search *search)
{
    release_patterns(search);
    pm_reader_end(&search->reader);
    pm_buffer_free(&search->state.segments);
    pm_buffer_free(&search->letters);
    pm_buffer_free(&search->options);
    pm_buffer_free(&search->wanted);
    pm_buffer_free(&search->regions);
    pm_buffer_free(&search->excerpt);
}

static int outcome(struct pm_index_search *search, pm_status status, const pm_error *error)
{
    struct pm_shadow *shadow = &search->reader.table->shadow;
    return status == PM_READ_FAILED ? search->read_failure
                                    : pm_shadow_outcome(shadow, status, error);
}

static int compile_for(struct pm_index_search *search, pm_unit unit)
{
    struct pm_cache *cache = search->reader.table->shadow.table.connection->cache;
    struct pm_cache_key key = {pm_buffer_contents(&search->letters),
                               pm_buffer_contents(&search->options), unit};
    pm_error error;
    pm_status status =
        search->patterns[unit] ? PM_OK : pm_cache_get(cache, &key, &search->patterns[unit], &error);
    if (status == PM_OK)
        status = pm_cached_borrow_scan(search->patterns[unit], &search->scans[unit]);
    return outcome(search, status, &error);
}

/* Whether any hit in a row is also one in that row joined to its neighbours, taken as bytes. */
static bool hits_ignore_rows(const struct pm_options *options, pm_bytes pattern,
                             const pm_host *host)
{
    const bool *has = options->has;
    return !options->algorithm && !has[PM_OPTION_PROSITE] && !pm_allows_gaps(options) &&
           !has[PM_OPTION_AT] && !pm_wants_partial_hits(options) && !has[PM_OPTION_CIRCULAR] &&
           !has[PM_OPTION_NOOVERLAP] && host->kernels->is_ascii(pattern.data, pattern.size);
}

int pm_search_aim(struct pm_index_search *search, const struct pm_value *pattern, pm_bytes algo)
{
    static const char *const alphabets[] = {
        [PM_PLAIN_TEXT] = "", [PM_DNA] = "dna ", [PM_PROTEIN] = "protein "};
    struct pm_index_table *table = search->reader.table;
    release_patterns(search);
    if (pm_buffer_assign(&search->letters, pattern->bytes) != PM_OK ||
        pm_buffer_assign(&search->options, pm_string_bytes(alphabets[table->molecule])) != PM_OK ||
        pm_buffer_append(&search->options, algo.data, algo.size) != PM_OK)
        return SQLITE_NOMEM;
    search->unit = pm_value_unit(pattern);
    PM_SQL_TRY(compile_for(search, search->unit));
    search->may_join_rows = hits_ignore_rows(&search->patterns[search->unit]->pattern->options,
                                             pattern->bytes, pm_shadow_host(&table->shadow));
    return SQLITE_OK;
}

/* ---- Going through the regions ---- */

/* Searches from a short row to the end of its block in one go, up to the first hit. */
static int rule_out_rows(struct pm_index_search *search, const struct pm_stored_row *row)
{
    struct pm_block_reader *reader = &search->reader;
    if (!search->scans[PM_BYTES])
        PM_SQL_TRY(compile_for(search, PM_BYTES));
    pm_scan *scan = search->scans[PM_BYTES];
    pm_bytes letters;
    pm_hit hit;
    PM_SQL_TRY(pm_reader_letters(reader, row->position, row->size, true, &letters));
    letters.size = (size_t)(reader->letters_from + reader->letters.size - row->position);
    pm_scan_start(scan, letters);
    pm_status status = pm_scan_next(scan, &hit);
    search->no_hits_until = row->position + (status == PM_OK ? hit.offset : letters.size);
    return outcome(search, status, pm_scan_error(scan));
}

static int next_row_of_blocks(struct pm_index_search *search, struct pm_stored_row *row)
{
    for (;; search->letters_seen += row->size) {
        int rc = pm_reader_row_from(&search->reader, search->next_position, row);
        if (rc != SQLITE_ROW)
            return rc;
        if (row->position >= search->state.counters.end)
            return SQLITE_DONE;
        search->next_position = pm_row_end(row);
        if (!search->may_join_rows || row->size > LONGEST_JOINED || row->kind == PM_ROW_UTF8)
            return SQLITE_ROW;
        if (pm_row_end(row) > search->no_hits_until)
            PM_SQL_TRY(rule_out_rows(search, row));
        if (pm_row_end(row) > search->no_hits_until)
            return SQLITE_ROW;
    }
}

static bool table_has_changed(const struct pm_index_search *search)
{
    return search->changes != search->first_changes;
}

static int next_whole_row(struct pm_index_search *search)
{
    struct pm_row_region *region = &search->region;
    int rc = search->way == PM_FROM_BLOCKS
                 ? next_row_of_blocks(search, &region->row)
                 : pm_walk_rows(search->reader.table, &search->walk, &region->row);
    if (rc == SQLITE_DONE && !table_has_changed(search) &&
        search->letters_seen != search->state.counters.letters)
        return pm_shadow_damaged(&search->reader.table->shadow,
                                 "sequences are missing; run 'integrity-check'");
    region->from = 0;
    search->letters_seen += region->until = region->row.size;
    return rc;
}

/* Finds out what has become of the region's row. If it lies elsewhere, the region is now all of it;
 * or nothing, if the search has been there. */
static int follow_row(struct pm_index_search *search, bool is_begun)
{
    struct pm_index_table *table = search->reader.table;
    struct pm_row_region *region = &search->region;
    struct pm_stored_row now;
    int rc = pm_find_row(table, region->row.rowid, &now);
    if (rc != SQLITE_ROW && rc != SQLITE_DONE)
        return rc;
    if (rc == SQLITE_ROW && pm_is_same_row(&now, &region->row))
        return SQLITE_OK;
    if (rc == SQLITE_ROW && !is_begun) {
        *region = (struct pm_row_region){now, 0, now.size};
        return SQLITE_OK;
    }
    region->until = region->from;
    uint64_t start = search->state.counters.start;
    PM_SQL_TRY(pm_state_load(table, &search->state));
    if (search->state.counters.start != start)
        return pm_shadow_error(&table->shadow, SQLITE_ABORT,
                               "a rebuild was made or undone during the search; search again");
    return SQLITE_OK;
}

static int next_region(struct pm_index_search *search)
{
    struct pm_row_region *region = &search->region;
    if (search->way == PM_FROM_BLOCKS || search->way == PM_FROM_ROWS)
        return next_whole_row(search);
    if (search->regions_taken == search->regions.size / sizeof *region)
        return SQLITE_DONE;
    const struct pm_row_region *next =
        (const struct pm_row_region *)search->regions.bytes + search->regions_taken++;
    bool is_begun = search->regions_taken > 1 && next[-1].row.rowid == next->row.rowid;
    *region = *next;
    if (table_has_changed(search))
        PM_SQL_TRY(follow_row(search, is_begun));
    return SQLITE_ROW;
}

/* A changed row has left its place among the blocks, but not among the rowids. */
static int notice_changes(struct pm_index_search *search)
{
    uint64_t changes = search->reader.table->shadow.shared->changes;
    if (search->changes == changes)
        return SQLITE_OK;
    search->changes = changes;
    pm_reader_refresh(&search->reader);
    if (search->way == PM_FROM_BLOCKS) {
        search->way = PM_FROM_ROWS;
        pm_walk_past(&search->walk, search->region.row.rowid);
    }
    if (search->scan)
        PM_SQL_TRY(follow_row(search, true));
    if (search->region.until == search->region.from)
        search->scan = NULL;
    return SQLITE_OK;
}

static bool read_row(void *context, size_t from, size_t size, uint8_t *out)
{
    struct pm_index_search *search = context;
    search->read_failure =
        pm_reader_copy(&search->reader, search->region.row.position + from, size, out);
    return search->read_failure == SQLITE_OK;
}

static bool read_region(void *context, size_t from, size_t size, uint8_t *out)
{
    return read_row(context, ((struct pm_index_search *)context)->region.from + from, size, out);
}

static int open_region(struct pm_index_search *search)
{
    const struct pm_row_region *region = &search->region;
    pm_unit unit = search->row.unit = region->row.kind == PM_ROW_BLOB ? PM_BYTES : PM_UTF8;
    if (!search->scans[unit])
        PM_SQL_TRY(compile_for(search, unit));
    pm_scan *scan = search->scans[unit];
    pm_bytes letters = {NULL, region->until - region->from};
    if (letters.size == 0)
        return SQLITE_OK;
    if (search->way == PM_FROM_WANTED || search->way == PM_FROM_ROWS)
        PM_SQL_TRY(pm_reader_vouch(&search->reader, &region->row));
    /* Characters must be counted from the row's start, and some named algorithms need all of a
     * text. */
    if (letters.size <= LARGEST_UNPACKED || region->row.kind == PM_ROW_UTF8 ||
        scan->pattern->options.algorithm) {
        PM_SQL_TRY(pm_reader_letters(&search->reader, region->row.position + region->from,
                                     letters.size, search->way == PM_FROM_BLOCKS, &letters));
        pm_scan_start(scan, letters);
    } else {
        pm_scan_start_stored(scan, (struct pm_store){read_region, search}, letters.size);
    }
    search->row_view.text =
        (pm_bytes){letters.size == region->row.size ? letters.data : NULL, region->row.size};
    search->letters_in_circle = 0;
    search->scan = scan;
    return SQLITE_OK;
}

int pm_search_next(struct pm_index_search *search)
{
    PM_SQL_TRY(notice_changes(search));
    for (;;) {
        pm_hit *hit = &search->row.hit;
        pm_status status = search->scan ? pm_scan_next(search->scan, hit) : PM_DONE;
        if (status == PM_OK) {
            hit->start += search->region.from;
            hit->end += search->region.from;
            hit->offset += search->region.from;
            return SQLITE_ROW;
        }
        if (status != PM_DONE)
            return outcome(search, status, pm_scan_error(search->scan));
        search->scan = NULL;

        int rc = next_region(search);
        if (rc != SQLITE_ROW)
            return rc;
        PM_SQL_TRY(open_region(search));
    }
}

static pm_status cut_letters(void *context, const pm_hit *hit, pm_part part, pm_bytes *letters)
{
    struct pm_index_search *search = context;
    search->row_view.store = (struct pm_store){read_row, search};
    struct pm_excerpt excerpt = {&search->row_view, &search->scan->pattern->options,
                                 search->row.unit, &search->letters_in_circle, &search->excerpt};
    return pm_excerpt_letters(&excerpt, hit, part, letters);
}

int pm_search_column(struct pm_index_search *search, sqlite3_context *context, int column)
{
    PM_SQL_TRY(notice_changes(search));
    if (!search->scan)
        return SQLITE_OK;
    search->row.letters = cut_letters;
    search->row.owner = search;
    pm_status status;
    if (column < PM_INDEX_FIRST_ALIGNMENT_COLUMN) {
        status = pm_result_hit_column(context, &search->row,
                                      (enum pm_hit_column)(column - PM_INDEX_FIRST_HIT_COLUMN));
    } else {
        struct pm_hit_origin origin = {pm_buffer_contents(&search->letters),
                                       &search->scan->pattern->options, search->region.row.size};
        status = pm_result_alignment(context, search->letters.host, &search->row, origin,
                                     column - PM_INDEX_FIRST_ALIGNMENT_COLUMN);
    }
    return outcome(search, status, pm_scan_error(search->scan));
}
