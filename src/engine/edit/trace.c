/* Traces the steps of one alignment in linear space, by divide and conquer (Myers, Algorithmica 1,
 * 1986). Wavefronts from both ends, each with half of the errors, meet at the middle error. */
#include "engine/edit/internal.h"

struct tracer {
    int32_t *rooms[2]; /* for the wavefronts from either end */
    struct pm_buffer *steps;
};

/* The errors of a best alignment. If they are pooled, `gaps` counts all kinds. */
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

static pm_status run_out(struct pm_wavefront *front, struct pm_grid grid, struct errors errors,
                         int32_t *room)
{
    struct pm_budget budget = {errors.is_pooled ? errors.gaps : errors.mismatches, errors.gaps,
                               errors.mismatches + errors.gaps};
    pm_status status;
    pm_wavefront_begin(front, grid, budget, 0, room);
    while ((status = pm_wavefront_next(front)) == PM_OK)
        continue;
    return status == PM_DONE ? PM_OK : status;
}

/* Looks for a cell that the forward wavefronts reach, and from which `step` leads to one that the
 * backward wavefronts reach. Puts it in `middle`. */
static bool place(const struct pm_wavefront fronts[2], enum pm_step step, struct middle *middle)
{
    const struct pm_grid *grid = &fronts[0].grid;
    ptrdiff_t rows = (ptrdiff_t)grid->rows - (step != PM_STEP_DELETION),
              columns = (ptrdiff_t)grid->columns - (step != PM_STEP_INSERTION);
    ptrdiff_t widest = (ptrdiff_t)middle->before.gaps;
    for (ptrdiff_t diagonal = -widest; diagonal <= widest; diagonal++) {
        ptrdiff_t ahead = pm_wavefront_final_reach(&fronts[0], middle->before.gaps, diagonal),
                  behind = pm_wavefront_final_reach(&fronts[1], middle->after.gaps,
                                                    columns - rows - diagonal);
        ptrdiff_t row = rows - behind < -diagonal ? -diagonal : rows - behind;
        row = row < 0 ? 0 : row;
        if (behind >= 0 && row <= ahead && row <= rows && row + diagonal <= columns) {
            middle->step = step;
            middle->row = (size_t)row;
            middle->column = (size_t)(row + diagonal);
            return true;
        }
    }
    return false;
}

/* `errors` must be the least that align the grid, and not 0. Then a middle error exists. */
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
    struct pm_grid end = pm_grid_after(grid, grid.rows, grid.columns);
    struct pm_grid reversed = {end.pattern, grid.subject, end.origin,
                               grid.rows,   grid.columns, !grid.backwards};
    struct pm_wavefront fronts[2];
    PM_TRY(run_out(&fronts[0], grid, middle->before, tracer->rooms[0]));
    PM_TRY(run_out(&fronts[1], reversed, middle->after, tracer->rooms[1]));

    if (errors.mismatches) { /* the gaps may fall on either side of it */
        for (middle->after.gaps = 0; !place(fronts, PM_STEP_MISMATCH, middle); middle->after.gaps++)
            middle->before.gaps--;
    } else if (!(errors.is_pooled && place(fronts, PM_STEP_MISMATCH, middle)) &&
               !place(fronts, PM_STEP_INSERTION, middle)) {
        (void)place(fronts, PM_STEP_DELETION, middle);
    }
    PM_ASSERT(middle->step != 0);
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
    PM_ASSERT(grid.rows == grid.columns);
    pm_add_steps(tracer->steps, PM_STEP_MATCH, grid.rows);
    return PM_OK;
}

/* Sets `errors` if the grid's best alignment uses exactly the budget's total. Else PM_DONE. */
static pm_status count_errors(const struct tracer *tracer, struct pm_grid grid,
                              struct pm_budget budget, struct errors *errors)
{
    struct pm_wavefront front;
    pm_status status, outcome = PM_DONE;
    pm_wavefront_begin(&front, grid, budget, 0, tracer->rooms[0]);
    while ((status = pm_wavefront_next(&front)) == PM_OK) {
        if (!pm_wavefront_reaches(&front, grid.rows, grid.columns))
            continue;
        if (pm_wavefront_errors(&front) < budget.total)
            return PM_DONE;
        *errors = (struct errors){front.mismatches, front.gaps, front.is_pooled};
        outcome = PM_OK;
    }
    return status == PM_DONE ? outcome : status;
}

static pm_status trace_shape(const struct tracer *tracer, const struct pm_shape *shape,
                             struct pm_subject *subject, struct pm_budget budget)
{
    size_t tail = shape->exact_tail;
    struct pm_grid grid = {shape->at, subject, 0, shape->length - tail, subject->size - tail,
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
    size_t values = pm_wavefront_room(budget, 0);
    PM_TRY(pm_buffer_reserve(steps, shape->length + distance));
    int32_t *room = pm_reallocate(steps->host, NULL, 2 * values, sizeof *room);
    if (!room)
        return PM_NO_MEMORY;
    struct tracer tracer = {{room, room + values}, steps};
    pm_status status = trace_shape(&tracer, shape, subject, budget);
    pm_free(steps->host, room);
    return status;
}
