/* Turns seeds into windows. */
#include "set/windows.h"
#include "base/utf8.h"
#include "vector/kernels.h"

#include <stdlib.h>

enum { MOST_WINDOWS = 1 << 18, WIDEST_BAND = 33 };

/* Whether the variant is within the allowance of the text near one diagonal, on which its letter
 * `offset` meets `position`. Mismatches count as edits here, which only lets more pass. */
static bool may_align(struct pm_window_finder *finder, const struct pm_variant *variant,
                      size_t position, size_t offset)
{
    const pm_set *set = finder->set;
    size_t allowance = pm_allowance(&set->options), reach = set->options.value[PM_OPTION_EDITS];
    size_t band = 2 * reach + 1, least = 0, row = 0;
    if (band > WIDEST_BAND || !finder->counts_bytes || set->options.has[PM_OPTION_PROSITE])
        return true;
    size_t costs[WIDEST_BAND + 1];
    for (size_t diagonal = 0; diagonal <= band; diagonal++)
        costs[diagonal] = diagonal < band ? 0 : allowance;
    for (; row < variant->length && least <= allowance; row++) {
        const struct pm_letter_set *accepts = &set->accepts[variant->letters[row]];
        size_t left = least = allowance + 1;
        for (size_t diagonal = 0; diagonal < band; diagonal++) {
            size_t at = position + row + diagonal - offset - reach; /* wraps if before the text */
            bool agrees =
                at < finder->subject.size && pm_letter_set_has(accepts, finder->subject.bytes[at]);
            left = costs[diagonal] =
                pm_min(costs[diagonal] + !agrees, pm_min(costs[diagonal + 1], left) + 1);
            least = pm_min(least, left);
        }
    }
    finder->subject.pace.unchecked_work += row * band;
    return least <= allowance;
}

static size_t window_count(const struct pm_window_finder *finder)
{
    return finder->windows.size / sizeof(struct pm_window);
}

/* Any larger window is as right, so when there are too many, each member's latest grows instead. */
static pm_status add_window(struct pm_window_finder *finder, struct pm_window window)
{
    size_t count = window_count(finder), index = finder->latest[window.member];
    struct pm_window *latest =
        index < count ? (struct pm_window *)finder->windows.bytes + index : NULL;
    if (latest && latest->member == window.member &&
        (count >= MOST_WINDOWS || (window.from <= latest->until && latest->from <= window.until))) {
        latest->from = pm_min(latest->from, window.from);
        latest->until = pm_max(latest->until, window.until);
        return PM_OK;
    }
    finder->latest[window.member] = (uint32_t)count;
    return pm_buffer_append(&finder->windows, &window, sizeof window);
}

static pm_status visit_seed(void *context, size_t at, size_t position, size_t offset)
{
    struct pm_window_finder *finder = context;
    const pm_set *set = finder->set;
    const struct pm_variant *variant = pm_variant_at(set, at);
    if (!may_align(finder, variant, position, offset))
        return PM_OK;
    size_t size = finder->subject.size, reach = set->options.value[PM_OPTION_EDITS];
    if (set->spans.size)
        reach = ((const uint32_t *)set->spans.bytes)[variant->member] - variant->length;
    size_t before = offset + reach, after = variant->length - offset + reach;
    if (finder->counts_bytes)
        return add_window(finder,
                          (struct pm_window){pm_less(position, before),
                                             pm_min(position + after, size), variant->member});
    /* A false seed may lie within a character, which takes one step more to leave. */
    const uint8_t *text = finder->subject.bytes;
    finder->subject.pace.unchecked_work += before + after;
    return add_window(finder, (struct pm_window){pm_utf8_backward(text, position, before + 1),
                                                 pm_utf8_forward(text, size, position, after),
                                                 variant->member});
}

/* Under `wild` an ambiguous letter matches without a seed, so try each variant in all ways over it.
 */
static pm_status try_ambiguous_letters(struct pm_window_finder *finder)
{
    const pm_set *set = finder->set;
    size_t tried_until = 0;
    for (size_t position = 0; position < finder->subject.size; position++) {
        uint32_t meaning = pm_meaning_of(&set->alphabet, finder->subject.bytes[position]);
        PM_TRY(pm_pace_spend(&finder->subject.pace, 2));
        if (!meaning || pm_is_definite(meaning))
            continue;
        size_t new_ways =
            tried_until && finder->counts_bytes ? position + 1 - tried_until : SIZE_MAX;
        for (size_t at = 0; at < set->variants.size; at = pm_variant_after(set, at)) {
            const struct pm_variant *variant = pm_variant_at(set, at);
            bool is_seeded =
                variant->sought && variant->run >= set->tables[set->table_count - 1].shortest_run;
            for (size_t offset = 0; is_seeded && offset < pm_min(variant->length, new_ways);
                 offset++) {
                PM_TRY(visit_seed(finder, at, position, offset));
                PM_TRY(pm_pace_spend(&finder->subject.pace, 16));
            }
        }
        tried_until = position + 1;
    }
    return PM_OK;
}

static int by_start(const void *left, const void *right)
{
    const struct pm_window *a = left, *b = right;
    return (a->from > b->from) - (a->from < b->from);
}

/* Seeds come table by table, so windows that touch may not have met yet. */
static void sort_and_join(struct pm_window_finder *finder)
{
    struct pm_window *windows = (struct pm_window *)finder->windows.bytes;
    size_t count = window_count(finder), kept = 0;
    if (count < 2)
        return;
    qsort(windows, count, sizeof *windows, by_start);
    for (size_t i = 0; i < count; i++)
        finder->latest[windows[i].member] = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
        uint32_t *latest = &finder->latest[windows[i].member];
        if (*latest != UINT32_MAX && windows[i].from <= windows[*latest].until) {
            windows[*latest].until = pm_max(windows[*latest].until, windows[i].until);
        } else {
            *latest = (uint32_t)kept;
            windows[kept++] = windows[i];
        }
    }
    finder->windows.size = kept * sizeof *windows;
}

pm_status pm_windows_find(struct pm_window_finder *finder, pm_bytes text)
{
    const pm_set *set = finder->set;
    finder->windows.size = 0;
    if (set->table_count == 0 || text.size == 0)
        return PM_OK;
    finder->subject.bytes = text.data;
    finder->subject.size = text.size;
    finder->counts_bytes =
        set->unit == PM_BYTES || set->arena.host->kernels->is_ascii(text.data, text.size);
    for (size_t i = 0; i < set->table_count; i++)
        PM_TRY(pm_seeds_find(set, &set->tables[i], &finder->subject, 0, text.size, &finder->chunk,
                             visit_seed, finder));
    if (set->alphabet.wild)
        PM_TRY(try_ambiguous_letters(finder));
    sort_and_join(finder);
    return PM_OK;
}
