/* Finds the best hit that runs off an edge of the text. Wavefronts run towards the edge, where each
 * diagonal arrives with its own overlap. Overlaps are tried a band at a time, longest first. */
#include "engine/edit/internal.h"

struct overlap_search {
    const struct pm_shape *shape;
    struct pm_subject *subject;
    bool backwards;
    int32_t *room;
    size_t length, distance; /* of the best overlap so far; both 0 before the first */
};

static ptrdiff_t score_of(size_t length, size_t distance)
{
    return (ptrdiff_t)length - 2 * (ptrdiff_t)distance;
}

static bool is_better(const struct overlap_search *search, size_t length, size_t distance)
{
    ptrdiff_t lead = score_of(length, distance) - score_of(search->length, search->distance);
    return search->length == 0 || lead > 0 || (lead == 0 && distance < search->distance);
}

/* Considers only the longest overlap reached: a shorter one has no better score or budget. */
static void try_longest(struct overlap_search *search, const struct pm_wavefront *front,
                        size_t shortest)
{
    size_t length = front->grid.rows;
    while (length >= shortest && !pm_wavefront_reaches(front, length, front->grid.columns))
        length--;
    struct pm_budget allowed = pm_budget_of_overlap(search->shape, length);
    if (length >= shortest && front->mismatches <= allowed.mismatches &&
        front->gaps <= allowed.gaps && is_better(search, length, pm_wavefront_errors(front))) {
        search->length = length;
        search->distance = pm_wavefront_errors(front);
    }
}

static pm_status try_lengths(struct overlap_search *search, size_t shortest, size_t longest)
{
    const struct pm_shape *shape = search->shape;
    struct pm_budget budget = pm_budget_of_overlap(shape, longest);
    size_t size = search->subject->size, columns = pm_min(longest + budget.gaps, size);
    size_t origin = search->backwards ? columns : size - columns;
    const struct pm_element *const *pattern = shape->at + (search->backwards ? shape->length : 0);
    struct pm_grid grid = {pattern, search->subject, origin, longest, columns, search->backwards};
    struct pm_wavefront front;
    pm_status status;
    pm_wavefront_begin(&front, grid, budget, pm_sub_sat(columns, pm_sub_sat(shortest, budget.gaps)),
                       search->room);
    while ((status = pm_wavefront_next(&front)) == PM_OK) {
        try_longest(search, &front, shortest);
        while (front.budget.total > 0 && !is_better(search, longest, front.budget.total))
            front.budget.total--;
    }
    return status == PM_DONE ? PM_OK : status;
}

pm_status pm_fit_partial(const struct pm_shape *shape, struct pm_subject *subject, uint8_t edge,
                         struct pm_lengths overlaps, int32_t *room, struct pm_partial_hit *hit)
{
    struct overlap_search search = {shape, subject, edge == PM_TEXT_START, .room = room};
    size_t band = pm_band_for(shape->budget);
    for (size_t longest = pm_min(overlaps.longest, subject->size + shape->budget.gaps);
         longest >= overlaps.shortest && is_better(&search, longest, 0);
         longest = pm_sub_sat(longest, band))
        PM_TRY(try_lengths(&search, pm_max(pm_sub_sat(longest + 1, band), overlaps.shortest),
                           longest));
    if (search.length == 0)
        return PM_DONE;
    hit->part = (struct pm_shape){
        shape->at + (search.backwards ? shape->length - search.length : 0), search.length,
        .budget = pm_budget_capped(pm_budget_of_overlap(shape, search.length), search.distance)};
    size_t start = search.backwards ? 0 : subject->size - search.length;
    hit->span = (struct pm_span){.start = start, .end = start + search.length};
    return search.distance == 0 ? PM_OK
                                : pm_fit_anchored(&hit->part, subject, edge, room, &hit->span);
}
