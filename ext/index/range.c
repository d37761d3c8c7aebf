/* Clips a region to a range of starts plus the reach of its hits' context. If hits depend on each
 * other in a chain, a cut moves further out, to a place with no hit near it. */
#include "index/search.h"

#include <math.h>

/* Sets `*bound` to a numeric value plus `shift`. Other types are left to SQLite. */
static void read_bound(sqlite3_value *value, double shift, size_t *bound)
{
    int type = value ? sqlite3_value_numeric_type(value) : SQLITE_NULL;
    if (type == SQLITE_INTEGER || type == SQLITE_FLOAT)
        *bound = (size_t)fmin(fmax(sqlite3_value_double(value) + shift, 0), INT32_MAX);
}

struct pm_range pm_range_of(const struct pm_call *call)
{
    enum { START = PM_INDEX_FIRST_HIT_COLUMN + PM_HIT_START };
    struct pm_range range = PM_ALL_STARTS;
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
    struct pm_pattern_group *group;
    pm_unit unit;
    struct pm_row_region region;
};

/* SQLITE_ROW if there is a hit near this place, and SQLITE_DONE if not. */
static int find_hit_near(const struct clipping *clipping, size_t at)
{
    const struct pm_row_region *region = &clipping->region;
    struct pm_pattern_group *group = clipping->group;
    size_t from = pm_max(pm_sub_sat(at, 2 * group->context.span), region->from),
           until = pm_min(at + 2 * group->context.span, region->until);
    pm_bytes letters;
    pm_hit hit;
    PM_SQL_TRY(pm_reader_letters(clipping->reader, region->row.position + from, until - from, false,
                                 &letters));
    pm_status status = pm_group_start(group, clipping->unit, letters, (struct pm_store){0});
    if (status == PM_OK)
        status = pm_group_next(group, &hit);
    PM_SQL_TRY(pm_shadow_outcome(&clipping->reader->table->shadow, status, &group->error));
    return status == PM_OK ? SQLITE_ROW : SQLITE_DONE;
}

/* Moves a cut towards `limit`, in ever longer steps, until no hit is near it. */
static int move_past_hits(const struct clipping *clipping, size_t limit, size_t *cut)
{
    for (size_t step = clipping->group->context.span; *cut != limit; step += step / 2 + 1) {
        int rc = find_hit_near(clipping, *cut);
        if (rc != SQLITE_ROW)
            return rc == SQLITE_DONE ? SQLITE_OK : rc;
        *cut = *cut < limit ? pm_min(*cut + step, limit) : pm_max(pm_sub_sat(*cut, step), limit);
    }
    return SQLITE_OK;
}

int pm_range_clip(struct pm_range range, struct pm_block_reader *reader,
                  struct pm_pattern_group *group, pm_unit unit, struct pm_row_region *region)
{
    if (region->row.kind == PM_ROW_UTF8)
        return SQLITE_OK;
    if (pm_max(range.from, region->from) >= pm_min(range.until, region->until)) {
        region->until = region->from;
        return SQLITE_OK;
    }
    const struct pm_context *context = &group->context;
    struct clipping whole = {reader, group, unit, *region};
    PM_ASSERT(context->reach < SIZE_MAX);
    region->from = pm_max(region->from, pm_sub_sat(range.from, context->reach));
    region->until = pm_min(region->until, range.until + context->reach);
    if (context->chains_ahead)
        PM_SQL_TRY(move_past_hits(&whole, whole.region.until, &region->until));
    if (context->chains_back)
        PM_SQL_TRY(move_past_hits(&whole, whole.region.from, &region->from));
    /* The context of a hit at one end of a circle goes on at the other. */
    if (group->scan->options->has[PM_OPTION_CIRCULAR] &&
        (region->from == whole.region.from || region->until == whole.region.until))
        *region = whole.region;
    return SQLITE_OK;
}
