/* Finds letters that every match of an expression has side by side, for a set to filter by. */
#include "engine/regex/internal.h"
#include "engine/regex/regex.h"

#include <math.h>

enum {
    MOST_ALTERNATIVES = 256,
    MOST_TRIES = 16,
    ITEMS_BETWEEN_TRIES = 12,
    FARTHEST_REACH = 100000
};

static bool opens_group(const struct pm_item *item)
{
    return item->kind >= PM_ITEM_GROUP && item->kind <= PM_ITEM_LOOK_BEHIND;
}

/* The item after the one at `at`, or after all of the group that it opens. */
static size_t item_after(const struct pm_items *items, size_t at)
{
    size_t depth = 0;
    do {
        depth += opens_group(&items->at[at]);
        depth -= depth > 0 && items->at[at].kind == PM_ITEM_CLOSING;
    } while (++at < items->count && depth > 0);
    return at;
}

/* Keeps the start of what these items match, if it has more than `*most_bits` of information. */
static pm_status try_items(const pm_host *host, struct pm_items items, size_t from, size_t until,
                           const struct pm_shares *shares, double *most_bits,
                           struct pm_regex_factor *best)
{
    struct pm_regex_summary summary;
    struct pm_arena scratch = {.host = host};
    items.at += from;
    items.count = until - from;
    pm_status status = pm_regex_summarise(&scratch, &items, false, &summary);
    pm_arena_free(&scratch);
    PM_TRY(status);
    size_t length = pm_lowest_bit(summary.lengths);
    double bits = 0;
    for (size_t i = 0; i < length; i++)
        bits -= log2(pm_pass_rate(shares, &summary.at[i]));
    if (bits > *most_bits) {
        *most_bits = bits;
        best->length = length;
        memcpy(best->at, summary.at, sizeof best->at);
    }
    return PM_OK;
}

/* Letters are in step again after whatever varies in length, so a factor may start there. */
static pm_status find_factor(const pm_host *host, const struct pm_items *items, size_t from,
                             size_t until, const struct pm_shares *shares,
                             struct pm_regex_factor *best)
{
    double most_bits = 0;
    for (size_t at = from, last_try = from, tries = 0; at < until && tries < MOST_TRIES;
         at = item_after(items, at)) {
        const struct pm_item *before = at > from ? &items->at[at - 1] : NULL;
        if (before && before->kind <= PM_ITEM_ANY && before->least == before->most &&
            at < last_try + ITEMS_BETWEEN_TRIES)
            continue;
        PM_TRY(try_items(host, *items, last_try = at, until, shares, &most_bits, best));
        tries++;
    }
    return PM_OK;
}

/* A factor lies within one attempt's letters of its match's start, and an attempt reads at most as
 * many on either side of that. An anchor looks at two more. */
static pm_status find_reach(struct pm_arena *arena, const struct pm_items *items, size_t *reach)
{
    static const struct pm_letter_set none = {{0}};
    struct pm_regex_summary summary;
    PM_TRY(pm_regex_summarise(arena, items, false, &summary));
    bool is_bounded =
        memcmp(&summary.endless, &none, sizeof none) == 0 && summary.others < FARTHEST_REACH;
    *reach = is_bounded ? 2 * summary.others + 2 : SIZE_MAX;
    return PM_OK;
}

pm_status pm_regex_factors(struct pm_arena *arena, pm_bytes pattern,
                           const struct pm_options *options, pm_unit unit,
                           struct pm_regex_factors *factors, pm_error *error)
{
    struct pm_items items = {0};
    struct pm_shares shares = pm_shares_of(pm_regex_text_kind(options));
    PM_TRY(pm_expression_read_for_ascii(arena, pattern, options, unit, &items, error));
    size_t most = pm_min(items.of_kind[PM_ITEM_BAR] + 1, MOST_ALTERNATIVES);
    *factors = (struct pm_regex_factors){.at = PM_NEW(arena, struct pm_regex_factor, most)};
    if (!factors->at)
        return PM_NO_MEMORY;
    for (size_t from = 0, until = 0, count = 0; count < most; from = ++until) {
        while (until < items.count && items.at[until].kind != PM_ITEM_BAR)
            until = item_after(&items, until);
        PM_TRY(find_factor(arena->host, &items, from, until, &shares, &factors->at[count++]));
        if (until == items.count) {
            factors->count = count;
            break;
        }
    }
    return find_reach(arena, &items, &factors->reach);
}
