/* Turns the seeds that a text has into regions, for the members' own scans to search. */
#include "search/set_regions.h"
#include "base/utf8.h"
#include "pattern/fast_paths.h"
#include "simd/kernels.h"

#include <stdlib.h>

enum { MOST_REGIONS = 1 << 18, WIDEST_BAND = 33 };

/* Banded edit distance: whether the variant can align near the diagonal on which its letter
 * `offset` meets `position`. All kinds of error are pooled here, which only lets more pass. */
static bool may_align(struct pm_region_finder *finder, const struct pm_variant *variant,
                      size_t position, size_t offset)
{
    const pm_set *set = finder->set;
    size_t budget = variant->budget, reach = pm_budget_of(set, variant).gaps;
    size_t band = 2 * reach + 1, least = 0, row = 0;
    if (band > WIDEST_BAND || !finder->counts_bytes || !set->has_variants ||
        !pm_is_enabled(set->arena.host, PM_FILTER_SET_BAND))
        return true;
    size_t costs[WIDEST_BAND + 1];
    for (size_t diagonal = 0; diagonal <= band; diagonal++)
        costs[diagonal] = diagonal < band ? 0 : budget;
    for (; row < variant->length && least <= budget; row++) {
        const struct pm_letter_set *accepts = &set->accepts[variant->letters[row]];
        size_t left = least = budget + 1;
        for (size_t diagonal = 0; diagonal < band; diagonal++) {
            size_t at = position + row + diagonal - offset - reach; /* wraps if before the text */
            bool agrees =
                at < finder->subject.size && pm_letter_set_has(accepts, finder->subject.bytes[at]);
            left = costs[diagonal] =
                pm_min(costs[diagonal] + !agrees, pm_min(costs[diagonal + 1], left) + 1);
            least = pm_min(least, left);
        }
    }
    finder->subject.meter.unchecked_work += row * band;
    return least <= budget;
}

static size_t region_count(const struct pm_region_finder *finder)
{
    return finder->regions.size / sizeof(struct pm_region);
}

/* A region that is too large still gives the right hits. So once there are too many, each member's
 * latest region grows instead. */
static pm_status add_region(struct pm_region_finder *finder, struct pm_region region)
{
    size_t count = region_count(finder), index = finder->latest[region.member];
    struct pm_region *latest =
        index < count ? (struct pm_region *)finder->regions.bytes + index : NULL;
    if (latest && latest->member == region.member &&
        (count >= MOST_REGIONS || (region.from <= latest->until && latest->from <= region.until))) {
        latest->from = pm_min(latest->from, region.from);
        latest->until = pm_max(latest->until, region.until);
        return PM_OK;
    }
    finder->latest[region.member] = (uint32_t)count;
    return pm_buffer_append(&finder->regions, &region, sizeof region);
}

static pm_status visit_seed(void *context, size_t at, size_t position, size_t offset)
{
    struct pm_region_finder *finder = context;
    const pm_set *set = finder->set;
    const struct pm_variant *variant = pm_variant_at(set, at);
    if (!may_align(finder, variant, position, offset))
        return PM_OK;
    size_t size = finder->subject.size, reach = pm_budget_of(set, variant).gaps;
    if (set->spans.size)
        reach = ((const uint32_t *)set->spans.bytes)[variant->member] - variant->length;
    size_t before = offset + reach, after = variant->length - offset + reach;
    if (finder->counts_bytes)
        return add_region(finder,
                          (struct pm_region){pm_sub_sat(position, before),
                                             pm_min(position + after, size), variant->member});
    /* A false seed may start within a character, so go back one character more. */
    const uint8_t *text = finder->subject.bytes;
    finder->subject.meter.unchecked_work += before + after;
    return add_region(finder, (struct pm_region){pm_utf8_backward(text, position, before + 1),
                                                 pm_utf8_forward(text, size, position, after),
                                                 variant->member});
}

/* Under `wild`, an ambiguous letter of the text can be part of a hit that has no seed. So try each
 * variant at every offset that covers such a letter. */
static pm_status try_ambiguous_letters(struct pm_region_finder *finder)
{
    const pm_set *set = finder->set;
    size_t tried_until = 0;
    for (size_t position = 0; position < finder->subject.size; position++) {
        uint32_t meaning = pm_meaning_of(&set->alphabet, finder->subject.bytes[position]);
        PM_TRY(pm_meter_spend(&finder->subject.meter, 2));
        if (!meaning || pm_is_definite(meaning))
            continue;
        size_t new_ways =
            tried_until && finder->counts_bytes ? position + 1 - tried_until : SIZE_MAX;
        for (size_t at = 0; at < set->variants.size; at = pm_variant_after(set, at)) {
            const struct pm_variant *variant = pm_variant_at(set, at);
            bool is_seeded =
                variant->sought && variant->rank >= set->tables[set->table_count - 1].lowest_rank;
            for (size_t offset = 0; is_seeded && offset < pm_min(variant->length, new_ways);
                 offset++) {
                PM_TRY(visit_seed(finder, at, position, offset));
                PM_TRY(pm_meter_spend(&finder->subject.meter, 16));
            }
        }
        tried_until = position + 1;
    }
    return PM_OK;
}

static int by_start(const void *left, const void *right)
{
    const struct pm_region *a = left, *b = right;
    return pm_compare(a->from, b->from);
}

/* Seeds come table by table, so regions that touch may not have met yet. */
static void sort_and_join(struct pm_region_finder *finder)
{
    struct pm_region *regions = (struct pm_region *)finder->regions.bytes;
    size_t count = region_count(finder), kept = 0;
    if (count < 2)
        return;
    qsort(regions, count, sizeof *regions, by_start);
    for (size_t i = 0; i < count; i++)
        finder->latest[regions[i].member] = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
        uint32_t *latest = &finder->latest[regions[i].member];
        if (*latest != UINT32_MAX && regions[i].from <= regions[*latest].until) {
            regions[*latest].until = pm_max(regions[*latest].until, regions[i].until);
        } else {
            *latest = (uint32_t)kept;
            regions[kept++] = regions[i];
        }
    }
    finder->regions.size = kept * sizeof *regions;
}

pm_status pm_regions_find(struct pm_region_finder *finder, pm_bytes text)
{
    const pm_set *set = finder->set;
    finder->regions.size = 0;
    if (set->table_count == 0 || text.size == 0)
        return PM_OK;
    finder->subject.bytes = text.data;
    finder->subject.size = text.size;
    finder->counts_bytes =
        set->unit == PM_BYTES || set->arena.host->kernels->is_ascii(text.data, text.size);
    for (size_t i = 0; i < set->table_count; i++)
        PM_TRY(pm_seeds_find(set, &set->tables[i], &finder->subject, 0, text.size, &finder->samples,
                             visit_seed, finder));
    if (set->alphabet.wild)
        PM_TRY(try_ambiguous_letters(finder));
    sort_and_join(finder);
    return PM_OK;
}
