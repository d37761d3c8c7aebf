/* Builds the plan: turns each target and seed into a filter for the kernels, and groups the filters
 * that run at the same positions, by sorting them on a key. */
#include "engine/bitplane/internal.h"

/* In nanoseconds, from profiles of `make bench BENCH=genome`: writing one bit of a plane,
 * and starting a batch or a seeded group. */
static const double plane_cost = 0.012, batch_cost = 3000;

/* A group's key. A tetramer is added to the third, and pm_end_seed_key to the fourth. */
enum { KEY_OF_WINDOWS, KEY_OF_SEMIGLOBAL, KEY_OF_KMERS, KEY_OF_ENDS = KEY_OF_KMERS + PM_TETRAMERS };

struct listed_filter {
    struct pm_plane_filter filter;
    struct pm_reach reach;
    size_t first_probe;
};

struct planner {
    struct pm_arena *arena;
    struct pm_bitplane_plan *plan;
    uint8_t plane_of[PM_ANY_BASE + 1];  /* by a letter's bases */
    struct pm_buffer filters, by_group; /* listed filters, and entries that index them */
    struct pm_buffer probes, spare;     /* int32_t: the probes of the listed filters */
    struct pm_meter meter;
};

static void list_accepted(const struct pm_letters *alphabet, uint16_t accepted[256])
{
    static const char codes[] = "-ACMGRSVTWYHKDBN"; /* by their bases */
    for (size_t bases = 1; bases <= PM_ANY_BASE; bases++) {
        struct pm_letter_set set = pm_letters_like(alphabet, (uint8_t)codes[bases]);
        for (size_t word = 0; word < PM_COUNT_OF(set.words); word++)
            for (uint64_t members = set.words[word]; members; members &= members - 1)
                accepted[64 * word + pm_lowest_bit(members)] |= (uint16_t)(1 << bases);
    }
}

/* Gives a plane to each base, and to each ambiguity code that some filter may compare. */
static void list_classes(struct planner *planner, const uint8_t *seedings, size_t count, bool wild)
{
    bool is_needed[PM_ANY_BASE + 1] = {false};
    for (size_t t = 0; t < count; t++) {
        const struct pm_target *target = &planner->plan->targets[t];
        struct pm_filter_spec spec = {.kind = seedings[t] == PM_BY_END ? PM_BANDED : PM_SEMIGLOBAL,
                                      .seed = pm_end_seed(target)};
        for (size_t i = 0; i < target->length; i++)
            is_needed[target->bases[i]] |=
                target->bases[i] != PM_ANY_BASE ||
                (target->gaps && (seedings[t] != PM_BY_END || pm_role_at(target, &spec, i)));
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

static struct pm_reach reach_of(const struct pm_target *target, const struct pm_filter_spec *spec)
{
    size_t beyond = spec->kind == PM_BANDED       ? target->gaps
                    : spec->kind == PM_SEMIGLOBAL ? target->errors + PM_COLUMNS_AT_A_TIME
                                                  : 0;
    struct pm_reach reach = {spec->seed.from - spec->from, spec->until - spec->seed.from};
    if (spec->kind != PM_SEMIGLOBAL)
        return (struct pm_reach){reach.before + beyond, reach.after + beyond};
    return target->by_starts ? (struct pm_reach){PM_COLUMNS_AT_A_TIME, reach.after + beyond}
                             : (struct pm_reach){reach.before + beyond, PM_COLUMNS_AT_A_TIME};
}

/* The offset in bytes of a plane, from the column of the seed's first letter. */
static int32_t offset_of(const struct planner *planner, ptrdiff_t column, uint8_t bases)
{
    ptrdiff_t plane = column * (ptrdiff_t)planner->plan->classes.count + planner->plane_of[bases];
    return (int32_t)(plane * (ptrdiff_t)sizeof(pm_plane));
}

/* Lists the strict probes, then the lenient ones. On each side of the seed they run from the far
 * end towards it, which is the order in which the kernels align them. */
static pm_status write_probes(struct planner *planner, const struct pm_target *target,
                              const struct pm_filter_spec *spec, struct pm_plane_probes *probes)
{
    size_t size = (spec->strict + spec->lenient) * sizeof(int32_t);
    PM_TRY(pm_buffer_reserve(&planner->probes, size));
    int32_t *at = (int32_t *)(planner->probes.bytes + planner->probes.size);
    planner->probes.size += size;
    *probes = (struct pm_plane_probes){.decisive = (uint32_t)spec->decisive,
                                       .budget = target->errors,
                                       .band = spec->kind == PM_BANDED ? target->gaps : 0};
    size_t seed_start = spec->seed.from, letters_before = seed_start - spec->from;
    for (size_t i = 0; i < spec->until - spec->from; i++) {
        size_t position =
            i < letters_before ? spec->from + i : spec->until - 1 - (i - letters_before);
        ptrdiff_t column = spec->kind == PM_SEMIGLOBAL ? 0 : (ptrdiff_t)(position - seed_start);
        int32_t offset = offset_of(planner, column, target->bases[position]);
        enum pm_role role = pm_role_at(target, spec, position);
        if (role == PM_STRICT) {
            at[probes->strict++] = offset;
        } else if (role == PM_LENIENT && spec->lenient > 0) {
            at[spec->strict + probes->lenient++] = offset;
            probes->forwards += position < seed_start;
        }
    }
    return pm_meter_spend(&planner->meter, 100 * (spec->until - spec->from + 1));
}

static pm_status write_seed(struct planner *planner, const struct pm_target *target,
                            struct pm_plane_probes *probes)
{
    struct pm_plane_seed seed = pm_end_seed(target);
    int32_t *at = PM_NEW(planner->arena, int32_t, seed.until - seed.from);
    if (!at)
        return PM_NO_MEMORY;
    *probes = (struct pm_plane_probes){.at = at};
    for (size_t i = seed.from; i < seed.until; i++)
        if (target->bases[i] != PM_ANY_BASE)
            at[probes->strict++] = offset_of(planner, (ptrdiff_t)(i - seed.from), target->bases[i]);
    widen(&planner->plan->unseeded_reach, (struct pm_reach){0, seed.until - seed.from});
    planner->plan->setup_cost += batch_cost;
    return PM_OK;
}

/* An endpoint lies `lag` letters after its hit's start, give or take the gaps. */
static void set_offsets(const struct pm_target *target, struct pm_plane_seed seed,
                        struct pm_plane_filter *filter)
{
    int32_t lag = target->by_starts ? 0 : (int32_t)target->length,
            gaps = target->by_starts ? 0 : (int32_t)target->gaps, slack = (int32_t)target->slack;
    filter->to_endpoint = lag - (int32_t)seed.from - slack / 2;
    filter->earliest = lag - gaps - slack - filter->to_endpoint;
    filter->latest = lag + gaps - filter->to_endpoint;
}

static pm_status enter_filter(struct planner *planner, uint64_t key, double setup_cost)
{
    planner->plan->setup_cost += setup_cost;
    return pm_entries_add(&planner->by_group, key,
                          planner->filters.size / sizeof(struct listed_filter) - 1);
}

static pm_status list_filter(struct planner *planner, size_t index, struct pm_plane_seed seed,
                             enum pm_seeding seeding)
{
    struct pm_bitplane_plan *plan = planner->plan;
    const struct pm_target *target = &plan->targets[index];
    struct pm_filter_spec spec = pm_filter_spec_for(target, seed);
    double work = spec.kernel_cost * PM_PLANE_LANES;
    struct listed_filter listed = {{.target = (uint32_t)index, .work = (uint32_t)work},
                                   reach_of(target, &spec),
                                   planner->probes.size / sizeof(int32_t)};
    set_offsets(target, seed, &listed.filter);
    PM_TRY(write_probes(planner, target, &spec, &listed.filter.probes));
    PM_TRY(pm_buffer_append(&planner->filters, &listed, sizeof listed));
    ptrdiff_t earliest = listed.filter.earliest, latest = listed.filter.latest;
    plan->earliest = earliest < plan->earliest ? earliest : plan->earliest;
    plan->latest = latest > plan->latest ? latest : plan->latest;
    plan->most_passes += (size_t)(latest - earliest + 1);
    /* What passes a semiglobal filter of all letters is a hit, and no way of searching saves those.
     */
    bool is_final = spec.kind == PM_SEMIGLOBAL && spec.until - spec.from == target->length;
    plan->cost += seed.rate * (is_final ? spec.kernel_cost : spec.cost) *
                  (seeding == PM_BY_PIECES ? PM_CROWDING : 1);
    widen(seeding == PM_UNSEEDED ? &plan->unseeded_reach : &plan->seeded_reach, listed.reach);

    if (spec.kind == PM_SEMIGLOBAL) {
        plan->most_rows = pm_max(plan->most_rows, spec.lenient);
        return enter_filter(planner, KEY_OF_SEMIGLOBAL,
                            work * (double)(spec.lenient + target->errors));
    }
    if (seeding == PM_UNSEEDED)
        return enter_filter(planner, KEY_OF_WINDOWS, 4 * work);
    if (seeding == PM_BY_END)
        return enter_filter(planner, KEY_OF_ENDS + pm_end_seed_key(target, seed), work);
    uint8_t kmers[PM_TETRAMERS];
    for (size_t count = pm_tetramers_of(target, seed, kmers); count-- > 0;)
        PM_TRY(enter_filter(planner, KEY_OF_KMERS + (uint64_t)kmers[count], work));
    return PM_OK;
}

static pm_status list_filters(struct planner *planner, size_t index, enum pm_seeding seeding)
{
    struct pm_target *target = &planner->plan->targets[index];
    struct pm_plane_seed seeds[PM_MOST_PIECES];
    size_t count = 1;
    if (seeding == PM_BY_PIECES)
        count = pm_seeds_of_pieces(target, seeds);
    else
        seeds[0] = seeding == PM_BY_END ? pm_end_seed(target) : pm_empty_seed(target);
    planner->plan->span = pm_max(planner->plan->span, target->length + target->gaps);
    planner->plan->has_gaps |= target->gaps > 0;
    target->slack = seeding == PM_BY_PIECES ? 2 * target->gaps : 0;
    for (size_t i = 0; i < count; i++)
        PM_TRY(list_filter(planner, index, seeds[i], seeding));
    return PM_OK;
}

/* Sets up the group for a key. `target` is that of the group's first filter. */
static pm_status open_group(struct planner *planner, uint64_t key, const struct pm_target *target,
                            struct pm_filter_group **group)
{
    struct pm_bitplane_plan *plan = planner->plan;
    if (key >= KEY_OF_ENDS)
        return write_seed(planner, target, &(*group = &plan->ends[plan->end_count++])->seed);
    if (key < KEY_OF_KMERS) {
        *group = key == KEY_OF_WINDOWS ? &plan->windows : &plan->semiglobal;
        return PM_OK;
    }
    if (!plan->kmers &&
        !(plan->kmers = PM_NEW(planner->arena, struct pm_filter_group, PM_TETRAMERS)))
        return PM_NO_MEMORY;
    *group = &plan->kmers[key - KEY_OF_KMERS];
    plan->setup_cost += batch_cost / 3;
    return PM_OK;
}

static const struct listed_filter *listed_at(const struct planner *planner, size_t index)
{
    return (const struct listed_filter *)planner->filters.bytes + index;
}

static size_t probes_of(const struct listed_filter *listed)
{
    return (size_t)listed->filter.probes.strict + listed->filter.probes.lenient;
}

/* A group's filters lie side by side, as do their probes, since large sets outgrow the cache. */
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
    struct pm_plane_filter *filters = PM_NEW(planner->arena, struct pm_plane_filter, count);
    planner->plan->ends = PM_NEW(planner->arena, struct pm_filter_group, ends);
    if (!at || !filters || !planner->plan->ends)
        return PM_NO_MEMORY;
    struct pm_filter_group *group = NULL;
    for (size_t i = 0; i < count; i++) {
        const struct listed_filter *listed = listed_at(planner, entries[i].value);
        if (i == 0 || entries[i].key != entries[i - 1].key) {
            PM_TRY(open_group(planner, entries[i].key,
                              &planner->plan->targets[listed->filter.target], &group));
            group->filters = &filters[i];
        }
        filters[i] = listed->filter;
        filters[i].probes.at =
            memcpy(at, (const int32_t *)planner->probes.bytes + listed->first_probe,
                   probes_of(listed) * sizeof *at);
        at += probes_of(listed);
        group->count++;
        widen(&group->reach, listed->reach);
    }
    return PM_OK;
}

static pm_status make_plan(struct planner *planner, struct pm_arena *scratch,
                           const struct pm_bitplane_recipe *recipe)
{
    struct pm_bitplane_plan *plan = planner->plan;
    struct pm_letters alphabet = pm_letters_for(recipe->options);
    size_t count = recipe->count;
    PM_ASSERT(count <= 1 << PM_KEY_OF_LENGTH && recipe->largest_batch <= PM_LARGEST_BATCH);
    plan->targets = PM_NEW(planner->arena, struct pm_target, count);
    uint8_t *seedings = PM_NEW(scratch, uint8_t, count);
    if (!plan->targets || !seedings)
        return PM_NO_MEMORY;
    PM_TRY(recipe->read(recipe->owner, planner->arena, plan->targets));
    PM_TRY(pm_choose_seeding(scratch, plan->targets, count, alphabet.wild, recipe->gather_cost,
                             seedings, &plan->cost));
    list_accepted(&alphabet, plan->accepted);
    list_classes(planner, seedings, count, alphabet.wild);
    for (size_t i = 0; i < count; i++)
        PM_TRY(list_filters(planner, i, seedings[i]));
    PM_TRY(form_groups(planner));
    size_t columns = plan->unseeded_reach.before + plan->unseeded_reach.after;
    double letter_cost = plane_cost * (double)plan->classes.count;
    plan->cost += letter_cost;
    plan->setup_cost += batch_cost + letter_cost * PM_PLANE_LANES * (double)columns;
    return PM_OK;
}

pm_status pm_bitplane_plan(struct pm_arena *arena, const struct pm_bitplane_recipe *recipe,
                           struct pm_bitplane_plan *plan)
{
    struct pm_arena scratch = {.host = arena->host};
    struct planner planner = {.arena = arena, .plan = plan, .meter = {.host = arena->host}};
    planner.filters.host = planner.by_group.host = arena->host;
    planner.probes.host = planner.spare.host = arena->host;
    plan->earliest = PTRDIFF_MAX;
    pm_status status = make_plan(&planner, &scratch, recipe);
    pm_buffer_free(&planner.filters);
    pm_buffer_free(&planner.by_group);
    pm_buffer_free(&planner.probes);
    pm_buffer_free(&planner.spare);
    pm_arena_free(&scratch);
    return status;
}

/* A seed of fewer than four letters has a copy of its filter under several tetramers. */
size_t pm_target_bytes(size_t length, struct pm_budget budget)
{
    size_t pieces = budget.total + 1, letters = pm_min(length / pieces, PM_TETRAMER_LETTERS);
    size_t filters =
        letters < 2 || pieces > PM_MOST_PIECES ? 1 : pieces << 2 * (PM_TETRAMER_LETTERS - letters);
    size_t filter = 200 + 2 * length + filters * (120 + 8 * pm_min(length, 24 + 3 * budget.total));
    return filter + (budget.gaps ? 2000 + 190 * length : 0);
}
