/* The choices, in the order in which a search meets them: an engine for a pattern, a way for a set,
 * and for each text, lanes and bit planes or not. Each tries its fast paths first, and ends in a
 * general one.
 *
 * What is left to an engine is only its own tuning, such as which letters its filter probes, or how
 * long the k-mers of a set's tables are. */
#include "search/strategy.h"
#include "base/spaces.h"
#include "engine/edit/edit.h"
#include "engine/motif/motif.h"
#include "engine/published/published.h"
#include "pattern/fast_paths.h"
#include "simd/kernels.h"

/* ---- An engine for a pattern ---- */

/* Whether there are letters, and each stands for itself alone. */
static bool is_unambiguous(const struct pm_letters *alphabet, pm_bytes letters)
{
    for (size_t at = 0; (at = pm_skip_spaces(letters, at)) < letters.size; at++)
        if (!pm_is_definite(pm_meaning_of(alphabet, ((const uint8_t *)letters.data)[at])))
            return false;
    return pm_skip_spaces(letters, 0) < letters.size;
}

static bool is_literal(const pm_host *host, const struct pm_options *options, pm_bytes letters,
                       pm_unit unit)
{
    if (!pm_handles(PM_PATH_LITERAL, options))
        return false;
    struct pm_letters alphabet = pm_letters_for(options);
    if (alphabet.molecule != PM_PLAIN_TEXT && !is_unambiguous(&alphabet, letters))
        return false;
    /* Beyond ASCII, this engine compares bytes as `instr` does, and the others compare characters.
     * Partial hits need the latter. */
    if (alphabet.molecule == PM_PLAIN_TEXT && unit == PM_UTF8 &&
        !host->kernels->is_ascii(letters.data, letters.size))
        return !pm_wants_partial_hits(options);
    /* Nor can the others stand in for it beyond a motif's length, whatever PM_DISABLE says. */
    return pm_is_enabled(host, PM_PATH_LITERAL) || letters.size > PM_LONGEST_MOTIF;
}

enum pm_engine pm_choose_engine(const pm_host *host, const struct pm_options *options,
                                pm_bytes letters, pm_unit unit)
{
    if (options->has[PM_OPTION_REGEX])
        return PM_REGEX_ENGINE;
    if (options->has[PM_OPTION_MATRIX])
        return PM_MATRIX_ENGINE;
    if (options->has[PM_OPTION_TRANSLATE])
        return PM_FRAMES_ENGINE;
    if (options->algorithm)
        return PM_PUBLISHED_ENGINE;
    return is_literal(host, options, letters, unit) ? PM_LITERAL_ENGINE : PM_GENERAL_ENGINES;
}

pm_motif_compiler *pm_choose_for_motif(const struct pm_options *options,
                                       const struct pm_motif *motif)
{
    if (options->has[PM_OPTION_AT])
        return pm_anchored_compile;
    if (motif->budget.gaps > 0)
        return pm_edits_compile;
    if (motif->shortest == motif->longest && !motif->anchors)
        return pm_fixed_compile;
    return pm_ranged_compile;
}

/* ---- A way for a set ---- */

enum pm_set_way pm_choose_set_way(const pm_host *host, const struct pm_options *options)
{
    const bool *has = options->has;
    if (has[PM_OPTION_MATRIX] && pm_may_take(host, PM_PATH_SET_MATRICES, options))
        return PM_AS_MATRICES;
    if (has[PM_OPTION_TRANSLATE] && pm_may_take(host, PM_PATH_SET_FRAMES, options))
        return PM_IN_FRAMES;
    if (has[PM_OPTION_AT] && pm_may_take(host, PM_PATH_SET_ENDS, options))
        return PM_AT_ENDS;
    bool may_verify = pm_may_take(host, PM_PATH_SET_SEEDS, options);
    if (may_verify && !options->algorithm)
        return PM_BY_SEEDS;
    if (may_verify && strcmp(options->algorithm->info.name, "aho_corasick") == 0)
        return PM_BY_AUTOMATON;
    return pm_may_take(host, PM_PATH_SET_REGIONS, options) ? PM_BY_REGIONS : PM_ONE_BY_ONE;
}

/* Lanes start at once, and a few members' own scans are faster once they have started. */
bool pm_choose_lanes(const struct pm_lane_costs *costs, uint64_t letters)
{
    double spared = 1 - costs->rerun_rate * (double)letters;
    return pm_time_for(costs->in_lanes, letters) < spared * pm_time_for(costs->one_by_one, letters);
}

/* ---- Bit planes for a text, or the fallback ----
 *
 * Times are in nanoseconds, rounded from profiles of `make bench BENCH=genome` with AVX2. */

/* Of a letter: packing it for bit planes, and unpacking it for the fallback. */
static const double packing_cost = 0.05, unpacking_cost = 0.2;

static const double gather_cost = 4, building_cost_per_byte = 2, least_text_cost = 6000;

bool pm_may_use_bitplanes(const pm_host *host, const struct pm_options *options)
{
    return options->has[PM_OPTION_DNA] && pm_may_take(host, PM_PATH_BITPLANES, options);
}

void pm_costs_add_target(struct pm_costs *costs, size_t length, struct pm_budget budget)
{
    costs->recipe.count++;
    costs->least_filters += (double)pm_max(budget.total, 1) * (1 + (double)budget.total / 32);
    costs->bitplane_bytes += pm_target_bytes(length, budget);
    costs->bitplane_guess += (budget.gaps ? 0.025 : 0.01) * (double)budget.total;
}

/* Bit planes never cost less for a letter, as each piece of each target has a filter. */
static double least_cost(const struct pm_costs *costs)
{
    return 0.05 + 0.0002 * costs->least_filters;
}

/* What bit planes would save on a letter, at best. */
static double best_saving(const struct pm_costs *costs, bool is_stored)
{
    return costs->fallback.per_letter - least_cost(costs) +
           (is_stored ? unpacking_cost : -packing_cost);
}

void pm_costs_finish(struct pm_costs *costs)
{
    if (costs->bitplane_bytes > PM_LARGEST_BITPLANES)
        *costs = (struct pm_costs){.fallback = costs->fallback};
    costs->recipe.gather_cost = gather_cost;
    costs->recipe.largest_batch = PM_LARGEST_BATCH;
    costs->bitplane_guess += least_cost(costs);
    double saving = costs->recipe.count ? best_saving(costs, false) : 0;
    costs->shortest_text = saving > 0.01 ? (size_t)(least_text_cost / saving) : SIZE_MAX;
}

/* The ski-rental rule: build them once the texts so far could have paid for that. */
pm_status pm_build_bitplanes_if_due(const struct pm_costs *costs, const pm_host *host,
                                    uint64_t letters, bool is_stored,
                                    struct pm_bitplane_state *state)
{
    double saving = (double)letters * best_saving(costs, is_stored);
    if (state->engine || costs->recipe.count == 0 || saving <= 0)
        return PM_OK;
    state->forgone += saving;
    return state->forgone > building_cost_per_byte * (double)costs->bitplane_bytes
               ? pm_bitplane_new(host, &costs->recipe, &state->engine)
               : PM_OK;
}

struct pm_estimate pm_estimate(const struct pm_costs *costs, const struct pm_bitplane *built,
                               uint64_t letters, bool is_stored)
{
    struct pm_cost fallback = costs->fallback;
    struct pm_cost planes = {building_cost_per_byte * (double)costs->bitplane_bytes,
                             costs->bitplane_guess};
    if (built)
        planes = pm_bitplane_cost(built);
    if (is_stored)
        fallback.per_letter += unpacking_cost;
    else
        planes.per_letter += packing_cost;
    bool by_bitplanes =
        costs->recipe.count > 0 && pm_time_for(planes, letters) < pm_time_for(fallback, letters);
    struct pm_cost cost = by_bitplanes ? planes : fallback;
    return (struct pm_estimate){cost, pm_time_for(cost, letters), by_bitplanes,
                                costs->recipe.count > 0 && best_saving(costs, is_stored) > 0};
}
