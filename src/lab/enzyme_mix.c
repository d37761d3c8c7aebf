/* Reads the enzymes of a digest from a list of names and sites. */
#include "base/spaces.h"
#include "lab/digest.h"

#include <stdlib.h>

enum { MOST_ENZYMES = 2000 };

static bool has_cutter(const struct pm_mix *mix, pm_bytes name)
{
    size_t count;
    const struct pm_mix_cutter *cutters = pm_cutters_of(mix, &count);
    for (size_t i = 0; i < count; i++)
        if (pm_bytes_equal(cutters[i].name, name))
            return true;
    return false;
}

static pm_status add_cutter(struct pm_mix *mix, pm_bytes name, pm_bytes notation,
                            struct pm_scan_provider *provider, pm_error *error)
{
    struct pm_site site;
    PM_TRY(pm_site_read(notation, &site, error));
    struct pm_mix_cutter cutter = {name, site.length, site.cuts, NULL};
    PM_TRY(provider->get_scan(provider, (pm_bytes){site.letters, site.length},
                              pm_string_bytes("dna"), &cutter.scan, error));
    for (size_t i = 0; i < site.cuts.count; i++) {
        size_t farthest =
            pm_max((size_t)abs(site.cuts.at[i].own), (size_t)abs(site.cuts.at[i].opposite));
        mix->reach = pm_max(mix->reach, site.length + farthest);
    }
    return pm_buffer_append(&mix->cutters, &cutter, sizeof cutter);
}

static pm_status add_item(struct pm_mix *mix, pm_bytes item, struct pm_scan_provider *provider,
                          pm_error *error)
{
    pm_bytes name = item, notation = item;
    if (!memchr(item.data, '^', item.size) && !memchr(item.data, '(', item.size)) {
        const struct pm_enzyme *enzyme;
        PM_TRY(pm_enzyme_named(item, &enzyme, error));
        name = pm_string_bytes(enzyme->name);
        notation = pm_string_bytes(enzyme->notation);
    }
    if (has_cutter(mix, name))
        return PM_OK;
    pm_status status = add_cutter(mix, name, notation, provider, error);
    return pm_blame(status, error, "site '%s'", pm_show(item.data, item.size).text);
}

static bool is_separator(uint8_t byte)
{
    return byte == ',' || byte == ';' || byte == '+' || pm_is_space(byte);
}

pm_status pm_mix_read(struct pm_mix *mix, pm_bytes list, struct pm_scan_provider *provider,
                      pm_error *error)
{
    mix->cutters.size = mix->reach = 0;
    PM_TRY(pm_buffer_reset(&mix->list, list.size));
    list.size = mix->list.size = pm_copy_with_plain_spaces(list, mix->list.bytes);
    const uint8_t *bytes = mix->list.bytes;
    size_t items = 0;
    for (size_t start = 0, end = 0; start < list.size; start = ++end) {
        for (bool in_pair = false; end < list.size && (in_pair || !is_separator(bytes[end])); end++)
            in_pair = bytes[end] == '(' || (in_pair && bytes[end] != ')');
        if (end == start)
            continue;
        if (++items > MOST_ENZYMES)
            return PM_REFUSE(error, "a digest may have at most %d enzymes", MOST_ENZYMES);
        PM_TRY(add_item(mix, (pm_bytes){bytes + start, end - start}, provider, error));
    }
    return items
               ? PM_OK
               : PM_FAIL(error, "no enzyme is given; write names or sites, as in 'EcoRI, G^GATCC'");
}
