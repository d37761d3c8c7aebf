/* A single pattern comes from the connection's cache. A set belongs to the search. */
#include "index/sought.h"
#include "base/utf8.h"
#include "search/words.h"
#include "simd/kernels.h"

void pm_sought_release(struct pm_sought *sought)
{
    for (struct pm_compiled *compiled = sought->by_unit; compiled < sought->by_unit + 2;
         compiled++) {
        if (compiled->entry && compiled->scan)
            pm_cached_return_scan(compiled->entry, compiled->scan);
        else
            pm_scan_free(compiled->scan);
        pm_cached_release(compiled->entry);
        pm_set_free(compiled->set);
        *compiled = (struct pm_compiled){0};
    }
    sought->count = 0;
    sought->scan = NULL;
}

static pm_status compile_one(struct pm_sought *sought, pm_unit unit, struct pm_compiled *compiled)
{
    struct pm_cache_key key = {pm_list_value(sought->list, sought->first).bytes,
                               pm_buffer_contents(&sought->words), unit};
    PM_TRY(pm_cache_get(sought->cache, &key, &compiled->entry, &sought->error));
    return pm_cached_borrow_scan(compiled->entry, &compiled->scan);
}

static pm_status compile_set(struct pm_sought *sought, pm_unit unit, struct pm_compiled *compiled)
{
    struct pm_meter meter = {.host = sought->words.host};
    PM_TRY(pm_set_new(meter.host, pm_buffer_contents(&sought->words), unit, &compiled->set,
                      &sought->error));
    for (size_t i = 0; i < sought->count; i++) {
        pm_bytes letters = pm_list_value(sought->list, sought->first + i).bytes;
        PM_TRY(pm_set_add(compiled->set, letters, &sought->error));
        PM_TRY(pm_meter_spend(&meter, 1000 + 10 * letters.size));
    }
    PM_TRY(pm_set_finish(compiled->set, &sought->error));
    return pm_scan_new_for_set(compiled->set, &compiled->scan);
}

/* After a failure the search is given up. */
static pm_status compile(struct pm_sought *sought, pm_unit unit)
{
    struct pm_compiled *compiled = &sought->by_unit[unit];
    if (!compiled->scan)
        PM_TRY((sought->count == 1 ? compile_one : compile_set)(sought, unit, compiled));
    sought->scan = compiled->scan;
    return PM_OK;
}

/* An ASCII regex can still name a non-ASCII character, as \x{3b1} does, so compile it for UTF-8. */
static bool may_name_characters(const struct pm_sought *sought)
{
    struct pm_options options;
    pm_error unused;
    return pm_options_parse(pm_buffer_contents(&sought->words), &options, &unused) == PM_OK &&
           options.has[PM_OPTION_REGEX] && !options.has[PM_OPTION_DNA] &&
           !options.has[PM_OPTION_PROTEIN];
}

pm_status pm_sought_aim(struct pm_sought *sought, size_t first, size_t count)
{
    if (sought->first == first && sought->count == count)
        return PM_OK;
    pm_sought_release(sought);
    sought->first = first;
    sought->count = count;
    const struct pm_list_item *last = pm_list_item(sought->list, first + count - 1);
    struct pm_value value = pm_list_value(sought->list, first);
    sought->is_ascii = sought->words.host->kernels->is_ascii(
        value.bytes.data, last->offset + last->size - pm_list_item(sought->list, first)->offset);
    sought->is_ascii &= !may_name_characters(sought);
    PM_TRY(compile(sought, sought->is_ascii ? PM_BYTES : pm_value_unit(&value)));
    sought->context = sought->scan->context;
    if (!sought->is_ascii && sought->context.reach < SIZE_MAX) { /* it may count characters */
        sought->context.span *= PM_LONGEST_CHARACTER;
        sought->context.reach *= PM_LONGEST_CHARACTER;
    }
    return PM_OK;
}

pm_status pm_sought_start(struct pm_sought *sought, pm_unit unit, pm_bytes text,
                          struct pm_store store)
{
    PM_TRY(compile(sought, unit));
    if (text.data)
        pm_scan_start(sought->scan, text);
    else
        pm_scan_start_stored(sought->scan, store, text.size);
    return PM_OK;
}
