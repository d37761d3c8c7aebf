/* A single pattern comes from the connection's cache. A set belongs to the search. */
#include "index/sought.h"
#include "base/utf8.h"
#include "search/words.h"
#include "simd/kernels.h"

void pm_sought_release(struct pm_sought *sought)
{
    for (struct pm_compiled *compiled = sought->by_unit; compiled < sought->by_unit + 2;
         compiled++) {
        if (compiled->scan)
            pm_cached_return_scan(compiled->entry, compiled->scan);
        pm_cached_release(compiled->entry);
        pm_set_scan_free(compiled->set_scan);
        pm_set_free(compiled->set);
        *compiled = (struct pm_compiled){0};
    }
    sought->count = 0;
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
    return pm_set_scan_new(compiled->set, &compiled->set_scan);
}

/* After a failure the search is given up. */
static pm_status compile(struct pm_sought *sought, pm_unit unit)
{
    struct pm_compiled *compiled = sought->present = &sought->by_unit[unit];
    if (compiled->scan || compiled->set_scan)
        return PM_OK;
    return (sought->count == 1 ? compile_one : compile_set)(sought, unit, compiled);
}

/* A regular expression in ASCII can, as in \x{3b1}, which it could not be compiled with for bytes.
 */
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

    const pm_set *set = sought->present->set;
    sought->pattern = set ? &set->direct : sought->present->entry->pattern;
    sought->options = set ? &set->options : &sought->pattern->options;
    sought->span = pm_max(sought->pattern->span, set ? set->longest_verbatim : 0);
    sought->span *=
        sought->is_ascii ? 1 : PM_LONGEST_CHARACTER; /* as the other unit may count it */
    return PM_OK;
}

pm_status pm_sought_start(struct pm_sought *sought, pm_unit unit, pm_bytes text,
                          struct pm_store store)
{
    PM_TRY(compile(sought, unit));
    const struct pm_compiled *compiled = sought->present;
    if (compiled->scan && text.data)
        pm_scan_start(compiled->scan, text);
    else if (compiled->scan)
        pm_scan_start_stored(compiled->scan, store, text.size);
    else if (text.data)
        pm_set_scan_start(compiled->set_scan, text);
    else
        pm_set_scan_start_stored(compiled->set_scan, store, text.size);
    return PM_OK;
}

pm_status pm_sought_next(struct pm_sought *sought, pm_hit *hit, size_t *listed)
{
    const struct pm_compiled *compiled = sought->present;
    size_t member = 0;
    pm_status status = compiled->scan ? pm_scan_next(compiled->scan, hit)
                                      : pm_set_scan_next(compiled->set_scan, hit, &member);
    *listed = sought->first + member;
    if (status == PM_INVALID || status == PM_TOO_BIG)
        sought->error = compiled->scan ? *pm_scan_error(compiled->scan)
                                       : *pm_set_scan_error(compiled->set_scan);
    return status;
}

pm_status pm_sought_weigh(struct pm_sought *sought, uint64_t letters,
                          struct pm_bitplane_choice *verdict)
{
    pm_scan *scan = sought->present->scan;
    if (!scan)
        return pm_set_scan_weigh(sought->present->set_scan, letters, verdict);
    PM_TRY(
        pm_bitplane_weigh(&scan->pattern->offer, sought->words.host, letters, true, &scan->choice));
    *verdict = scan->choice;
    return PM_OK;
}
