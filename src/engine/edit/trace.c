/* Divide and conquer, as in Myers (Algorithmica 1, 1986), so that no table is kept. Waves from both
 * ends, each with half of the errors, meet around the one in the middle. */
#include "engine/edit/edit.h"

struct tracer {
    int32_t *rooms[2]; /* for the waves from either end */
    struct pm_buffer *steps;
};

/* The errors of a best alignment. As in a wave, `gaps` counts all kinds if they are pooled. */
struct errors {
    size_t mismatches, gaps;
    bool is_pooled;
};

/* An error, and the errors on either side of it. */
struct middle {
    size_t row, column;
    enum pm_step step;
    struct errors before, after;
};

static struct pm_budget budget_of(struct errors errors)
{
    return (struct pm_budget){errors.is_pooled ? errors.gaps : errors.mismatches, errors.gaps,
                              errors.mismatches + errors.gaps};
}

static pm_status run_out(struct pm_waves *waves, struct pm_grid grid, struct errors errors,
                         int32_t *room)
{
    pm_status status;
    pm_waves_begin(waves, grid, budget_of(errors), 0, room);
    while ((status = pm_waves_next(waves)) == PM_OK)
        continue;
    return status == PM_DONE ? PM_OK : status;
}

/* Looks for a cell from which the middle's step leads to one that the waves from the end reach. */
static bool place(const struct pm_waves waves[2], struct middle *middle)
{
    const struct pm_grid *grid = &waves[0].grid;
    ptrdiff_t rows = (ptrdiff_t)grid->rows - (middle->step != PM_STEP_DELETION),
              columns = (ptrdiff_t)grid->columns - (middle->step != PM_STEP_INSERTION);
    ptrdiff_t widest = (ptrdiff_t)middle->before.gaps;
    for (ptrdiff_t diagonal = -widest; diagonal <= widest; diagonal++) {
        ptrdiff_t ahead = pm_waves_final_reach(&waves[0], middle->before.gaps, diagonal),
                  behind = pm_waves_final_reach(&waves[1], middle->after.gaps,
                                                columns - rows - diagonal);
        ptrdiff_t row = rows - behind < -diagonal ? -diagonal : rows - behind;
        row = row < 0 ? 0 : row;
        if (behind >= 0 && row <= ahead && row <= rows && row + diagonal <= columns) {
            middle->row = (size_t)row;
            middle->column = (size_t)(row + diagonal);
            return true;
        }
    }
    return false;
}

static bool place_mismatch(const struct pm_waves waves[2], struct middle *middle)
{
    middle->step = PM_STEP_MISMATCH;
    return place(waves, middle);
}

/* There are errors, and the waves showed that no fewer will do, so there is a middle. */
static pm_status find_middle(const struct tracer *tracer, struct pm_grid grid, struct errors errors,
                             struct middle *middle)
{
    *middle = (struct middle){.before = errors, .after = errors};
    if (errors.mismatches) {
        middle->before.mismatches = (errors.mismatches - 1) / 2;
        middle->after.mismatches = errors.mismatches / 2;
    } else {
        middle->before.gaps = (errors.gaps - 1) / 2;
        middle->after.gaps = errors.gaps / 2;
    }
    struct pm_waves waves[2];
    PM_TRY(run_out(&waves[0], grid, middle->before, tracer->rooms[0]));
    PM_TRY(run_out(&waves[1], pm_grid_reversed(grid), middle->after, tracer->rooms[1]));

    if (errors.mismatches) { /* the gaps may fall on either side of it */
        for (middle->after.gaps = 0; !place_mismatch(waves, middle); middle->after.gaps++)
            middle->before.gaps--;
    } else if (!errors.is_pooled || !place_mismatch(waves, middle)) {
        middle->step = PM_STEP_INSERTION;
        if (!place(waves, middle)) {
            middle->step = PM_STEP_DELETION;
            (void)place(waves, middle);
        }
    }
    return PM_OK;
}

/* NOLINTNEXTLINE(misc-no-recursion): each level halves the errors */
static pm_status trace(const struct tracer *tracer, struct pm_grid grid, struct errors errors)
{
    while (errors.mismatches + errors.gaps > 0) {
        struct middle middle;
        PM_TRY(find_middle(tracer, grid, errors, &middle));
        struct pm_grid before = grid;
        before.rows = middle.row;
        before.columns = middle.column;
        PM_TRY(trace(tracer, before, middle.before));
        pm_add_steps(tracer->steps, middle.step, 1);
        grid = pm_grid_after(grid, middle.row + (middle.step != PM_STEP_DELETION),
                             middle.column + (middle.step != PM_STEP_INSERTION));
        errors = middle.after;
    }
    pm_add_steps(tracer->steps, PM_STEP_MATCH, grid.rows);
    return PM_OK;
}

/* Sets `errors` if the least total for all of the grid is all of the budget. Else PM_DONE. */
static pm_status count_errors(const struct tracer *tracer, struct pm_grid grid,
                              struct pm_budget budget, struct errors *errors)
{
    struct pm_waves waves;
    pm_status status, outcome = PM_DONE;
    pm_waves_begin(&waves, grid, budget, 0, tracer->rooms[0]);
    while ((status = pm_waves_next(&waves)) == PM_OK) {
        if (!pm_wave_reaches(&waves, grid.rows, grid.columns))
            continue;
        if (pm_wave_errors(&waves) < budget.total)
            return PM_DONE;
        *errors = (struct errors){waves.mismatches, waves.gaps, waves.is_pooled};
        outcome = PM_OK;
    }
    return status == PM_DONE ? outcome : status;
}

static pm_status trace_shape(const struct tracer *tracer, const struct pm_shape *shape,
                             struct pm_subject *subject, struct pm_budget budget)
{
    struct pm_grid grid = {
        shape->at, subject, 0, shape->length - shape->exact_tail, subject->size - shape->exact_tail,
        false};
    grid = pm_grid_after(grid, shape->exact_head, shape->exact_head);
    struct errors errors;
    PM_TRY(count_errors(tracer, grid, budget, &errors));
    /* Two mismatches read better than an insertion beside a deletion. */
    if (errors.gaps > 0 && grid.rows == grid.columns) {
        budget.gaps = 0;
        pm_status status = count_errors(tracer, grid, budget, &errors);
        if (status != PM_OK && status != PM_DONE)
            return status;
    }
    pm_add_steps(tracer->steps, PM_STEP_MATCH, shape->exact_head);
    PM_TRY(trace(tracer, grid, errors));
    pm_add_steps(tracer->steps, PM_STEP_MATCH, shape->exact_tail);
    return PM_OK;
}

pm_status pm_trace(const struct pm_shape *shape, struct pm_subject *subject, size_t distance,
                   struct pm_buffer *steps)
{
    if (distance > shape->budget.total)
        return PM_DONE;
    struct pm_budget budget = pm_budget_capped(shape->budget, distance);
    size_t values = pm_waves_room(budget, 0);
    PM_TRY(pm_buffer_reserve(steps, shape->length + distance));
    int32_t *room = pm_reallocate(steps->host, NULL, 2 * values, sizeof *room);
    if (!room)
        return PM_NO_MEMORY;
    struct tracer tracer = {{room, room + values}, steps};
    pm_status status = trace_shape(&tracer, shape, subject, budget);
    pm_free(steps->host, room);
    return status;
}
