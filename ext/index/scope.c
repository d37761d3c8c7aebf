/* There are three ways: the regions of a look-up, the rows that a key wants, or all rows. Each is
 * tried only for as long as it is cheaper than the next. */
#include "index/scope.h"

/* Nanoseconds. */
enum { LOOK_UP_COST = 30000, REGION_COST = PM_WANTED_ROW_COST };

/* Of a set it counts little more than the reading. */
static uint64_t cost_of_scan(const struct pm_index_search *search, uint64_t letters)
{
    const struct pm_sought *sought = &search->sought;
    struct pm_budget budget = sought->pattern->budget;
    if (!pm_reads_packed(sought))
        return letters * (1 + budget.total) / PM_LETTERS_PER_NANOSECOND;
    double sifting = 0.05 + (budget.gaps ? 0.05 : 0.02) * (double)budget.total;
    return (uint64_t)((double)letters * (PM_BLOCK_COST_PER_LETTER + sifting));
}

/* Leaves the regions as they are, and gives SQLITE_DONE, if scanning `letters` is cheaper. */
static int look_up(struct pm_index_search *search, uint64_t letters)
{
    const struct pm_sought *sought = &search->sought;
    struct pm_buffer found = {.host = search->regions.host};
    /* Unpacking takes about as long as searching. */
    double time = (double)cost_of_scan(search, letters) * (pm_reads_packed(sought) ? 1 : 2);
    int rc = pm_look_up(&search->reader, &search->state,
                        pm_list_value(sought->list, sought->first).bytes, sought->options, &time,
                        &found);
    if (rc != SQLITE_OK) {
        pm_buffer_free(&found);
        search->effort->spent += LOOK_UP_COST; /* for the attempt */
        return rc;
    }
    pm_buffer_free(&search->regions);
    search->regions = found;
    search->way = PM_FROM_LOOK_UP;
    uint64_t regions = found.size / sizeof(struct pm_row_region);
    search->effort->whole =
        (time > LOOK_UP_COST ? (uint64_t)time : LOOK_UP_COST) + regions * REGION_COST;
    search->effort->spent += search->effort->whole;
    return SQLITE_OK;
}

/* Makes a region of each wanted row, and adds up their letters. SQLITE_DONE: they are too many. */
static int take_wanted_rows(struct pm_index_search *search, struct pm_wanted_key key,
                            uint64_t budget, uint64_t *letters)
{
    struct pm_index_table *table = search->reader.table;
    if (!search->knows_wanted)
        PM_SQL_TRY(
            pm_wanted_rowids(&table->shadow, key, budget, &search->wanted, &search->effort->spent));
    size_t count;
    const int64_t *rowids = pm_rowids_of(&search->wanted, &count);
    if (count > budget / REGION_COST)
        return SQLITE_DONE;
    search->way = PM_FROM_WANTED;
    search->regions.size = 0;
    *letters = 0;
    for (size_t i = 0; i < count; i++) {
        struct pm_row_region region = {0};
        int rc = pm_find_row(table, rowids[i], &region.row);
        if (rc != SQLITE_ROW && rc != SQLITE_DONE)
            return rc;
        region.until = region.row.size;
        *letters += pm_letters_in_range(search->range, &region.row);
        if (region.until > 0)
            PM_SQL_TRY(pm_result_code(pm_buffer_append(&search->regions, &region, sizeof region)));
    }
    search->effort->spent += (uint64_t)count * REGION_COST;
    return SQLITE_OK;
}

static pm_status decide_on_runs(struct pm_index_search *search)
{
    struct pm_sought *sought = &search->sought;
    search->makes_runs = sought->is_ascii && pm_hits_ignore_rows(sought->options);
    if (!search->makes_runs || !pm_allows_gaps(sought->options))
        return PM_OK;
    struct pm_bitplane_choice verdict;
    PM_TRY(pm_sought_weigh(sought, search->scope_letters, &verdict));
    search->makes_runs = verdict.sifts;
    return PM_OK;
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
    search->letters_seen = search->run.limit = 0;
    search->next_position = counters->start;
    return pm_result_code(decide_on_runs(search));
}

/* With a range of starts, a table of a few long rows has little to scan. */
static int count_letters_in_range(struct pm_index_search *search, uint64_t *letters)
{
    enum { MOST_ROWS = 256 };
    struct pm_row_walk walk = PM_ALL_ROWS;
    uint64_t in_range = 0;
    size_t width = pm_sub_sat(search->range.until, search->range.from);
    for (size_t rows = 0; rows < MOST_ROWS && width < INT32_MAX; rows++) {
        struct pm_stored_row row;
        int rc = pm_walk_rows(search->reader.table, &walk, &row);
        *letters = rc == SQLITE_DONE ? in_range : *letters;
        if (rc != SQLITE_ROW || (uint64_t)row.size * MOST_ROWS * MOST_ROWS < *letters)
            return rc == SQLITE_DONE || rc == SQLITE_ROW ? SQLITE_OK : rc;
        in_range += pm_letters_in_range(search->range, &row);
        search->effort->spent += REGION_COST;
    }
    return SQLITE_OK;
}

static int choose_regions(struct pm_index_search *search, struct pm_wanted_key key)
{
    uint64_t *letters = &search->scope_letters;
    uint64_t scan = cost_of_scan(search, *letters = search->state.counters.letters);
    bool has_key = key.value || search->knows_wanted;
    search->effort->whole = LOOK_UP_COST + scan;
    int wanted = has_key ? take_wanted_rows(search, key, 2 * LOOK_UP_COST, letters) : SQLITE_DONE;
    if (wanted != SQLITE_OK && wanted != SQLITE_DONE)
        return wanted;
    if (wanted == SQLITE_DONE)
        PM_SQL_TRY(count_letters_in_range(search, letters));
    if (search->sought.count == 1 &&
        (wanted == SQLITE_DONE || cost_of_scan(search, *letters) > LOOK_UP_COST)) {
        int rc = look_up(search, *letters);
        if (rc != SQLITE_DONE)
            return rc;
    }
    if (wanted == SQLITE_DONE && has_key)
        wanted = take_wanted_rows(search, key, scan * search->sought.count, letters);
    search->effort->spent += cost_of_scan(search, *letters);
    return wanted == SQLITE_DONE ? take_all_rows(search) : wanted;
}

int pm_search_know_wanted(struct pm_index_search *search, struct pm_wanted_key key)
{
    search->knows_wanted = key.value != NULL;
    return key.value ? pm_wanted_rowids(&search->reader.table->shadow, key, UINT64_MAX,
                                        &search->wanted, &search->effort->spent)
                     : SQLITE_OK;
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
    search->is_scanning = false;
    search->regions_taken = 0;
    return choose_regions(search, key);
}
