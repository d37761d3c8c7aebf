/* Compiles a group: a single pattern through the connection's cache, or several as a private
 * set. */
#include "index/group.h"
#include "base/utf8.h"
#include "search/best.h"
#include "search/words.h"
#include "simd/kernels.h"

void pm_group_release(struct pm_pattern_group *group)
{
    for (struct pm_compiled *compiled = group->by_unit; compiled < group->by_unit + 2; compiled++) {
        if (compiled->cached && compiled->scan)
            pm_cached_return_scan(compiled->cached, compiled->scan);
        else
            pm_scan_free(compiled->scan);
        pm_cached_release(compiled->cached);
        pm_set_free(compiled->set);
        *compiled = (struct pm_compiled){0};
    }
    group->count = 0;
    group->scan = NULL;
}

static pm_status compile_one(struct pm_pattern_group *group, pm_unit unit,
                             struct pm_compiled *compiled)
{
    struct pm_cache_key key = {pm_list_value(group->list, group->first).bytes,
                               pm_buffer_contents(&group->algo), unit};
    PM_TRY(pm_cache_get(group->cache, &key, &compiled->cached, &group->error));
    return pm_cached_borrow_scan(compiled->cached, &compiled->scan);
}

static pm_status compile_set(struct pm_pattern_group *group, pm_unit unit,
                             struct pm_compiled *compiled)
{
    struct pm_meter meter = {.host = group->algo.host};
    PM_TRY(pm_set_new(meter.host, pm_buffer_contents(&group->algo), unit, &compiled->set,
                      &group->error));
    pm_set_rank_apart(compiled->set);
    for (size_t i = 0; i < group->count; i++) {
        pm_bytes letters = pm_list_value(group->list, group->first + i).bytes;
        PM_TRY(pm_set_add(compiled->set, letters, &group->error));
        PM_TRY(pm_meter_spend(&meter, 1000 + 10 * letters.size));
    }
    PM_TRY(pm_set_finish(compiled->set, &group->error));
    return pm_scan_new_for_set(compiled->set, &compiled->scan);
}

/* After a failure, the group must be released before it is used again. */
static pm_status compile(struct pm_pattern_group *group, pm_unit unit)
{
    struct pm_compiled *compiled = &group->by_unit[unit];
    if (!compiled->scan)
        PM_TRY((group->count == 1 ? compile_one : compile_set)(group, unit, compiled));
    group->scan = compiled->scan;
    return PM_OK;
}

/* An ASCII regex can still name a non-ASCII character, as \x{3b1} does, so compile it for UTF-8. */
static bool may_name_characters(const struct pm_pattern_group *group)
{
    struct pm_options options;
    pm_error unused;
    return pm_options_parse(pm_buffer_contents(&group->algo), &options, &unused) == PM_OK &&
           options.has[PM_OPTION_REGEX] && !options.has[PM_OPTION_DNA] &&
           !options.has[PM_OPTION_PROTEIN];
}

pm_status pm_group_select(struct pm_pattern_group *group, size_t first, size_t count)
{
    PM_ASSERT(count > 0 && first + count <= pm_list_count(group->list));
    if (group->first == first && group->count == count)
        return PM_OK;
    pm_group_release(group);
    group->first = first;
    group->count = count;
    const struct pm_list_item *last = pm_list_item(group->list, first + count - 1);
    struct pm_value value = pm_list_value(group->list, first);
    group->is_ascii = group->algo.host->kernels->is_ascii(
        value.bytes.data, last->offset + last->size - pm_list_item(group->list, first)->offset);
    group->is_ascii &= !may_name_characters(group);
    PM_TRY(compile(group, group->is_ascii ? PM_BYTES : pm_value_unit(&value)));
    group->context = group->scan->context;
    if (!group->is_ascii && group->context.reach < SIZE_MAX) { /* convert characters to bytes */
        group->context.span *= PM_LONGEST_CHARACTER;
        group->context.reach *= PM_LONGEST_CHARACTER;
    }
    return PM_OK;
}

pm_status pm_group_start(struct pm_pattern_group *group, pm_unit unit, pm_bytes text,
                         struct pm_store store)
{
    PM_TRY(compile(group, unit));
    if (text.data)
        pm_scan_start(group->scan, text);
    else
        pm_scan_start_stored(group->scan, store, text.size);
    return PM_OK;
}
