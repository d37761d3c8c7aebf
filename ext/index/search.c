/* Runs one pass. Small regions are unpacked whole, short rows are joined into runs, and large
 * regions are scanned through a store.
 *
 * The table may change meanwhile. A deleted row is then left out, and so is the rest of a row that
 * changes while it is being searched. A later row that has changed is searched whole. */
#include "index/search.h"
#include "search/best.h"

void pm_search_init(struct pm_index_search *search, struct pm_index_table *table,
                    struct pm_effort *effort)
{
    struct pm_buffer empty = {.host = pm_shadow_host(&table->shadow)};
    *search = (struct pm_index_search){
        .effort = effort,
        .group = {.cache = table->shadow.table.connection->cache, .algo = empty},
        .wanted = empty,
        .regions = empty,
        .row_text.excerpt = empty};
    pm_reader_begin(&search->reader, table);
    pm_run_init(&search->run, empty.host);
}

void pm_search_free(struct pm_index_search *search)
{
    pm_group_release(&search->group);
    pm_reader_end(&search->reader);
    pm_run_free(&search->run);
    pm_buffer_free(&search->state.segments);
    pm_buffer_free(&search->group.algo);
    pm_buffer_free(&search->wanted);
    pm_buffer_free(&search->regions);
    pm_buffer_free(&search->row_text.excerpt);
}

static int outcome(struct pm_index_search *search, pm_status status)
{
    return status == PM_READ_FAILED
               ? search->read_failure
               : pm_shadow_outcome(&search->reader.table->shadow, status, &search->group.error);
}

int pm_search_set_patterns(struct pm_index_search *search, const struct pm_list *patterns,
                           pm_bytes algo)
{
    static const char *const alphabets[] = {
        [PM_PLAIN_TEXT] = "", [PM_DNA] = "dna ", [PM_PROTEIN] = "protein "};
    struct pm_buffer *options = &search->group.algo;
    pm_group_release(&search->group);
    search->group.list = patterns;
    PM_SQL_TRY(pm_result_code(
        pm_buffer_assign(options, pm_string_bytes(alphabets[search->reader.table->molecule]))));
    return pm_result_code(pm_buffer_append(options, algo.data, algo.size));
}

uint64_t pm_search_time(const struct pm_index_search *search, uint64_t letters)
{
    return (uint64_t)((double)letters * PM_BLOCK_COST_PER_LETTER +
                      pm_scan_estimate(search->group.scan, letters, true).time);
}

/* Tells the connection's watcher, if it has one, that this pass has come to `position`. */
static void report_progress(const struct pm_index_search *search, uint64_t position)
{
    struct pm_watcher *watcher = search->reader.table->shadow.table.connection->watcher;
    const struct pm_index_counters *counters = &search->state.counters;
    const struct pm_pattern_group *group = &search->group;
    if (!watcher || position < counters->start || position >= counters->end)
        return;
    double of_pass =
        (double)(position - counters->start) / (double)(counters->end - counters->start);
    watcher->share_searched = ((double)group->first + of_pass * (double)group->count) /
                              (double)pm_list_count(group->list);
}

/* ---- Going through the regions ---- */

/* Finds the next row by position. If it starts a run, reads that, and gives its last row. */
static int next_row_of_blocks(struct pm_index_search *search, struct pm_stored_row *row)
{
    const struct pm_pattern_group *group = &search->group;
    uint64_t end = search->state.counters.end;
    int rc = pm_reader_row_from(&search->reader, search->next_position, row);
    if (rc != SQLITE_ROW || row->position >= end)
        return rc == SQLITE_ROW ? SQLITE_DONE : rc;
    if (search->makes_runs && pm_joins_runs(row)) {
        PM_SQL_TRY(pm_run_read(&search->run, &search->reader, end, group->scan->reads_packed, row));
        search->joining = PM_IN_RUN;
        search->letters_seen += search->run.size - row->size;
    }
    search->next_position = pm_row_end(row);
    return SQLITE_ROW;
}

static bool table_has_changed(const struct pm_index_search *search)
{
    return search->changes != search->first_changes;
}

static int next_whole_row(struct pm_index_search *search)
{
    struct pm_row_region *region = &search->region;
    int rc = search->origin == PM_FROM_BLOCKS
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

/* Updates the region after the table has changed. If its row has moved, it becomes the whole row.
 * If the row is gone, or moved after its search had begun, it becomes empty. */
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
    search->joining = PM_NO_RUN;
    if (search->origin == PM_FROM_BLOCKS || search->origin == PM_FROM_ROWS)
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

/* After a change, continue by rowid, since an updated row has a new position. */
static int notice_changes(struct pm_index_search *search)
{
    uint64_t changes = search->reader.table->shadow.shared->changes;
    if (search->changes == changes)
        return SQLITE_OK;
    search->changes = changes;
    pm_reader_refresh(&search->reader);
    if (search->origin == PM_FROM_BLOCKS) {
        search->origin = PM_FROM_ROWS;
        pm_walk_past(&search->walk, search->region.row.rowid);
    }
    if (search->joining == PM_IN_RUN)
        search->joining = PM_IN_LAST_ROW_OF_RUN;
    if (search->is_scanning)
        PM_SQL_TRY(follow_row(search, true));
    if (search->region.until == search->region.from)
        search->is_scanning = false;
    return SQLITE_OK;
}

/* ---- One region ---- */

static bool read_row(void *context, size_t from, size_t size, uint8_t *out)
{
    struct pm_index_search *search = context;
    report_progress(search, search->region.row.position + from);
    search->read_failure =
        pm_reader_copy(&search->reader, search->region.row.position + from, size, out);
    return search->read_failure == SQLITE_OK;
}

static bool read_region(void *context, size_t from, size_t size, uint8_t *out)
{
    return read_row(context, ((struct pm_index_search *)context)->region.from + from, size, out);
}

static bool read_region_bases(void *context, size_t from, size_t size, struct pm_bases *out)
{
    struct pm_index_search *search = context;
    uint64_t position = search->region.row.position + search->region.from + from;
    report_progress(search, position);
    search->read_failure = pm_reader_bases(&search->reader, position, size, out);
    return search->read_failure == SQLITE_OK;
}

/* `letters` are those of the whole row, or NULL. */
static void enter_row(struct pm_index_search *search, const void *letters)
{
    search->row_text.unit = search->region.row.kind == PM_ROW_BLOB ? PM_BYTES : PM_UTF8;
    pm_text_set(&search->row_text, (pm_bytes){letters, search->region.row.size});
}

/* Takes the status of starting a scan. */
static int enter_scan(struct pm_index_search *search, pm_status status)
{
    PM_SQL_TRY(outcome(search, status));
    search->is_scanning = true;
    return SQLITE_OK;
}

static int open_region(struct pm_index_search *search)
{
    struct pm_row_region *region = &search->region;
    struct pm_pattern_group *group = &search->group;
    enum pm_row_kind kind = region->row.kind;
    pm_unit unit =
        kind == PM_ROW_BLOB || (kind == PM_ROW_ASCII && group->is_ascii) ? PM_BYTES : PM_UTF8;
    if (region->until > region->from &&
        (search->origin == PM_FROM_WANTED || search->origin == PM_FROM_ROWS))
        PM_SQL_TRY(pm_reader_verify(&search->reader, &region->row, 0));
    if (search->clips)
        PM_SQL_TRY(pm_range_clip(search->range, &search->reader, group, unit, region));
    pm_bytes letters = {NULL, region->until - region->from};
    if (letters.size == 0)
        return SQLITE_OK;
    /* The planner priced only the range, but a repeat or an unclipped row needs more. */
    size_t priced = pm_letters_in_range(search->range, &region->row);
    if (letters.size > priced)
        search->effort->spent += pm_search_time(search, letters.size - priced);
    /* Characters must be counted from the row's start, so UTF-8 is always unpacked. */
    if (letters.size <= PM_LARGEST_UNPACKED || kind == PM_ROW_UTF8 || !search->streams)
        PM_SQL_TRY(pm_reader_letters(&search->reader, region->row.position + region->from,
                                     letters.size, search->origin == PM_FROM_BLOCKS, &letters));
    enter_row(search, letters.size == region->row.size ? letters.data : NULL);
    struct pm_store store = {read_region, read_region_bases, .context = search};
    return enter_scan(search, pm_group_start(group, unit, letters, store));
}

/* Under `best`, searches all regions that a look-up has in this row, and keeps the one with the
 * best hit. */
static int keep_best_region(struct pm_index_search *search)
{
    const struct pm_row_region *regions = (const struct pm_row_region *)search->regions.bytes,
                               *first = regions + search->regions_taken - 1, *end = first + 1;
    while (end < regions + search->regions.size / sizeof *regions &&
           end->row.rowid == first->row.rowid)
        end++;
    search->regions_taken = (size_t)(end - regions);
    if (end == first + 1 || search->region.until == search->region.from ||
        !pm_is_same_row(&search->region.row, &first->row))
        return SQLITE_OK;
    const struct pm_row_region *best = NULL;
    struct pm_rank best_rank = {0};
    for (const struct pm_row_region *each = first; each < end; each++) {
        search->region = *each;
        PM_SQL_TRY(open_region(search));
        pm_status status =
            search->is_scanning ? pm_group_next(&search->group, &search->row.hit) : PM_DONE;
        search->is_scanning = false;
        PM_SQL_TRY(outcome(search, status));
        struct pm_rank rank = pm_scan_rank(search->group.scan);
        if (status == PM_OK && (!best || pm_compare_ranks(&rank, &best_rank) < 0)) {
            best = each;
            best_rank = rank;
        }
    }
    search->region = *(best ? best : first);
    return SQLITE_OK;
}

/* Makes a hit relative to its row. Returns false if it crosses rows, or is not wanted. */
static bool place_hit(struct pm_index_search *search, pm_hit *hit)
{
    size_t shift = search->region.from;
    if (search->joining != PM_NO_RUN) {
        struct pm_run *run = &search->run;
        size_t index = run->index;
        const struct pm_stored_row *row = pm_run_find(run, hit->start);
        if (search->joining == PM_IN_LAST_ROW_OF_RUN && run->index != index)
            return search->is_scanning = false;
        if (hit->end > run->offset + row->size)
            return false;
        search->region = (struct pm_row_region){*row, 0, row->size};
        enter_row(search, run->is_packed ? NULL : run->letters.bytes + run->offset);
        shift = -run->offset;
    }
    hit->start += shift;
    hit->end += shift;
    hit->offset += shift;
    return hit->start >= search->range.from && hit->start < search->range.until;
}

int pm_search_next(struct pm_index_search *search)
{
    PM_SQL_TRY(notice_changes(search));
    for (;;) {
        while (search->is_scanning) {
            pm_status status = pm_group_next(&search->group, &search->row.hit);
            if (status == PM_OK && place_hit(search, &search->row.hit))
                return SQLITE_ROW;
            PM_SQL_TRY(outcome(search, status));
            search->is_scanning &= status == PM_OK;
        }
        int rc = next_region(search);
        if (rc != SQLITE_ROW)
            return rc;
        report_progress(search, search->region.row.position);
        if (search->origin == PM_FROM_LOOK_UP && pm_wants_one_hit(search->group.scan->options))
            PM_SQL_TRY(keep_best_region(search));
        PM_SQL_TRY(search->joining == PM_NO_RUN
                       ? open_region(search)
                       : enter_scan(search, pm_run_start_scan(&search->run, &search->group)));
    }
}

int pm_search_column(struct pm_index_search *search, sqlite3_context *context, int column)
{
    PM_SQL_TRY(notice_changes(search));
    if (!search->is_scanning)
        return SQLITE_OK;
    const struct pm_pattern_group *group = &search->group;
    search->row_text.store = (struct pm_store){read_row, .context = search};
    search->row.scan = group->scan;
    search->row.text = &search->row_text;
    return outcome(
        search, column < PM_INDEX_FIRST_DETAIL_COLUMN
                    ? pm_result_hit_column(context, &search->row,
                                           (enum pm_hit_column)(column - PM_INDEX_FIRST_HIT_COLUMN))
                    : pm_result_detail(context, &search->row,
                                       pm_list_value(group->list, pm_group_list_index(group)).bytes,
                                       column - PM_INDEX_FIRST_DETAIL_COLUMN));
}
