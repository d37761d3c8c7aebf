/* Runs a set's lanes over a text, a part at a time. */
#include "search/set_lanes.h"

enum {
    PART = 1024, /* letters */
    MARGIN = PM_MOST_ROWS + PM_MOST_LANE_ERRORS,
};

struct pass {
    const struct pm_lanes *lanes;
    struct pm_subject *subject;
    size_t from, until; /* of all that is searched */
    size_t first, size; /* of the present part */
    const struct pm_lane_group *group;
    pm_seed_visitor *visit;
    void *context;
};

static pm_status report(void *context, size_t step, size_t word, uint64_t passed)
{
    const struct pass *pass = context;
    for (; passed; passed &= passed - 1) {
        struct pm_lane lane = pass->group->lanes[64 * word + pm_lowest_bit(passed)];
        PM_TRY(pass->visit(pass->context, lane.variant, pass->first + step + 1, lane.until));
        PM_TRY(pm_meter_spend(&pass->subject->meter, 16));
    }
    return PM_OK;
}

/* Spells the present part as the kernels want it, with the margins that they read. */
static void spell(const struct pass *pass, uint16_t *restrict letters)
{
    enum { AT_A_TIME = 16 }; /* which compilers make vectors of */
    const uint8_t *restrict text = pass->subject->bytes + pass->first;
    uint16_t size = (uint16_t)(pass->lanes->planes_per_letter * sizeof(pm_plane) / PM_LETTER_UNIT);
    ptrdiff_t at = -(ptrdiff_t)pass->lanes->lead, end = (ptrdiff_t)pass->size;
    for (; at < 0 && pass->first == pass->from; at++)
        letters[at] = (uint16_t)(PM_OUTSIDE * size);
    for (; at + AT_A_TIME <= end; at += AT_A_TIME)
        for (ptrdiff_t i = 0; i < AT_A_TIME; i++)
            letters[at + i] = (uint16_t)(text[at + i] % 32 * size);
    for (; at < end + PM_COLUMNS_AT_A_TIME; at++)
        letters[at] = (uint16_t)((at < end ? text[at] % 32 : PM_OUTSIDE) * size);
}

/* Lists the letters of the present part at which the group's gates are open. */
static size_t list_steps(const struct pass *pass, uint16_t *steps)
{
    const struct pm_gate *gates = pass->group->gates;
    size_t gate_count = 0, first = 0, end = pass->size, count = 0;
    for (; gate_count < PM_MOST_GATES && gates[gate_count].letters != UINT32_MAX; gate_count++) {
        ptrdiff_t offset = gates[gate_count].offset;
        if (offset < 0)
            first = pm_max(first, pm_sub_sat((size_t)-offset, pass->first - pass->from));
        else
            end = pm_min(end, pm_sub_sat(pass->until - pass->first, (size_t)offset));
    }
    const uint8_t *text = pass->subject->bytes + pass->first;
    struct pm_gate gate = gates[0];
    for (size_t step = first; step < end; step++) {
        steps[count] = (uint16_t)step;
        count += gate.letters >> text[(ptrdiff_t)step + gate.offset] % 32 & 1;
    }
    for (size_t number = 1; number < gate_count; number++) {
        size_t kept = 0;
        gate = gates[number];
        for (size_t i = 0; i < count; i++) {
            uint16_t step = steps[kept] = steps[i];
            kept += gate.letters >> text[step + gate.offset] % 32 & 1;
        }
        count = kept;
    }
    return count;
}

static pm_status search_part(struct pass *pass)
{
    const struct pm_lanes *lanes = pass->lanes;
    const struct pm_lane_kernels *kernels = &pass->subject->meter.host->kernels->lanes;
    uint16_t letters[MARGIN + PART + PM_COLUMNS_AT_A_TIME];
    uint16_t steps[PART];
    struct pm_lane_text text = {letters + MARGIN, pass->size, report, pass};
    spell(pass, letters + MARGIN);
    for (size_t i = 0, count = 0; i < lanes->group_count; i++) {
        const struct pm_lane_group *group = pass->group = &lanes->groups[i];
        bool has_gates = group->gates[0].letters != UINT32_MAX;
        if (i == 0 || memcmp(group->gates, group[-1].gates, sizeof group->gates) != 0)
            count = has_gates ? list_steps(pass, steps) : pass->size;
        if (pass->subject->size < group->shortest_hit)
            continue;
        PM_TRY(
            lanes->has_gaps
                ? kernels->align(&group->table, &text, pass->first > pass->from ? lanes->lead : 0)
                : kernels->compare(&group->table, &text, has_gates ? steps : NULL, count));
        PM_TRY(pm_meter_spend(&pass->subject->meter, (count + 1) * group->table.rows));
    }
    return PM_OK;
}

pm_status pm_lanes_find(const struct pm_lanes *lanes, struct pm_subject *subject, size_t from,
                        size_t until, pm_seed_visitor *visit, void *context)
{
    PM_ASSERT(lanes->lead <= MARGIN && until <= subject->size);
    struct pass pass = {lanes, subject, from, until, from, .visit = visit, .context = context};
    for (; pass.first < until; pass.first += pass.size) {
        pass.size = pm_min(until - pass.first, PART);
        PM_TRY(search_part(&pass));
    }
    return PM_OK;
}
