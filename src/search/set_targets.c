/* Each variant that is sought becomes a target. */
#include "search/set_targets.h"

/* Goes on from `*next` with the targets of one strand. */
static pm_status read_strand(const pm_set *set, struct pm_arena *arena, bool minus,
                             struct pm_target **next)
{
    struct pm_meter meter = {.host = arena->host};
    for (size_t at = 0; at < set->variants.size; at = pm_variant_after(set, at)) {
        const struct pm_variant *variant = pm_variant_at(set, at),
                                *plus = pm_first_variant(set, variant->member);
        if (!variant->sought || variant->minus != minus)
            continue;
        PM_TRY(pm_target_read(arena, (pm_bytes){plus->letters, plus->length}, &set->options, minus,
                              *next));
        (*next)++->variant = at;
        PM_TRY(pm_meter_spend(&meter, 200 * (size_t)variant->length));
    }
    return PM_OK;
}

static pm_status read_targets(const void *set, struct pm_arena *arena, struct pm_target *targets)
{
    PM_TRY(read_strand(set, arena, false, &targets));
    return read_strand(set, arena, true, &targets);
}

struct pm_bitplane_offer pm_set_offer(const pm_set *set)
{
    struct pm_bitplane_recipe recipe = {
        .read = read_targets, .owner = set, .options = &set->options};
    uint64_t bytes = 0;
    bool suits = pm_suits_sieve(&set->options);
    for (size_t at = 0; at < set->variants.size && suits; at = pm_variant_after(set, at)) {
        const struct pm_variant *variant = pm_variant_at(set, at);
        recipe.count += variant->sought;
        bytes += variant->sought ? pm_target_bytes(variant->length, pm_budget_of(set, variant)) : 0;
        suits = !variant->verbatim && bytes <= PM_LARGEST_BITPLANE;
    }
    recipe.count = suits ? recipe.count : 0;
    return pm_bitplane_offer(recipe, bytes, set->cost);
}
