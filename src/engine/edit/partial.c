/* Waves run towards the edge of the text, and each diagonal gets there with a part of its own
 * length. They take a band of lengths at a time, the longest first. */
#include "engine/edit/edit.h"

struct contest {
    const struct pm_shape *shape;
    struct pm_subject *subject;
    bool backwards;
    int32_t *room;
    size_t length, distance; /* of the best part so far; both 0 before the first */
};

static ptrdiff_t score_of(size_t length, size_t distance)
{
    return (ptrdiff_t)length - 2 * (ptrdiff_t)distance;
}

static bool would_win(const struct contest *contest, size_t length, size_t distance)
{
    ptrdiff_t lead = score_of(length, distance) - score_of(contest->length, contest->distance);
    return contest->length == 0 || lead > 0 || (lead == 0 && distance < contest->distance);
}

/* A shorter part has no better score, and no more budget. */
static void offer_longest(struct contest *contest, const struct pm_waves *waves, size_t shortest)
{
    size_t length = waves->grid.rows;
    while (length >= shortest && !pm_wave_reaches(waves, length, waves->grid.columns))
        length--;
    struct pm_budget allowed = pm_budget_of_part(contest->shape, length);
    if (length >= shortest && waves->mismatches <= allowed.mismatches &&
        waves->gaps <= allowed.gaps && would_win(contest, length, pm_wave_errors(waves))) {
        contest->length = length;
        contest->distance = pm_wave_errors(waves);
    }
}

static pm_status try_lengths(struct contest *contest, size_t shortest, size_t longest)
{
    const struct pm_shape *shape = contest->shape;
    struct pm_budget budget = pm_budget_of_part(shape, longest);
    size_t size = contest->subject->size, columns = pm_min(longest + budget.gaps, size);
    struct pm_grid grid = {shape->at + (contest->backwards ? shape->length : 0),
                           contest->subject,
                           contest->backwards ? columns : size - columns,
                           longest,
                           columns,
                           contest->backwards};
    struct pm_waves waves;
    pm_status status;
    pm_waves_begin(&waves, grid, budget, pm_sub_sat(columns, pm_sub_sat(shortest, budget.gaps)),
                   contest->room);
    while ((status = pm_waves_next(&waves)) == PM_OK) {
        offer_longest(contest, &waves, shortest);
        while (waves.budget.total > 0 && !would_win(contest, longest, waves.budget.total))
            waves.budget.total--;
    }
    return status == PM_DONE ? PM_OK : status;
}

pm_status pm_fit_partial(const struct pm_shape *shape, struct pm_subject *subject, uint8_t edge,
                         struct pm_lengths parts, int32_t *room, struct pm_partial_hit *hit)
{
    struct contest contest = {shape, subject, edge == PM_TEXT_START, .room = room};
    size_t band = pm_band_for(shape->budget);
    for (size_t longest = pm_min(parts.longest, subject->size + shape->budget.gaps);
         longest >= parts.shortest && would_win(&contest, longest, 0);
         longest = pm_sub_sat(longest, band))
        PM_TRY(
            try_lengths(&contest, pm_max(pm_sub_sat(longest + 1, band), parts.shortest), longest));
    if (contest.length == 0)
        return PM_DONE;
    hit->part = (struct pm_shape){
        shape->at + (contest.backwards ? shape->length - contest.length : 0), contest.length,
        .budget = pm_budget_capped(pm_budget_of_part(shape, contest.length), contest.distance)};
    size_t start = contest.backwards ? 0 : subject->size - contest.length;
    hit->span = (struct pm_span){.start = start, .end = start + contest.length};
    return contest.distance == 0 ? PM_OK
                                 : pm_fit_anchored(&hit->part, subject, edge, room, &hit->span);
}
