/* Finds the best hit that has one end at a given position. Exact ends are compared directly, and
 * wavefronts align what lies between them. */
#include "engine/edit/internal.h"

pm_status pm_shape_of(struct pm_arena *arena, const struct pm_motif *motif, struct pm_shape *shape)
{
    const struct pm_element **at = PM_NEW(arena, const struct pm_element *, motif->longest);
    if (!at)
        return PM_NO_MEMORY;
    *shape = (struct pm_shape){at, 0, motif->budget, motif->exact_head, motif->exact_tail};
    for (size_t i = 0; i < motif->count; i++)
        for (size_t copy = 0; copy < motif->elements[i].most; copy++)
            at[shape->length++] = &motif->elements[i];
    return PM_OK;
}

size_t pm_fit_room(struct pm_budget budget)
{
    return pm_wavefront_room(budget, 0);
}

/* Orders the lengths of hits: the pattern's own, one more, one less, two more, ... */
static size_t rank_of(ptrdiff_t diagonal)
{
    return (size_t)(diagonal > 0 ? 2 * diagonal - 1 : -2 * diagonal);
}

struct choice {
    size_t distance, rank, columns;
};

/* Updates `best` from the diagonals that reach the last row and are followed by `trail` matches. */
static void choose_from_wavefront(const struct pm_wavefront *front, size_t trail, bool takes_all,
                                  struct choice *best)
{
    const struct pm_grid *grid = &front->grid;
    for (ptrdiff_t diagonal = front->low; diagonal <= front->high; diagonal++) {
        if ((size_t)front->reach[diagonal] < grid->rows)
            continue;
        struct choice found = {pm_wavefront_errors(front), rank_of(diagonal),
                               grid->rows + (size_t)diagonal};
        if ((found.distance < best->distance || found.rank < best->rank) &&
            (!takes_all || found.columns == grid->columns) &&
            pm_matches_from(grid, grid->rows, found.columns, trail) == trail)
            *best = found;
    }
}

pm_status pm_fit(const struct pm_shape *shape, struct pm_subject *subject, size_t endpoint,
                 bool backwards, bool takes_all, int32_t *room, struct pm_span *hit)
{
    size_t lead = backwards ? shape->exact_tail : shape->exact_head,
           trail = backwards ? shape->exact_head : shape->exact_tail;
    size_t length = shape->length, gaps = shape->budget.gaps,
           letters = backwards ? endpoint : subject->size - endpoint;
    if (letters < pm_max(length - gaps, lead + trail) || (takes_all && letters > length + gaps))
        return PM_DONE;
    struct pm_grid grid = {
        shape->at + (backwards ? length : 0),   subject,  endpoint, length - trail,
        pm_min(letters, length + gaps) - trail, backwards};
    PM_TRY(pm_meter_spend(&subject->meter, lead));
    if (pm_matches_from(&grid, 0, 0, lead) < lead)
        return PM_DONE;

    struct pm_wavefront front;
    struct choice best = {SIZE_MAX, 0, 0};
    pm_status status;
    pm_wavefront_begin(&front, pm_grid_after(grid, lead, lead), shape->budget, 0, room);
    while ((status = pm_wavefront_next(&front)) == PM_OK) {
        choose_from_wavefront(&front, trail, takes_all, &best);
        front.budget.total = pm_min(front.budget.total, best.distance);
    }
    if (status != PM_DONE || best.distance == SIZE_MAX)
        return status;
    size_t other_end = pm_position_after(&grid, lead + best.columns + trail);
    *hit = (struct pm_span){pm_min(endpoint, other_end), pm_max(endpoint, other_end),
                            .distance = best.distance};
    return PM_OK;
}

pm_status pm_fit_anchored(const struct pm_shape *shape, struct pm_subject *subject, uint8_t anchors,
                          int32_t *room, struct pm_span *hit)
{
    bool backwards = pm_end_read(anchors) == PM_TEXT_END;
    return pm_fit(shape, subject, backwards ? subject->size : 0, backwards,
                  anchors == (PM_TEXT_START | PM_TEXT_END), room, hit);
}
