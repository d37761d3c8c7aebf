/* Costs are in nanoseconds for a letter of text. */
#include "base/map.h"
#include "engine/bitplane/internal.h"
#include "pattern/fast_paths.h"

#include <math.h>

/* As shares of gathering a site: putting a letter in its bucket, and seeking an end's gate at one.
 */
static const double bucket_share = 0.4, gate_share = 0.01;

struct estimate {
    double of[PM_BY_PIECES + 1]; /* by route */
    struct pm_gate end;
};

static struct estimate estimate_for(const struct pm_target *target, bool tries_end,
                                    bool tries_pieces, double *buckets_used)
{
    struct estimate estimate = {
        {pm_trial_for(target, pm_open_gate(target)).cost, INFINITY, INFINITY}, pm_end_gate(target)};
    if (tries_end && estimate.end.rate < 1)
        estimate.of[PM_BY_END] = estimate.end.rate * pm_trial_for(target, estimate.end).cost;
    struct pm_gate pieces[PM_MOST_PIECES];
    size_t count = tries_pieces ? pm_piece_gates(target, pieces) : 0;
    double rate = 0;
    for (size_t i = 0; i < count; i++)
        rate += pieces[i].rate;
    if (count > 0)
        estimate.of[PM_BY_PIECES] = PM_CROWDING * rate * pm_trial_for(target, pieces[0]).cost;
    *buckets_used += rate;
    return estimate;
}

static double saved_by_pieces(const struct estimate *estimate)
{
    return fmin(estimate->of[PM_EVERYWHERE], estimate->of[PM_BY_END]) - estimate->of[PM_BY_PIECES];
}

static double cost_of_end(struct pm_gate gate, double site_cost)
{
    return site_cost * (gate_share + gate.rate);
}

/* `sharers` maps each gate to the first target that has it, whose balance stands for them all. */
static pm_status choose_ends(const struct pm_target *targets, const struct estimate *estimates,
                             size_t count, double site_cost, struct pm_map *sharers,
                             double *balances, uint8_t *routes, double *cost)
{
    for (size_t i = 0; i < count; i++) {
        const struct estimate *estimate = &estimates[i];
        if (routes[i] == PM_BY_PIECES || estimate->of[PM_BY_END] >= estimate->of[PM_EVERYWHERE])
            continue;
        uint64_t key = pm_gate_key(&targets[i], estimate->end);
        if (!pm_map_find(sharers, key)) {
            PM_TRY(pm_map_put(sharers, key, i));
            balances[i] = -cost_of_end(estimate->end, site_cost);
        }
        balances[*pm_map_find(sharers, key)] +=
            estimate->of[PM_EVERYWHERE] - estimate->of[PM_BY_END];
        routes[i] = PM_BY_END;
    }
    for (size_t i = 0; i < count; i++) {
        if (routes[i] != PM_BY_END)
            continue;
        if (balances[*pm_map_find(sharers, pm_gate_key(&targets[i], estimates[i].end))] <= 0)
            routes[i] = PM_EVERYWHERE;
        if (balances[i] > 0)
            *cost += cost_of_end(estimates[i].end, site_cost);
    }
    return PM_OK;
}

pm_status pm_choose_routes(struct pm_arena *scratch, const struct pm_target *targets, size_t count,
                           bool wild, double site_cost, uint8_t *routes, double *cost)
{
    struct estimate *estimates = PM_NEW(scratch, struct estimate, count);
    double *balances = PM_NEW(scratch, double, count);
    if (!estimates || !balances)
        return PM_NO_MEMORY;
    struct pm_meter meter = {.host = scratch->host};
    double saving = 0, buckets_used = 0;
    bool tries_ends = pm_is_enabled(scratch->host, PM_FILTER_END_SEEDS);
    /* Under `wild`, a letter that is no base would belong in every bucket. */
    bool tries_pieces = !wild && pm_is_enabled(scratch->host, PM_FILTER_PIECE_SEEDS);
    for (size_t i = 0; i < count; i++) {
        estimates[i] = estimate_for(&targets[i], tries_ends, tries_pieces, &buckets_used);
        saving += fmax(saved_by_pieces(&estimates[i]), 0);
        PM_TRY(pm_meter_spend(&meter, 100 * (size_t)targets[i].length));
    }
    double cost_of_buckets = site_cost * (bucket_share + 1 - exp(-buckets_used));
    bool has_buckets = saving > cost_of_buckets;
    *cost = has_buckets ? cost_of_buckets : 0;
    for (size_t i = 0; i < count; i++)
        routes[i] =
            has_buckets && saved_by_pieces(&estimates[i]) > 0 ? PM_BY_PIECES : PM_EVERYWHERE;

    struct pm_map sharers = {.host = scratch->host};
    pm_status status =
        choose_ends(targets, estimates, count, site_cost, &sharers, balances, routes, cost);
    pm_map_clear(&sharers);
    return status;
}
