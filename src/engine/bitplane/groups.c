/* Tests are listed under the key of their group, and sorted. */
#include "base/entries.h"
#include "engine/bitplane/internal.h"

/* In nanoseconds, rounded from profiles of `make bench BENCH=genome`: a letter's bit in a plane,
 * and beginning a batch or a group's sites. */
static const double plane_cost = 0.012, batch_cost = 3000;

/* A group's key is one of these, or a bucket after them, or an end's own after those. */
enum {
    KEY_OF_WINDOWS,
    KEY_OF_STRETCHES,
    KEY_OF_BUCKETS,
    KEY_OF_ENDS = KEY_OF_BUCKETS + PM_BUCKETS
};

struct listed_test {
    struct pm_test test;
    struct pm_reach reach;
    size_t first_probe;
};

struct planner {
    struct pm_arena *arena;
    struct pm_target *targets;
    struct pm_bitplane_plan *plan;
    uint8_t plane_of[PM_ANY_BASE + 1]; /* by a letter's bases */
    struct pm_buffer tests, by_group;  /* listed tests, and entries that index them */
    struct pm_buffer probes, spare;    /* int32_t: those of the listed tests */
    struct pm_meter meter;
};

static void list_classes(struct planner *planner, const uint8_t *routes, size_t count, bool wild)
{
    bool is_needed[PM_ANY_BASE + 1] = {false};
    for (size_t t = 0; t < count; t++) {
        const struct pm_target *target = &planner->targets[t];
        struct pm_trial trial = {.kind = routes[t] == PM_BY_END ? PM_BY_BAND : PM_BY_STRETCHES,
                                 .gate = pm_end_gate(target)};
        for (size_t i = 0; i < target->length; i++)
            is_needed[target->bases[i]] |=
                target->bases[i] != PM_ANY_BASE ||
                (target->gaps && (routes[t] != PM_BY_END || pm_role_at(target, &trial, i)));
    }
    struct pm_classes *classes = &planner->plan->classes;
    *classes = (struct pm_classes){.count = PM_BASE_COUNT, .wild = wild};
    for (unsigned bases = 1; bases <= PM_ANY_BASE; bases++) {
        if (!pm_is_definite(bases) && !is_needed[bases])
            continue;
        size_t plane = pm_is_definite(bases) ? pm_lowest_bit(bases) : classes->count++;
        planner->plane_of[bases] = (uint8_t)plane;
        classes->bases[plane] = (uint8_t)bases;
    }
}

static void widen(struct pm_reach *reach, struct pm_reach other)
{
    *reach =
        (struct pm_reach){pm_max(reach->before, other.before), pm_max(reach->after, other.after)};
}

static struct pm_reach reach_of(const struct pm_target *target, const struct pm_trial *trial)
{
    size_t beyond = trial->kind == PM_BY_BAND        ? target->gaps
                    : trial->kind == PM_BY_STRETCHES ? target->errors + PM_COLUMNS_AT_A_TIME
                                                     : 0;
    struct pm_reach reach = {trial->gate.from - trial->from, trial->until - trial->gate.from};
    if (trial->kind != PM_BY_STRETCHES)
        return (struct pm_reach){reach.before + beyond, reach.after + beyond};
    return target->by_starts ? (struct pm_reach){PM_COLUMNS_AT_A_TIME, reach.after + beyond}
                             : (struct pm_reach){reach.before + beyond, PM_COLUMNS_AT_A_TIME};
}

static int32_t place_of(const struct planner *planner, ptrdiff_t column, uint8_t bases)
{
    ptrdiff_t plane = column * (ptrdiff_t)planner->plan->classes.count + planner->plane_of[bases];
    return (int32_t)(plane * (ptrdiff_t)sizeof(pm_plane));
}

/* The letters on either side go from the far end towards the gate. */
static pm_status write_probes(struct planner *planner, const struct pm_target *target,
                              const struct pm_trial *trial, struct pm_plane_probes *probes)
{
    size_t size = (trial->strict + trial->lenient) * sizeof(int32_t);
    PM_TRY(pm_buffer_reserve(&planner->probes, size));
    int32_t *at = (int32_t *)(planner->probes.bytes + planner->probes.size);
    planner->probes.size += size;
    *probes = (struct pm_plane_probes){.decisive = (uint32_t)trial->decisive,
                                       .budget = target->errors,
                                       .band = trial->kind == PM_BY_BAND ? target->gaps : 0};
    size_t site = trial->gate.from, letters_before = site - trial->from;
    for (size_t i = 0; i < trial->until - trial->from; i++) {
        size_t position =
            i < letters_before ? trial->from + i : trial->until - 1 - (i - letters_before);
        ptrdiff_t column = trial->kind == PM_BY_STRETCHES ? 0 : (ptrdiff_t)(position - site);
        int32_t place = place_of(planner, column, target->bases[position]);
        enum pm_role role = pm_role_at(target, trial, position);
        if (role == PM_STRICT) {
            at[probes->strict++] = place;
        } else if (role == PM_LENIENT && trial->lenient > 0) {
            at[trial->strict + probes->lenient++] = place;
            probes->forwards += position < site;
        }
    }
    return pm_meter_spend(&planner->meter, 100 * (trial->until - trial->from + 1));
}

static pm_status write_gate(struct planner *planner, const struct pm_target *target,
                            struct pm_plane_probes *probes)
{
    struct pm_gate gate = pm_end_gate(target);
    int32_t *at = PM_NEW(planner->arena, int32_t, gate.until - gate.from);
    if (!at)
        return PM_NO_MEMORY;
    *probes = (struct pm_plane_probes){.at = at};
    for (size_t i = gate.from; i < gate.until; i++)
        if (target->bases[i] != PM_ANY_BASE)
            at[probes->strict++] = place_of(planner, (ptrdiff_t)(i - gate.from), target->bases[i]);
    widen(&planner->plan->open_reach, (struct pm_reach){0, gate.until - gate.from});
    planner->plan->setup_cost += batch_cost;
    return PM_OK;
}

/* A pivot lies this far from its hit's start, give or take the gaps. */
static void place_test(const struct pm_target *target, struct pm_gate gate, struct pm_test *test)
{
    int32_t lag = target->by_starts ? 0 : (int32_t)target->length,
            gaps = target->by_starts ? 0 : (int32_t)target->gaps, slack = (int32_t)target->slack;
    test->to_pivot = lag - (int32_t)gate.from - slack / 2;
    test->earliest = lag - gaps - slack - test->to_pivot;
    test->latest = lag + gaps - test->to_pivot;
}

static pm_status enter_test(struct planner *planner, uint64_t key, double setup_cost)
{
    planner->plan->setup_cost += setup_cost;
    return pm_entries_add(&planner->by_group, key,
                          planner->tests.size / sizeof(struct listed_test) - 1);
}

static pm_status list_test(struct planner *planner, size_t index, struct pm_gate gate,
                           enum pm_route route)
{
    struct pm_bitplane_plan *plan = planner->plan;
    const struct pm_target *target = &planner->targets[index];
    struct pm_trial trial = pm_trial_for(target, gate);
    double work = trial.kernel_cost * PM_PLANE_LANES;
    struct listed_test listed = {{.target = (uint32_t)index, .work = (uint32_t)work},
                                 reach_of(target, &trial),
                                 planner->probes.size / sizeof(int32_t)};
    place_test(target, gate, &listed.test);
    PM_TRY(write_probes(planner, target, &trial, &listed.test.probes));
    PM_TRY(pm_buffer_append(&planner->tests, &listed, sizeof listed));
    plan->earliest = listed.test.earliest < plan->earliest ? listed.test.earliest : plan->earliest;
    plan->latest = listed.test.latest > plan->latest ? listed.test.latest : plan->latest;
    plan->most_passes += (size_t)(listed.test.latest - listed.test.earliest + 1);
    plan->cost += gate.rate * trial.cost * (route == PM_BY_PIECES ? PM_CROWDING : 1);
    widen(route == PM_EVERYWHERE ? &plan->open_reach : &plan->gated_reach, listed.reach);

    if (trial.kind == PM_BY_STRETCHES) {
        plan->most_rows = pm_max(plan->most_rows, trial.lenient);
        return enter_test(planner, KEY_OF_STRETCHES,
                          work * (double)(trial.lenient + target->errors));
    }
    if (route == PM_EVERYWHERE)
        return enter_test(planner, KEY_OF_WINDOWS, 4 * work);
    if (route == PM_BY_END)
        return enter_test(planner, KEY_OF_ENDS + pm_gate_key(target, gate), work);
    uint8_t buckets[PM_BUCKETS];
    for (size_t count = pm_buckets_of(target, gate, buckets); count-- > 0;)
        PM_TRY(enter_test(planner, KEY_OF_BUCKETS + (uint64_t)buckets[count], work));
    return PM_OK;
}

static pm_status list_tests(struct planner *planner, size_t index, enum pm_route route)
{
    struct pm_target *target = &planner->targets[index];
    struct pm_gate gates[PM_MOST_PIECES];
    size_t count = 1;
    if (route == PM_BY_PIECES)
        count = pm_piece_gates(target, gates);
    else
        gates[0] = route == PM_BY_END ? pm_end_gate(target) : pm_open_gate(target);
    target->slack = route == PM_BY_PIECES ? 2 * target->gaps : 0;
    for (size_t i = 0; i < count; i++)
        PM_TRY(list_test(planner, index, gates[i], route));
    return PM_OK;
}

/* Gives the empty group of a key, whose first test is one of this target. */
static pm_status open_group(struct planner *planner, uint64_t key, const struct pm_target *target,
                            struct pm_group **group)
{
    struct pm_bitplane_plan *plan = planner->plan;
    if (key >= KEY_OF_ENDS)
        return write_gate(planner, target, &(*group = &plan->ends[plan->end_count++])->gate);
    if (key < KEY_OF_BUCKETS) {
        *group = key == KEY_OF_WINDOWS ? &plan->windows : &plan->stretches;
        return PM_OK;
    }
    if (!plan->buckets && !(plan->buckets = PM_NEW(planner->arena, struct pm_group, PM_BUCKETS)))
        return PM_NO_MEMORY;
    *group = &plan->buckets[key - KEY_OF_BUCKETS];
    plan->setup_cost += batch_cost / 3;
    return PM_OK;
}

static const struct listed_test *listed_at(const struct planner *planner, size_t index)
{
    return (const struct listed_test *)planner->tests.bytes + index;
}

static size_t probes_of(const struct listed_test *listed)
{
    return (size_t)listed->test.probes.strict + listed->test.probes.lenient;
}

/* A group's tests lie side by side and so do their probes, as many sets outgrow the cache. */
static pm_status form_groups(struct planner *planner)
{
    PM_TRY(pm_entries_sort(&planner->by_group, &planner->spare));
    size_t count, ends = 0, probes = 0;
    const struct pm_entry *entries = pm_entries_of(&planner->by_group, &count);
    for (size_t i = 0; i < count; i++) {
        ends += entries[i].key >= KEY_OF_ENDS && (i == 0 || entries[i].key != entries[i - 1].key);
        probes += probes_of(listed_at(planner, entries[i].value));
    }
    int32_t *at = PM_NEW(planner->arena, int32_t, probes);
    struct pm_test *tests = PM_NEW(planner->arena, struct pm_test, count);
    planner->plan->ends = PM_NEW(planner->arena, struct pm_group, ends);
    if (!at || !tests || !planner->plan->ends)
        return PM_NO_MEMORY;
    struct pm_group *group = NULL;
    for (size_t i = 0; i < count; i++) {
        const struct listed_test *listed = listed_at(planner, entries[i].value);
        if (i == 0 || entries[i].key != entries[i - 1].key) {
            PM_TRY(open_group(planner, entries[i].key, &planner->targets[listed->test.target],
                              &group));
            group->tests = &tests[i];
        }
        tests[i] = listed->test;
        tests[i].probes.at =
            memcpy(at, (const int32_t *)planner->probes.bytes + listed->first_probe,
                   probes_of(listed) * sizeof *at);
        at += probes_of(listed);
        group->count++;
        widen(&group->reach, listed->reach);
    }
    return PM_OK;
}

static pm_status make_plan(struct planner *planner, struct pm_arena *scratch, size_t count,
                           bool wild, double site_cost)
{
    struct pm_bitplane_plan *plan = planner->plan;
    uint8_t *routes = PM_NEW(scratch, uint8_t, count);
    if (!routes)
        return PM_NO_MEMORY;
    PM_TRY(
        pm_choose_routes(scratch, planner->targets, count, wild, site_cost, routes, &plan->cost));
    list_classes(planner, routes, count, wild);
    for (size_t i = 0; i < count; i++)
        PM_TRY(list_tests(planner, i, routes[i]));
    PM_TRY(form_groups(planner));
    size_t columns = plan->open_reach.before + plan->open_reach.after;
    double letter_cost = plane_cost * (double)plan->classes.count;
    plan->cost += letter_cost;
    plan->setup_cost += batch_cost + letter_cost * PM_PLANE_LANES * (double)columns;
    return PM_OK;
}

pm_status pm_bitplane_plan(struct pm_arena *arena, struct pm_target *targets, size_t count,
                           bool wild, double site_cost, struct pm_bitplane_plan *plan)
{
    struct pm_arena scratch = {.host = arena->host};
    struct pm_buffer empty = {.host = arena->host};
    struct planner planner = {.arena = arena,
                              .targets = targets,
                              .plan = plan,
                              .tests = empty,
                              .by_group = empty,
                              .probes = empty,
                              .spare = empty,
                              .meter = {.host = arena->host}};
    *plan = (struct pm_bitplane_plan){.earliest = PTRDIFF_MAX};
    pm_status status = make_plan(&planner, &scratch, count, wild, site_cost);
    pm_buffer_free(&planner.tests);
    pm_buffer_free(&planner.by_group);
    pm_buffer_free(&planner.probes);
    pm_buffer_free(&planner.spare);
    pm_arena_free(&scratch);
    return status;
}

/* A piece of fewer than four letters has its test in several buckets. */
size_t pm_target_bytes(size_t length, struct pm_budget budget)
{
    size_t pieces = budget.total + 1, letters = pm_min(length / pieces, PM_BUCKET_LETTERS);
    size_t tests =
        letters < 2 || pieces > PM_MOST_PIECES ? 1 : pieces << 2 * (PM_BUCKET_LETTERS - letters);
    size_t filter = 200 + 2 * length + tests * (120 + 8 * pm_min(length, 24 + 3 * budget.total));
    return filter + (budget.gaps ? 2000 + 190 * length : 0);
}
