/* Most hits depend only on the letters within twice their span. But under `nooverlap` a hit depends
 * on those before it, and with gaps on how its dip begins, and either can reach far in a repeat.
 * Those are cut only at a quiet place, which has no hit near it. A regular expression may look
 * anywhere, so its rows are not cut. */
#include "index/range.h"

#include <math.h>

/* Moves `*bound` to a number's place among the starts. Other values are left to SQLite. */
static void read_bound(sqlite3_value *value, double shift, size_t *bound)
{
    int type = value ? sqlite3_value_numeric_type(value) : SQLITE_NULL;
    if (type == SQLITE_INTEGER || type == SQLITE_FLOAT)
        *bound = (size_t)fmin(fmax(sqlite3_value_double(value) + shift, 0), INT32_MAX);
}

struct pm_range pm_range_of(const struct pm_call *call)
{
    enum { START = PM_INDEX_FIRST_HIT_COLUMN + PM_HIT_START };
    struct pm_range range = {0, INT32_MAX};
    sqlite3_value *only = pm_call_key(call, START, PM_EQUALS);
    read_bound(only ? only : pm_call_key(call, START, PM_AT_LEAST), -1, &range.from);
    read_bound(only ? only : pm_call_key(call, START, PM_AT_MOST), 0, &range.until);
    return range;
}

size_t pm_letters_in_range(struct pm_range range, const struct pm_stored_row *row)
{
    return row->kind == PM_ROW_UTF8 ? row->size
                                    : pm_sub_sat(pm_min(range.until, row->size), range.from);
}

struct clipping {
    struct pm_block_reader *reader;
    struct pm_sought *sought;
    pm_unit unit;
    struct pm_row_region region;
};

/* SQLITE_ROW if there is a hit near this place, and SQLITE_DONE if not. */
static int find_hit_near(const struct clipping *clipping, size_t at)
{
    const struct pm_row_region *region = &clipping->region;
    struct pm_sought *sought = clipping->sought;
    size_t from = pm_max(pm_sub_sat(at, 2 * sought->span), region->from),
           until = pm_min(at + 2 * sought->span, region->until), listed;
    pm_bytes letters;
    pm_hit hit;
    PM_SQL_TRY(pm_reader_letters(clipping->reader, region->row.position + from, until - from, false,
                                 &letters));
    pm_status status = pm_sought_start(sought, clipping->unit, letters, (struct pm_store){0});
    if (status == PM_OK)
        status = pm_sought_next(sought, &hit, &listed);
    PM_SQL_TRY(pm_shadow_outcome(&clipping->reader->table->shadow, status, &sought->error));
    return status == PM_OK ? SQLITE_ROW : SQLITE_DONE;
}

/* Moves a cut towards `limit`, in ever longer steps, until it is at a quiet place. */
static int move_to_quiet(const struct clipping *clipping, size_t limit, size_t *cut)
{
    for (size_t step = clipping->sought->span; *cut != limit; step += step / 2 + 1) {
        int rc = find_hit_near(clipping, *cut);
        if (rc != SQLITE_ROW)
            return rc == SQLITE_DONE ? SQLITE_OK : rc;
        *cut = *cut < limit ? pm_min(*cut + step, limit) : pm_max(pm_sub_sat(*cut, step), limit);
    }
    return SQLITE_OK;
}

int pm_range_clip(struct pm_range range, struct pm_block_reader *reader, struct pm_sought *sought,
                  pm_unit unit, struct pm_row_region *region)
{
    if (region->row.kind == PM_ROW_UTF8)
        return SQLITE_OK;
    if (pm_max(range.from, region->from) >= pm_min(range.until, region->until)) {
        region->until = region->from;
        return SQLITE_OK;
    }
    const struct pm_options *options = sought->options;
    if (options->has[PM_OPTION_REGEX])
        return SQLITE_OK;
    struct clipping whole = {reader, sought, unit, *region};
    size_t margin = 3 * sought->span + 1;
    region->from = pm_max(region->from, pm_sub_sat(range.from, margin));
    region->until = pm_min(region->until, range.until + margin);
    bool has_dips = pm_allows_gaps(options) &&
                    options->value[PM_OPTION_EXACT5] + options->value[PM_OPTION_EXACT3] == 0;
    /* A minus frame chooses among overlaps from the text's end. */
    if (has_dips || (options->has[PM_OPTION_TRANSLATE] && options->has[PM_OPTION_NOOVERLAP]))
        PM_SQL_TRY(move_to_quiet(&whole, whole.region.until, &region->until));
    if (options->has[PM_OPTION_CIRCULAR] && region->until == whole.region.until)
        region->from = whole.region.from;
    return has_dips || options->has[PM_OPTION_NOOVERLAP]
               ? move_to_quiet(&whole, whole.region.from, &region->from)
               : SQLITE_OK;
}
