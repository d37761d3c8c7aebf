/* Plans each pass. It takes its letters from the first of these that is cheaper than the rest:
 *
 *   The rows that a key wants   if they are very few and short
 *   A look-up of k-mers         for one pattern, whose seeds are rare enough
 *   The rows that a key wants   if finding them costs less than a scan
 *   All rows                    with short ones joined into runs, if their hits allow it
 *
 * A pattern may lie in a repeat, so only its look-up shows its cost. The patterns of a list
 * therefore go one at a time, until a pass for a set of them is estimated to be faster. When a join
 * repeats the call, a set that was used before is kept. */
#include "index/planner.h"
#include "engine/bitplane/bitplane.h"
#include "pattern/fast_paths.h"
#include "search/explain.h"

/* Nanoseconds: of a look-up at least, of finding a row, and of compiling a member of a set. */
enum { LOOK_UP_COST = 30000, REGION_COST = PM_WANTED_ROW_COST, MEMBER_COST = 2000 };

enum { LARGEST_SET = 150000000 }; /* bytes, for both strands */

static bool may_take(const struct pm_index_search *search, enum pm_path path)
{
    return pm_may_take(search->regions.host, path, search->group.scan->options);
}

/* ---- The letters of a pass ---- */

/* Leaves the regions as they are, and gives SQLITE_DONE, if scanning `letters` is cheaper. */
static int look_up(struct pm_index_search *search, uint64_t letters)
{
    const struct pm_pattern_group *group = &search->group;
    struct pm_buffer found = {.host = search->regions.host};
    double time = (double)pm_search_time(search, letters);
    int rc = pm_look_up(&search->reader, &search->state,
                        pm_list_value(group->list, group->first).bytes, group->scan, &time, &found);
    if (rc != SQLITE_OK) {
        pm_buffer_free(&found);
        search->effort->spent += LOOK_UP_COST; /* for the attempt */
        return rc;
    }
    pm_buffer_free(&search->regions);
    search->regions = found;
    search->origin = PM_FROM_LOOK_UP;
    uint64_t regions = found.size / sizeof(struct pm_row_region);
    search->effort->whole =
        (time > LOOK_UP_COST ? (uint64_t)time : LOOK_UP_COST) + regions * REGION_COST;
    search->effort->spent += search->effort->whole;
    return SQLITE_OK;
}

/* Makes a region of each wanted row, and adds up their letters. SQLITE_DONE: they are too many. */
static int take_wanted_rows(struct pm_index_search *search, struct pm_wanted_key key,
                            uint64_t time_limit, uint64_t *letters)
{
    struct pm_index_table *table = search->reader.table;
    if (!search->knows_wanted)
        PM_SQL_TRY(pm_wanted_rowids(&table->shadow, key, time_limit, &search->wanted,
                                    &search->effort->spent));
    size_t count;
    const int64_t *rowids = pm_rowids_of(&search->wanted, &count);
    if (count > time_limit / REGION_COST)
        return SQLITE_DONE;
    search->origin = PM_FROM_WANTED;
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

/* A run must give exactly its rows' hits, plus any that cross between rows. With gaps, a crossing
 * hit could hide a true one, unless the bit-plane engine keeps the rows apart. */
static bool allows_runs(const struct pm_index_search *search)
{
    const pm_scan *scan = search->group.scan;
    return search->group.is_ascii && may_take(search, PM_PATH_INDEX_RUNS) &&
           !scan->context.needs_ends &&
           (pm_allows_gaps(scan->options)
                ? pm_scan_estimate(scan, search->scope_letters, true).by_bitplanes
                : !scan->context.chains_back && !scan->context.chains_ahead);
}

/* Rows added later are not searched, so a query that inserts a row for each hit ends. */
static int take_all_rows(struct pm_index_search *search)
{
    const struct pm_index_counters *counters = &search->state.counters;
    uint64_t last = counters->last_rowid;
    search->origin = counters->is_ordered ? PM_FROM_BLOCKS : PM_FROM_ROWS;
    if (!counters->is_ordered)
        PM_SQL_TRY(pm_index_ask(search->reader.table, PM_READ_LAST_ROWID, INT64_MAX, &last));
    search->walk = PM_ALL_ROWS;
    search->walk.last = (int64_t)last;
    search->letters_seen = search->run.limit = 0;
    search->next_position = counters->start;
    search->makes_runs = allows_runs(search);
    return SQLITE_OK;
}

/* Lowers `*letters` to those in the range of starts, if the table has only a few long rows. */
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
    uint64_t scan = pm_search_time(search, *letters = search->state.counters.letters);
    bool has_key = key.value || search->knows_wanted;
    search->effort->whole = LOOK_UP_COST + scan;
    int wanted = has_key ? take_wanted_rows(search, key, 2 * LOOK_UP_COST, letters) : SQLITE_DONE;
    if (wanted != SQLITE_OK && wanted != SQLITE_DONE)
        return wanted;
    if (wanted == SQLITE_DONE && search->clips)
        PM_SQL_TRY(count_letters_in_range(search, letters));
    if (search->group.count == 1 &&
        (wanted == SQLITE_DONE || pm_search_time(search, *letters) > LOOK_UP_COST)) {
        int rc = look_up(search, *letters);
        if (rc != SQLITE_DONE)
            return rc;
    }
    if (wanted == SQLITE_DONE && has_key)
        wanted = take_wanted_rows(search, key, scan, letters);
    search->effort->spent += pm_search_time(search, *letters);
    return wanted == SQLITE_DONE ? take_all_rows(search) : wanted;
}

int pm_search_find_wanted(struct pm_index_search *search, struct pm_wanted_key key)
{
    search->knows_wanted = key.value != NULL;
    return key.value ? pm_wanted_rowids(&search->reader.table->shadow, key, UINT64_MAX,
                                        &search->wanted, &search->effort->spent)
                     : SQLITE_OK;
}

static int begin_search(struct pm_index_search *search, struct pm_wanted_key key)
{
    struct pm_index_table *table = search->reader.table;
    uint64_t changes = table->shadow.shared->changes;
    table->search_epoch = table->shadow.epoch;
    if (search->first_changes != changes)
        PM_SQL_TRY(pm_state_load(table, &search->state));
    pm_reader_refresh(&search->reader);
    search->first_changes = search->changes = changes;
    search->regions_taken = 0;
    search->clips = may_take(search, PM_PATH_INDEX_RANGE);
    search->streams = may_take(search, PM_PATH_INDEX_STREAM);
    return choose_regions(search, key);
}

/* ---- The patterns of a pass ---- */

/* How many from `first` on fit into one set. Bit planes take ten times as much as seeds. */
static size_t patterns_of_a_set(const struct pm_pattern_group *group, size_t first, bool has_planes)
{
    uint64_t bytes = 0;
    size_t until = first;
    for (; until < pm_list_count(group->list); until++) {
        size_t length = pm_list_item(group->list, until)->size;
        struct pm_budget budget = pm_budget_for(group->scan->options, length);
        bytes += 2 * (uint64_t)(has_planes ? pm_target_bytes(length, budget)
                                           : 16 + length + 16 * (budget.total + 1));
        if (bytes > LARGEST_SET)
            break;
    }
    return until - first;
}

/* Selects the next `count` patterns, or more if their set has no use for bit planes. A repeated
 * call may come again with other keys, so prepare its set for the whole table. */
static pm_status select_set(struct pm_passes *passes, struct pm_index_search *search, size_t count)
{
    struct pm_pattern_group *group = &search->group;
    if (!passes->goes_by_seeds) {
        PM_TRY(pm_group_select(group, passes->next, count));
        passes->goes_by_seeds = group->scan->shares_work && group->scan->reads_packed &&
                                !pm_scan_estimate(group->scan, 0, true).may_build_bitplanes;
    }
    if (passes->goes_by_seeds)
        PM_TRY(pm_group_select(group, passes->next,
                               pm_max(patterns_of_a_set(group, passes->next, false), 1)));
    return pm_scan_expect(group->scan, passes->is_repeat ? search->state.counters.letters
                                                         : search->scope_letters);
}

/* Selects a set if that should be faster than single patterns have been, or else the next
 * pattern. */
static pm_status choose_group(struct pm_passes *passes, struct pm_index_search *search)
{
    struct pm_pattern_group *group = &search->group;
    if (passes->used_set)
        return select_set(passes, search, pm_max(patterns_of_a_set(group, passes->next, true), 1));
    uint64_t letters = search->scope_letters;
    double reading = (double)letters * PM_BLOCK_COST_PER_LETTER;
    double single = passes->single_time / (double)pm_max(passes->singles, 1);
    double rest = (double)(pm_list_count(group->list) - passes->next);
    bool may_pay = single > MEMBER_COST + reading / rest && single > 2 * passes->refused_time;
    size_t count = may_pay ? patterns_of_a_set(group, passes->next, true) : 0;
    if (count > 1) {
        PM_TRY(select_set(passes, search, count));
        if ((double)pm_search_time(search, letters) < single * (double)group->count &&
            (group->scan->shares_work || pm_scan_estimate(group->scan, letters, true).by_bitplanes))
            return PM_OK;
        passes->refused_time = single;
    }
    return pm_group_select(group, passes->next, 1);
}

int pm_begin_pass(struct pm_passes *passes, struct pm_index_search *search,
                  struct pm_wanted_key key)
{
    struct pm_pattern_group *group = &search->group;
    struct pm_effort *effort = search->effort;
    size_t patterns = pm_list_count(group->list);
    if (passes->next == patterns)
        return SQLITE_DONE;
    search->is_scanning = false;
    PM_SQL_TRY(pm_shadow_outcome(&search->reader.table->shadow, choose_group(passes, search),
                                 &group->error));

    uint64_t spent = effort->spent;
    PM_SQL_TRY(begin_search(search, key));
    if (group->count == 1) {
        passes->singles++;
        passes->single_time += (double)(effort->spent - spent);
    }
    passes->next += group->count;
    passes->whole_time += (double)effort->whole;
    effort->whole = (uint64_t)(passes->whole_time * (double)patterns / (double)passes->next);
    return SQLITE_OK;
}

/* ---- For pm_plan ---- */

void pm_explain_pass(const struct pm_index_search *search, struct pm_line *line)
{
    const struct pm_pattern_group *group = &search->group;
    const struct pm_row_region *regions = (const struct pm_row_region *)search->regions.bytes;
    bool looks_up = search->origin == PM_FROM_LOOK_UP;
    size_t count = looks_up ? search->regions.size / sizeof *regions : 0;
    unsigned long long all = search->state.counters.letters, letters = looks_up ? 0 : all;
    for (size_t i = 0; i < count; i++)
        letters += regions[i].until - regions[i].from;
    if (looks_up)
        pm_line_add(line, "k-mer look-up, then %zu region%s with %llu of the %llu letters", count,
                    pm_plural(count), letters, all);
    else if (group->scan->options->has[PM_OPTION_AT])
        pm_line_add(line, "scan of the ends of all rows");
    else
        pm_line_add(line, "scan of all %llu letters, %s", all,
                    search->makes_runs && search->origin == PM_FROM_BLOCKS
                        ? "joining any short rows"
                        : "a row at a time");
    pm_line_add(line, "; kernel: ");
    if (pm_scan_estimate(group->scan, letters, true).by_bitplanes)
        pm_line_add(line, "bit planes, or where few letters lie together, ");
    pm_explain_matcher(group->by_unit[group->scan->text.unit].cached->pattern, line);
}
