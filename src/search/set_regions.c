/* Turns the seeds and lanes that a text has into regions, for the members' own scans to search. */
#include "search/set_regions.h"
#include "base/utf8.h"
#include "pattern/fast_paths.h"
#include "simd/kernels.h"

#include <stdlib.h>

enum {
    MOST_REGIONS = 1 << 18,
    PIECES_ALIGNED = 8, /* of a long pattern, around a seed */
    WIDEST_BAND = 4 * PIECES_ALIGNED,
};

/* The part of a variant that must align around its seed, or the end of its lane, at `offset`. */
static struct pm_piece_group part_to_align(const pm_set *set, const struct pm_variant *variant,
                                           size_t offset, bool is_seed)
{
    if (!is_seed || variant->budget + 1U < 2 * PIECES_ALIGNED)
        return (struct pm_piece_group){0, variant->length, variant->budget};
    struct pm_pieces pieces;
    size_t piece = 0;
    pm_pieces_of(set, variant, &pieces);
    while (pieces.at[piece].until <= offset)
        piece++;
    return pm_group_of(variant, &pieces, piece, PIECES_ALIGNED);
}

/* Banded edit distance: whether the variant can align near the diagonal on which its letter
 * `offset` meets `position`. All kinds of error are pooled here, which only lets more pass. */
static bool may_align(struct pm_region_finder *finder, const struct pm_variant *variant,
                      size_t position, size_t offset, bool is_seed)
{
    const pm_set *set = finder->set;
    if (finder->samples.is_multibyte || !pm_is_enabled(set->arena.host, PM_FILTER_SET_BAND))
        return true;
    struct pm_piece_group part = part_to_align(set, variant, offset, is_seed);
    size_t reach = pm_min(pm_budget_of(set, variant).gaps, part.errors);
    size_t band = 2 * reach + 1, least = 0, row = part.from;
    if (band > WIDEST_BAND)
        return true;
    size_t costs[WIDEST_BAND + 1];
    for (size_t diagonal = 0; diagonal <= band; diagonal++)
        costs[diagonal] = diagonal < band ? 0 : part.errors;
    for (; row < part.until && least <= part.errors; row++) {
        uint32_t accepted = pm_letters_at(set, variant, row);
        size_t left = least = part.errors + 1;
        for (size_t diagonal = 0; diagonal < band; diagonal++) {
            size_t at = position + row + diagonal - offset - reach; /* wraps if before the text */
            bool agrees =
                at < finder->subject.size && accepted >> finder->subject.bytes[at] % 32 & 1;
            left = costs[diagonal] =
                pm_min(costs[diagonal] + !agrees, pm_min(costs[diagonal + 1], left) + 1);
            least = pm_min(least, left);
        }
    }
    finder->subject.meter.unchecked_work += (row - part.from) * band + variant->budget;
    return least <= part.errors;
}

static size_t region_count(const struct pm_region_finder *finder)
{
    return finder->regions.size / sizeof(struct pm_region);
}

/* NULL if the member has no region in this text yet. */
static struct pm_region *latest_of(const struct pm_region_finder *finder, uint32_t member)
{
    struct pm_region *regions = (struct pm_region *)finder->regions.bytes;
    size_t index = finder->latest[member];
    return index < region_count(finder) && regions[index].member == member ? &regions[index] : NULL;
}

/* A region that is too large still gives the right hits. So the member's latest region grows if it
 * touches this one, or once there are too many. */
static pm_status add_region(struct pm_region_finder *finder, struct pm_region region)
{
    size_t count = region_count(finder);
    struct pm_region *latest = latest_of(finder, region.member);
    if (latest &&
        (count >= MOST_REGIONS || (region.from <= latest->until && latest->from <= region.until))) {
        latest->from = pm_min(latest->from, region.from);
        latest->until = pm_max(latest->until, region.until);
        return PM_OK;
    }
    finder->latest[region.member] = (uint32_t)count;
    return pm_buffer_append(&finder->regions, &region, sizeof region);
}

/* Where a hit lies if it has the variant's letter `offset` at `position`. */
static struct pm_region region_around(struct pm_region_finder *finder,
                                      const struct pm_variant *variant, size_t position,
                                      size_t offset)
{
    const pm_set *set = finder->set;
    size_t size = finder->subject.size;
    uint32_t span = pm_span_around(set, variant);
    if (span == PM_ANY_SPAN)
        return (struct pm_region){0, size, variant->member};
    size_t reach = span ? span - variant->length : pm_budget_of(set, variant).gaps;
    size_t before = offset + reach, after = variant->length - offset + reach;
    if (!finder->samples.is_multibyte)
        return (struct pm_region){pm_sub_sat(position, before), pm_min(position + after, size),
                                  variant->member};
    /* A false seed may start within a character, so go back one character more. */
    const uint8_t *text = finder->subject.bytes;
    finder->subject.meter.unchecked_work += before + after;
    return (struct pm_region){pm_utf8_backward(text, position, before + 1),
                              pm_utf8_forward(text, size, position, after), variant->member};
}

/* A true hit is found many times, and only the first need be tested. */
static bool is_mostly_covered(const struct pm_region_finder *finder, struct pm_region region)
{
    const struct pm_region *latest = latest_of(finder, region.member);
    size_t margin = (region.until - region.from) / 8;
    return latest && latest->from <= region.from + margin && latest->until + margin >= region.until;
}

static pm_status visit(struct pm_region_finder *finder, size_t at, size_t position, size_t offset,
                       bool is_seed)
{
    const struct pm_variant *variant = pm_variant_at(finder->set, at);
    struct pm_region region = region_around(finder, variant, position, offset);
    if (!is_mostly_covered(finder, region) &&
        !may_align(finder, variant, position, offset, is_seed))
        return PM_OK;
    return add_region(finder, region);
}

static pm_status visit_seed(void *finder, size_t at, size_t position, size_t offset)
{
    return visit(finder, at, position, offset, true);
}

static pm_status visit_lane(void *finder, size_t at, size_t position, size_t offset)
{
    return visit(finder, at, position, offset, false);
}

/* ---- Under `wild`, an ambiguous letter of the text can be part of a hit that has no seed ---- */

/* The first ambiguous letter from `at` on and below `until`, or else `until`. */
static size_t next_ambiguous(const struct pm_region_finder *finder, size_t at, size_t until)
{
    while (at < until && !finder->set->is_ambiguous[finder->subject.bytes[at]])
        at++;
    return at;
}

/* Lanes cannot read letters of several bytes, and for a few members they do not pay. */
static bool gives_up_on_ambiguous(const struct pm_region_finder *finder)
{
    enum { FEW_MEMBERS = 8 };
    return finder->samples.is_multibyte || finder->set->count <= FEW_MEMBERS;
}

static pm_status search_without_seeds(struct pm_region_finder *finder, size_t from, size_t until)
{
    const pm_set *set = finder->set;
    size_t lowest_rank = set->highest_standalone_rank + 1;
    if (gives_up_on_ambiguous(finder)) {
        for (uint32_t member = 0; member < set->count; member++)
            if (pm_first_variant(set, member)->rank >= lowest_rank)
                PM_TRY(add_region(finder, (struct pm_region){0, finder->subject.size, member}));
        return pm_meter_spend(&finder->subject.meter, 16 * set->count);
    }
    if (!finder->has_those) {
        pm_arena_free(&finder->arena); /* An interrupted build may have left a part behind. */
        PM_TRY(pm_lanes_build(&finder->arena, set, lowest_rank, PM_HIGHEST_RANK, NULL,
                              &finder->around_ambiguous));
        finder->has_those = true;
    }
    return pm_lanes_find(&finder->around_ambiguous, &finder->subject, from, until, visit_lane,
                         finder);
}

static pm_status search_around_ambiguous(struct pm_region_finder *finder)
{
    size_t size = finder->subject.size, from = 0, until = 0;
    size_t reach = gives_up_on_ambiguous(finder) ? size : finder->set->longest_seeded;
    for (size_t at = 0, end; at < size && until < size; at = end) {
        end = pm_min(at + PM_WORK_PER_CHUNK, size);
        for (size_t found = at; until < size && (found = next_ambiguous(finder, found, end)) < end;
             found++) {
            if (pm_sub_sat(found, reach) > until) {
                PM_TRY(until ? search_without_seeds(finder, from, until) : PM_OK);
                from = found - reach;
            }
            until = found + pm_min(reach, size - found);
        }
        PM_TRY(pm_meter_spend(&finder->subject.meter, end - at));
    }
    return until ? search_without_seeds(finder, from, until) : PM_OK;
}

/* ---- All regions of a text ---- */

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

pm_status pm_regions_find(struct pm_region_finder *finder, pm_bytes text, bool wants_lanes)
{
    const pm_set *set = finder->set;
    finder->regions.size = 0;
    finder->subject.bytes = text.data;
    finder->subject.size = text.size;
    finder->samples.is_multibyte = set->unit == PM_UTF8 && (wants_lanes || set->table_count > 0) &&
                                   !set->arena.host->kernels->is_ascii(text.data, text.size);
    finder->uses_lanes = wants_lanes && !finder->samples.is_multibyte;
    for (size_t i = 0; i < set->table_count; i++)
        PM_TRY(pm_seeds_find(set, &set->tables[i], &finder->subject, 0, text.size, &finder->samples,
                             visit_seed, finder));
    if (finder->uses_lanes)
        PM_TRY(pm_lanes_find(set->lanes, &finder->subject, 0, text.size, visit_lane, finder));
    if (set->alphabet.wild && set->table_count > 0)
        PM_TRY(search_around_ambiguous(finder));
    sort_and_join(finder);
    return PM_OK;
}
