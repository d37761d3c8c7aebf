/* Exact thresholds and p-values, from the distribution of a background window's deficit. Dynamic
 * programming builds it a position at a time. Deficits only grow, so leaving out those from some
 * cap on does not change the probabilities of the others. */
#include "engine/matrix/internal.h"

#include <math.h>

/* A chance that is `p` on paper may come out a little above it. */
static const double rounding_margin = 1 + 1e-12;

/* Fills `room` with the chance of each deficit below `cap`. Bases count in whole `unit`s. */
static pm_status find_chances(const struct pm_weights *weights, size_t unit, size_t cap,
                              struct pm_buffer *room)
{
    struct pm_meter meter = {.host = room->host};
    PM_TRY(pm_buffer_reset(room, cap * sizeof(double)));
    double *chances = memset(room->bytes, 0, cap * sizeof(double));
    chances[0] = 1;
    for (size_t position = 0, reached = 1; position < weights->width; position++) {
        size_t steps[4], longest = 0;
        for (size_t base = 0; base < 4; base++) {
            uint32_t deficit = weights->deficits[position][base];
            steps[base] = deficit < PM_INFINITE_DEFICIT ? deficit / unit : cap;
            longest = pm_max(longest, steps[base]);
        }
        for (size_t deficit = reached; deficit-- > 0;) {
            double chance = chances[deficit];
            if (chance == 0)
                continue;
            chances[deficit] = 0;
            for (size_t base = 0; base < 4; base++) {
                /* Its own statement, so that no fused multiply-add changes the last bit. */
                double part = chance * weights->background[base];
                if (deficit + steps[base] < cap)
                    chances[deficit + steps[base]] += part;
            }
        }
        PM_TRY(pm_meter_spend(&meter, 4 * reached));
        reached = pm_min(reached + longest, cap);
    }
    return PM_OK;
}

/* Gives the first deficit whose p-value is above `p`; or `cap`. */
static pm_status find_bound(const struct pm_weights *weights, size_t unit, size_t cap, double p,
                            struct pm_buffer *room, size_t *bound)
{
    PM_TRY(find_chances(weights, unit, cap, room));
    const double *chances = (const double *)room->bytes;
    double sum = 0;
    for (*bound = 0; *bound < cap && (sum += chances[*bound]) <= p * rounding_margin;)
        ++*bound;
    return PM_OK;
}

/* A coarse pass, which errs by under a unit at each position, finds the cap for the exact pass. */
static pm_status bound_by_p(const struct pm_weights *weights, double p, struct pm_buffer *room,
                            size_t *bound)
{
    size_t unit = weights->max_deficit / (64 * weights->width) + 1, rough;
    PM_TRY(find_bound(weights, unit, weights->max_deficit / unit + 1, p, room, &rough));
    size_t cap = pm_min((rough + weights->width) * unit, weights->max_deficit) + 1;
    return find_bound(weights, 1, cap, p, room, bound);
}

static size_t bound_by_score(const struct pm_weights *weights, double score, bool is_percentage)
{
    double range = weights->max_deficit,
           wanted = is_percentage ? score * range / 100 : score * PM_UNITS_IN_BIT;
    double allowed = (is_percentage ? range : weights->highest) - ceil(wanted - 1e-7);
    return (size_t)(fmax(fmin(allowed, range), -1) + 1);
}

pm_status pm_set_bound(struct pm_weights *weights, const struct pm_options *options,
                       const pm_host *host)
{
    struct pm_buffer room = {.host = host};
    size_t bound = 0;
    pm_status status = PM_OK;
    if (options->has[PM_OPTION_SCORE])
        bound = bound_by_score(weights, options->scoring.score,
                               options->is_percentage[PM_OPTION_SCORE]);
    else
        status = bound_by_p(weights, options->scoring.p, &room, &bound);
    pm_buffer_free(&room);
    weights->bound = (uint32_t)bound;
    return status;
}

/* A step of the cumulative distribution. Only deficits that a hit can have are listed. */
struct step {
    size_t deficit;
    double p;
};

static pm_status list_steps(const struct pm_weights *weights, struct pm_buffer *room,
                            struct pm_buffer *table)
{
    PM_TRY(find_chances(weights, 1, weights->bound, room));
    const double *chances = (const double *)room->bytes;
    for (struct step step = {0, 0}; step.deficit < weights->bound; step.deficit++) {
        step.p += chances[step.deficit];
        if (chances[step.deficit] > 0)
            PM_TRY(pm_buffer_append(table, &step, sizeof step));
    }
    pm_buffer_trim(table);
    return PM_OK;
}

pm_status pm_p_value(const struct pm_weights *weights, size_t deficit, struct pm_buffer *table,
                     double *p)
{
    PM_ASSERT(deficit < weights->bound);
    if (table->size == 0) {
        struct pm_buffer room = {.host = table->host};
        pm_status status = list_steps(weights, &room, table);
        pm_buffer_free(&room);
        table->size = status == PM_OK ? table->size : 0;
        PM_TRY(status);
    }
    const struct step *step = (const struct step *)table->bytes;
    for (size_t count = table->size / sizeof *step; count > 1; count -= count / 2)
        step += step[count / 2].deficit <= deficit ? count / 2 : 0;
    *p = fmin(step->p, 1);
    return PM_OK;
}
