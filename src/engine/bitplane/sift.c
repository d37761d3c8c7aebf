/* One tile covers the batch. The tests without a gate are run on it, and so are the gates of exact
 * ends. Their sites, and those of each bucket, fill tiles of their own. Either way, all tests read
 * some columns while those are in the first-level cache, before any reads the next.
 *
 * Here places count from the start of the batch's bases, and PM_DONE means that a list is full. */
#include "engine/bitplane/internal.h"

enum {
    STEPS_AT_A_TIME = 64,
    TILES_OF_SITES = 3, /* at a time, for an end */
    SITES_AT_A_TIME = TILES_OF_SITES * PM_PLANE_LANES,
    BUCKET_ROOM = PM_PLANE_LANES + 16, /* the surplus keeps buckets from sharing cache sets */
    CACHE_LINE = 64,
};

struct sifter {
    struct pm_batch *batch;
    const struct pm_bitplane_plan *plan;
    const struct pm_plane_kernels *kernels;
    struct pm_meter *meter;
    size_t first, end; /* the places that may be sites; the first is a multiple of 8 */
    size_t spacing;    /* of the lanes, and so the steps in each */
    pm_plane *tile, *site_tiles, *room;
    struct pm_passed *passed, *at_gate;
    uint32_t *sites;
};

/* ---- Memory ---- */

static size_t columns_of(struct pm_reach reach)
{
    return reach.before + reach.after;
}

static size_t spacing_for(size_t places)
{
    return pm_round_up(places, (size_t)8 * PM_PLANE_LANES) / PM_PLANE_LANES;
}

static void *take(uintptr_t *next, size_t count, size_t size)
{
    uintptr_t part = *next;
    *next += count * size;
    return (void *)part;
}

/* Divides the memory from `start` on, and gives where it ends. */
static uintptr_t lay_out(struct sifter *sifter, size_t starts, uintptr_t start)
{
    const struct pm_bitplane_plan *plan = sifter->plan;
    size_t places = starts + (size_t)(plan->latest - plan->earliest) + 8;
    size_t spacing = pm_judges_every_place(plan) ? spacing_for(places) : 0;
    size_t column = plan->classes.count * sizeof(pm_plane);
    size_t passed = pm_max(spacing, TILES_OF_SITES) * PM_PLANE_WORDS;
    start += -start % CACHE_LINE;
    sifter->tile = take(&start, 8 + spacing + columns_of(plan->open_reach), column);
    sifter->site_tiles = take(&start, TILES_OF_SITES * columns_of(plan->gated_reach), column);
    sifter->room = take(&start, pm_max(PM_CUTTING_ROOM, 2 * plan->most_rows), sizeof(pm_plane));
    sifter->passed = take(&start, passed, sizeof *sifter->passed);
    sifter->at_gate = take(&start, plan->end_count ? passed : 0, sizeof *sifter->at_gate);
    sifter->sites = take(&start, plan->buckets ? PM_BUCKETS * BUCKET_ROOM : SITES_AT_A_TIME + 64,
                         sizeof *sifter->sites);
    return start;
}

size_t pm_bench_size(const struct pm_bitplane_plan *plan, size_t starts)
{
    return CACHE_LINE + (size_t)lay_out(&(struct sifter){.plan = plan}, starts, 0);
}

/* ---- What passes ---- */

static size_t entries_in(const struct pm_batch *batch)
{
    return (batch->hits.size + batch->candidates.size) / sizeof(struct pm_entry);
}

static pm_status note_site(struct pm_batch *batch, const struct pm_test *test, size_t place)
{
    ptrdiff_t site = batch->origin + (ptrdiff_t)place;
    if (site < (ptrdiff_t)batch->from + test->earliest ||
        site >= (ptrdiff_t)batch->until + test->latest)
        return PM_OK;
    if (entries_in(batch) == batch->goal->most_entries)
        return PM_DONE;
    ptrdiff_t pivot = site + test->to_pivot < 0 ? 0 : site + test->to_pivot;
    if (!batch->goal->targets[test->target].gaps)
        return pm_verify_window(batch, test->target, (size_t)pivot);
    return pm_entries_add(&batch->candidates,
                          (uint64_t)test->target << PM_KEY_OF_TARGET |
                              (uint64_t)(pivot - batch->origin),
                          (size_t)pivot);
}

/* Where the lanes of some steps lie: at listed sites, or else in the batch's tile. */
struct places {
    const uint32_t *sites;
    size_t site_count, first_step;
};

static pm_status note_passed(struct sifter *sifter, const struct pm_test *test, size_t count,
                             struct places places)
{
    size_t noted = 0;
    for (const struct pm_passed *passed = sifter->passed; count > 0; count--, passed++) {
        for (uint64_t lanes = passed->lanes; lanes; lanes &= lanes - 1, noted++) {
            size_t lane = pm_lane_of(passed->word, pm_lowest_bit(lanes));
            size_t site = (size_t)passed->step * PM_PLANE_LANES + lane;
            if (places.sites && site >= places.site_count)
                break;
            PM_TRY(note_site(sifter->batch, test,
                             places.sites ? places.sites[site]
                                          : sifter->first + lane * sifter->spacing +
                                                places.first_step + passed->step));
        }
    }
    return pm_meter_spend(sifter->meter,
                          noted * (32 + sifter->batch->goal->targets[test->target].length / 16));
}

static pm_status run_tests(struct sifter *sifter, const struct pm_group *group,
                           struct pm_steps steps, struct places places)
{
    for (const struct pm_test *test = group->tests; test < group->tests + group->count; test++) {
        size_t count = sifter->kernels->judge_windows(&test->probes, &steps, sifter->passed);
        if (count > 0)
            PM_TRY(note_passed(sifter, test, count, places));
        PM_TRY(pm_meter_spend(sifter->meter, test->work * steps.count));
    }
    return PM_OK;
}

/* ---- At sites ---- */

/* The list has room up to a whole tile. */
static pm_status judge_sites(struct sifter *sifter, const struct pm_group *group, uint32_t *sites,
                             size_t count)
{
    const struct pm_classes *classes = &sifter->plan->classes;
    size_t columns = columns_of(group->reach), filled = pm_round_up(count, PM_PLANE_LANES);
    struct pm_steps steps = {sifter->site_tiles + group->reach.before * classes->count,
                             filled / PM_PLANE_LANES, columns * classes->count, classes->count};
    for (size_t i = count; i < filled; i++)
        sites[i] = sites[0];
    for (size_t i = 0; i < steps.count; i++)
        pm_tile_cut(
            &sifter->batch->bases, classes,
            (struct pm_tile_lanes){-group->reach.before, .sites = sites + i * PM_PLANE_LANES},
            columns, sifter->room, sifter->site_tiles + i * steps.stride);
    PM_TRY(run_tests(sifter, group, steps, (struct places){sites, count, 0}));
    return pm_meter_spend(sifter->meter, filled * (2 + columns / 8));
}

/* A bucket without tests takes every site in its first place. */
static pm_status judge_buckets(struct sifter *sifter)
{
    enum { PER_WORD = 24 };
    const struct pm_group *groups = sifter->plan->buckets;
    const uint8_t *codes = sifter->batch->bases.codes;
    uint32_t *sites = sifter->sites;
    uint16_t counts[PM_BUCKETS] = {0};
    uint8_t is_used[PM_BUCKETS];
    for (size_t bucket = 0; bucket < PM_BUCKETS; bucket++)
        is_used[bucket] = groups[bucket].count > 0;
    for (size_t place = sifter->first; place < sifter->end;) {
        uint64_t word = pm_load64(codes + place / 4);
        for (size_t stop = pm_min(place + PER_WORD, sifter->end); place < stop; word >>= 2) {
            size_t bucket = word % PM_BUCKETS, count = counts[bucket];
            sites[bucket * BUCKET_ROOM + count] = (uint32_t)place++;
            count += is_used[bucket];
            counts[bucket] = count % PM_PLANE_LANES;
            if (count == PM_PLANE_LANES)
                PM_TRY(judge_sites(sifter, &groups[bucket], sites + bucket * BUCKET_ROOM, count));
        }
    }
    for (size_t bucket = 0; bucket < PM_BUCKETS; bucket++)
        if (counts[bucket] > 0)
            PM_TRY(
                judge_sites(sifter, &groups[bucket], sites + bucket * BUCKET_ROOM, counts[bucket]));
    return pm_meter_spend(sifter->meter, sifter->end - sifter->first);
}

/* ---- At every place ---- */

static size_t columns_before(const struct sifter *sifter)
{
    return pm_round_up(sifter->plan->open_reach.before, 8);
}

static struct pm_steps steps_from(const struct sifter *sifter, size_t step, size_t most)
{
    size_t planes = sifter->plan->classes.count;
    return (struct pm_steps){sifter->tile + (columns_before(sifter) + step) * planes,
                             pm_min(sifter->spacing - step, most), planes, planes};
}

static pm_status judge_stretches(struct sifter *sifter, const struct pm_test *test)
{
    struct pm_steps steps = steps_from(sifter, 0, SIZE_MAX);
    size_t count = sifter->kernels->judge_stretches(&test->probes, &steps, sifter->room,
                                                    sifter->passed, sifter->meter);
    return count == SIZE_MAX ? PM_INTERRUPTED
                             : note_passed(sifter, test, count, (struct places){0});
}

static pm_status judge_end(struct sifter *sifter, const struct pm_group *group)
{
    struct pm_steps steps = steps_from(sifter, 0, SIZE_MAX);
    size_t count = sifter->kernels->judge_windows(&group->gate, &steps, sifter->at_gate);
    size_t spacing = sifter->spacing, end = sifter->end;
    uint32_t *sites = sifter->sites, *next = sites;
    for (const struct pm_passed *passed = sifter->at_gate; count > 0; count--, passed++) {
        size_t first = sifter->first + passed->step;
        for (uint64_t lanes = passed->lanes; lanes; lanes &= lanes - 1) {
            size_t place = first + pm_lane_of(passed->word, pm_lowest_bit(lanes)) * spacing;
            *next = (uint32_t)place;
            next += place < end;
        }
        if (next - sites < SITES_AT_A_TIME)
            continue;
        PM_TRY(judge_sites(sifter, group, sites, SITES_AT_A_TIME));
        next -= SITES_AT_A_TIME;
        memcpy(sites, sites + SITES_AT_A_TIME, (size_t)(next - sites) * sizeof *sites);
    }
    return next > sites ? judge_sites(sifter, group, sites, (size_t)(next - sites)) : PM_OK;
}

static pm_status judge_every_place(struct sifter *sifter)
{
    const struct pm_bitplane_plan *plan = sifter->plan;
    size_t before = columns_before(sifter),
           columns = before + sifter->spacing + plan->open_reach.after;
    pm_tile_cut(&sifter->batch->bases, &plan->classes,
                (struct pm_tile_lanes){sifter->first - before, sifter->spacing, NULL}, columns,
                sifter->room, sifter->tile);
    PM_TRY(pm_meter_spend(sifter->meter, 32 * columns));
    for (size_t step = 0; step < sifter->spacing && plan->windows.count; step += STEPS_AT_A_TIME)
        PM_TRY(run_tests(sifter, &plan->windows, steps_from(sifter, step, STEPS_AT_A_TIME),
                         (struct places){.first_step = step}));
    for (size_t i = 0; i < plan->stretches.count; i++)
        PM_TRY(judge_stretches(sifter, &plan->stretches.tests[i]));
    for (size_t i = 0; i < plan->end_count; i++)
        PM_TRY(judge_end(sifter, &plan->ends[i]));
    return PM_OK;
}

/* ---- A batch ---- */

static pm_status sift_starts(struct sifter *sifter)
{
    struct pm_batch *batch = sifter->batch;
    const struct pm_bitplane_plan *plan = sifter->plan;
    sifter->first = (size_t)((ptrdiff_t)batch->from + plan->earliest - batch->origin) / 8 * 8;
    sifter->end = (size_t)((ptrdiff_t)batch->until + plan->latest - batch->origin);
    sifter->spacing = spacing_for(sifter->end - sifter->first);
    batch->hits.size = batch->candidates.size = 0;
    if (pm_judges_every_place(plan))
        PM_TRY(judge_every_place(sifter));
    return plan->buckets ? judge_buckets(sifter) : PM_OK;
}

pm_status pm_sift(struct pm_job *job, size_t thread, struct pm_meter *meter)
{
    struct pm_batch *batch = (struct pm_batch *)job;
    struct sifter sifter = {batch, &batch->goal->plan, &batch->hits.host->kernels->planes,
                            .meter = meter};
    if (thread >= batch->benches->count)
        return PM_DONE;
    pm_batch_pack(batch);
    lay_out(&sifter, batch->end - batch->from, (uintptr_t)batch->benches->of_thread[thread].bytes);
    pm_status status;
    do {
        batch->until = pm_min(batch->from + batch->step, batch->end);
        status = sift_starts(&sifter);
        if (status == PM_DONE)
            batch->step = (batch->until - batch->from + 3) / 4;
    } while (status == PM_DONE);
    PM_TRY(status);
    if (entries_in(batch) <= batch->goal->most_entries / 4)
        batch->step = pm_min(2 * batch->step, PM_LARGEST_BATCH);
    PM_TRY(pm_entries_sort(&batch->hits, &batch->spare));
    PM_TRY(pm_entries_sort(&batch->candidates, &batch->spare));
    return pm_meter_spend(meter, 16 * entries_in(batch));
}
