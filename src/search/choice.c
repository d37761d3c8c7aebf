/* The costs are rounded from profiles of `make bench BENCH=genome` with AVX2. */
#include "search/choice.h"
#include "engine/bitplane/batch.h"

/* Of a letter: packing it for the sieve, and unpacking it for the rival. */
static const double packing_cost = 0.05, unpacking_cost = 0.2;

static const double site_cost = 4, compiling_cost_per_byte = 2, least_text_cost = 6000;

/* A piece of fewer than four letters has its test in several buckets. */
size_t pm_target_bytes(size_t length, struct pm_budget budget)
{
    size_t pieces = budget.total + 1, letters = pm_min(length / pieces, PM_BUCKET_LETTERS);
    size_t tests =
        letters < 2 || pieces > PM_MOST_PIECES ? 1 : pieces << 2 * (PM_BUCKET_LETTERS - letters);
    size_t sifting = 200 + 2 * length + tests * (120 + 8 * pm_min(length, 24 + 3 * budget.total));
    return sifting + (budget.gaps ? 2000 + 190 * length : 0);
}

/* No sieve costs less for a letter: each target has a test in some bucket. */
static double least_cost(const struct pm_bitplane_offer *offer)
{
    return 0.05 + 0.0002 * (double)offer->recipe.count;
}

struct pm_bitplane_offer pm_bitplane_offer(struct pm_bitplane_recipe recipe, uint64_t bytes,
                                           double rival_cost)
{
    struct pm_bitplane_offer offer = {.rival_cost = rival_cost, .shortest_text = SIZE_MAX};
    if (recipe.count == 0 || bytes > PM_LARGEST_BITPLANE)
        return offer;
    offer.recipe = recipe;
    offer.recipe.site_cost = site_cost;
    offer.recipe.largest_batch = PM_LARGEST_BATCH;
    offer.bytes = (size_t)bytes;
    double saving = rival_cost - least_cost(&offer) - packing_cost;
    if (saving > 0.01)
        offer.shortest_text = (size_t)(least_text_cost / saving);
    return offer;
}

pm_status pm_bitplane_weigh(const struct pm_bitplane_offer *offer, const pm_host *host,
                            uint64_t size, bool is_stored, struct pm_bitplane_choice *choice)
{
    double letters = (double)size, packing = is_stored ? 0 : letters * packing_cost;
    choice->sifts = false;
    choice->time = letters * (offer->rival_cost + (is_stored ? unpacking_cost : 0));
    double saving = choice->time - packing - letters * least_cost(offer);
    if (offer->recipe.count == 0 || saving <= 0)
        return PM_OK;
    choice->forgone += saving;
    if (!choice->sieve && choice->forgone > compiling_cost_per_byte * (double)offer->bytes)
        PM_TRY(pm_bitplane_new(host, &offer->recipe, &choice->sieve));
    if (choice->sieve && packing + pm_bitplane_time(choice->sieve, size) < choice->time) {
        choice->sifts = true;
        choice->time = packing + pm_bitplane_time(choice->sieve, size);
    }
    return PM_OK;
}
