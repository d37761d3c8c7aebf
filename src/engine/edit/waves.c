/* Waves come by mismatches, and within those by gaps. So a wave follows from the one before it, and
 * from the one with a mismatch less, whose place it takes. */
#include "engine/edit/edit.h"

/* Two such values stand on either side of a wave, for the next and wider one to read. */
enum { UNREACHED = INT32_MIN / 2, BORDER = 2 };

static size_t width_of(struct pm_budget budget, size_t last_start)
{
    return last_start + 1 + 2 * (budget.gaps + BORDER);
}

size_t pm_waves_room(struct pm_budget budget, size_t last_start)
{
    return (pm_is_pooled(budget) ? 1 : budget.gaps + 1) * width_of(budget, last_start);
}

static int32_t *wave_with(const struct pm_waves *waves, size_t gaps)
{
    size_t earlier = waves->is_pooled ? 0 : gaps * width_of(waves->budget, waves->last_start);
    return waves->room + earlier + waves->budget.gaps + BORDER;
}

static ptrdiff_t lowest_diagonal(const struct pm_waves *waves, size_t gaps)
{
    return -(ptrdiff_t)pm_min(gaps, waves->grid.rows);
}

static ptrdiff_t highest_diagonal(const struct pm_waves *waves, size_t gaps)
{
    return (ptrdiff_t)pm_min(waves->last_start + gaps, waves->grid.columns);
}

static bool take_next_budget(struct pm_waves *waves)
{
    const struct pm_budget *budget = &waves->budget;
    if (waves->gaps < budget->gaps && pm_wave_errors(waves) < budget->total) {
        waves->gaps++;
        return true;
    }
    if (waves->is_pooled || waves->mismatches >= pm_min(budget->mismatches, budget->total))
        return false;
    waves->mismatches++;
    waves->gaps = 0;
    return true;
}

static int32_t larger(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

/* Computes the present wave, maybe over the one `before` it, which has a gap less or is NULL.
 * Returns whether it gets to an end. */
static bool spread(struct pm_waves *waves, const int32_t *before)
{
    const struct pm_grid grid = waves->grid;
    int32_t *reach = waves->reach, left = UNREACHED;
    size_t work = 0;
    bool has_arrived = false;
    for (ptrdiff_t diagonal = waves->low; diagonal <= waves->high; diagonal++) {
        int32_t from = waves->mismatches ? reach[diagonal] + 1 : 0;
        if (before) {
            int32_t same = before[diagonal];
            from = larger(larger(from, same + waves->is_pooled),
                          larger(left, before[diagonal + 1] + 1));
            left = same;
        }
        size_t end = pm_min(grid.rows, grid.columns - (size_t)diagonal);
        size_t row = pm_min((size_t)from, end);
        size_t matches = pm_matches_from(&grid, row, row + (size_t)diagonal, end - row);
        reach[diagonal] = (int32_t)(row + matches);
        has_arrived |= row + matches == end;
        work += 4 + matches;
    }
    for (ptrdiff_t beyond = 1; beyond <= BORDER; beyond++)
        reach[waves->low - beyond] = reach[waves->high + beyond] = UNREACHED;
    grid.subject->meter.unchecked_work += work;
    return has_arrived;
}

pm_status pm_waves_next(struct pm_waves *waves)
{
    bool has_arrived = false;
    while (!has_arrived) {
        const int32_t *before = waves->reach;
        if (before && !take_next_budget(waves))
            return PM_DONE;
        waves->reach = wave_with(waves, waves->gaps);
        waves->low = lowest_diagonal(waves, waves->gaps);
        waves->high = highest_diagonal(waves, waves->gaps);
        has_arrived = spread(waves, waves->gaps ? before : NULL);
        PM_TRY(pm_meter_spend(&waves->grid.subject->meter, 0));
    }
    return PM_OK;
}

ptrdiff_t pm_waves_final_reach(const struct pm_waves *waves, size_t gaps, ptrdiff_t diagonal)
{
    return diagonal < lowest_diagonal(waves, gaps) || diagonal > highest_diagonal(waves, gaps)
               ? -1
               : wave_with(waves, gaps)[diagonal];
}
