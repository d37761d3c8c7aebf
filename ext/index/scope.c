/* There are three ways: the regions of a look-up, the rows that a key wants, or all rows. Each is
 * tried only for as long as it is cheaper than the next. */
#include "index/scope.h"

/* Nanoseconds. */
enum { LOOK_UP_COST = 30000, REGION_COST = PM_WANTED_ROW_COST };

static uint64_t cost_of_scan(const struct pm_index_search *search, uint64_t letters)
{
    const pm_pattern *pattern = search->patterns[search->unit]->pattern;
    return letters * (1 + pattern->allowance.total) / PM_LETTERS_PER_NANOSECOND;
}

/* Leaves the regions as they are, and gives SQLITE_DONE, if scanning `letters` is cheaper. */
static int look_up(struct pm_index_search *search, uint64_t letters)
{
    struct pm_buffer found = {.host = search->regions.host};
    int rc = pm_look_up(&search->reader, &search->state, pm_buffer_contents(&search->letters),
                        &search->patterns[search->unit]->pattern->options, letters, &found);
    if (rc != SQLITE_OK) {
        pm_buffer_free(&found);
        return rc;
    }
    pm_buffer_free(&search->regions);
    search->regions = found;
    search->way = PM_FROM_LOOK_UP;
    search->effort->whole = LOOK_UP_COST + found.size / sizeof(struct pm_row_region) * REGION_COST;
    search->effort->spent += search->effort->whole;
    return SQLITE_OK;
}

/* Makes a region of each wanted row, and adds up their letters. SQLITE_DONE: they are too many. */
static int take_wanted_rows(struct pm_index_search *search, struct pm_wanted_key key,
                            uint64_t budget, uint64_t *letters)
{
    struct pm_index_table *table = search->reader.table;
    PM_SQL_TRY(
        pm_wanted_rowids(&table->shadow, key, budget, &search->wanted, &search->effort->spent));
    size_t count;
    const int64_t *rowids = pm_rowids_of(&search->wanted, &count);
    search->way = PM_FROM_WANTED;
    search->regions.size = 0;
    *letters = 0;
    for (size_t i = 0; i < count; i++) {
        struct pm_row_region region = {0};
        int rc = pm_find_row(table, rowids[i], &region.row);
        if (rc != SQLITE_ROW && rc != SQLITE_DONE)
            return rc;
        *letters += region.until = region.row.size;
        if (region.until > 0)
            PM_SQL_TRY(pm_result_code(pm_buffer_append(&search->regions, &region, sizeof region)));
    }
    search->effort->spent += count * REGION_COST;
    return SQLITE_OK;
}

/* Rows that come after the last are not seen, so a loop that adds one for each hit ends. */
static int take_all_rows(struct pm_index_search *search)
{
    const struct pm_index_counters *counters = &search->state.counters;
    uint64_t last = counters->last_rowid;
    search->way = counters->is_ordered ? PM_FROM_BLOCKS : PM_FROM_ROWS;
    if (!counters->is_ordered)
        PM_SQL_TRY(pm_index_ask(search->reader.table, PM_READ_LAST_ROWID, INT64_MAX, &last));
    search->walk = PM_ALL_ROWS;
    search->walk.last = (int64_t)last;
    search->letters_seen = search->no_hits_until = 0;
    search->next_position = counters->start;
    return SQLITE_OK;
}

static int choose_regions(struct pm_index_search *search, struct pm_wanted_key key)
{
    uint64_t letters = search->state.counters.letters, scan = cost_of_scan(search, letters);
    search->effort->whole = LOOK_UP_COST + scan;
    int wanted =
        key.value ? take_wanted_rows(search, key, 2 * LOOK_UP_COST, &letters) : SQLITE_DONE;
    if (wanted != SQLITE_OK && wanted != SQLITE_DONE)
        return wanted;
    if (wanted == SQLITE_DONE || cost_of_scan(search, letters) > LOOK_UP_COST) {
        int rc = look_up(search, letters);
        if (rc != SQLITE_DONE)
            return rc;
    }
    if (wanted == SQLITE_DONE && key.value)
        wanted = take_wanted_rows(search, key, scan, &letters);
    search->effort->spent += cost_of_scan(search, letters);
    return wanted == SQLITE_DONE ? take_all_rows(search) : wanted;
}

int pm_search_begin(struct pm_index_search *search, struct pm_wanted_key key)
{
    struct pm_index_table *table = search->reader.table;
    uint64_t changes = table->shadow.shared->changes;
    table->search_epoch = table->shadow.epoch;
    if (search->first_changes != changes)
        PM_SQL_TRY(pm_state_load(table, &search->state));
    pm_reader_refresh(&search->reader);
    search->first_changes = search->changes = changes;
    search->scan = NULL;
    search->regions_taken = 0;
    return choose_regions(search, key);
}
