/* Runs a plan's filters on a batch.
 *
 * The whole batch is transposed once, for the unseeded filters and to find the end seeds. The text
 * around the occurrences of a seed is then transposed again, one occurrence to a lane, for that
 * seed's filters. All filters of a group read a few columns while those are in the first-level
 * cache, before any moves on.
 *
 * Positions count from the start of the batch's `bases`. PM_DONE means that its lists are full. */
#include "engine/bitplane/internal.h"

enum {
    STEPS_AT_A_TIME = 64,
    END_SEED_STEPS = 3, /* of one occurrence in each lane */
    POSITIONS_AT_A_TIME = END_SEED_STEPS * PM_PLANE_LANES,
    KMER_ROOM = PM_PLANE_LANES + 16, /* the surplus keeps the lists from sharing cache sets */
    CACHE_LINE = 64,
};

struct workspace {
    struct pm_batch *batch;
    const struct pm_bitplane_plan *plan;
    const struct pm_plane_kernels *kernels;
    struct pm_meter *meter;
    size_t first, end; /* the positions to filter; `first` is a multiple of 8 */
    size_t spacing;    /* of the lanes, and so the steps in each */
    pm_plane *batch_columns, *seed_columns, *room;
    struct pm_passed *passed, *at_seed;
    uint32_t *positions;
};

/* ---- Memory ---- */

static size_t columns_of(struct pm_reach reach)
{
    return reach.before + reach.after;
}

static bool reads_every_position(const struct pm_bitplane_plan *plan)
{
    return plan->windows.count + plan->semiglobal.count + plan->end_count > 0;
}

static size_t spacing_for(size_t positions)
{
    return pm_round_up(positions, (size_t)8 * PM_PLANE_LANES) / PM_PLANE_LANES;
}

static void *take(uintptr_t *next, size_t count, size_t size)
{
    uintptr_t part = *next;
    *next += count * size;
    return (void *)part;
}

/* Divides up the memory from `start` on, and returns its end. */
static uintptr_t lay_out(struct workspace *work, size_t starts, uintptr_t start)
{
    const struct pm_bitplane_plan *plan = work->plan;
    size_t positions = starts + (size_t)(plan->latest - plan->earliest) + 8;
    size_t spacing = reads_every_position(plan) ? spacing_for(positions) : 0;
    size_t column = plan->classes.count * sizeof(pm_plane);
    size_t passed = pm_max(spacing, END_SEED_STEPS) * PM_PLANE_WORDS;
    start += -start % CACHE_LINE;
    work->batch_columns = take(&start, 8 + spacing + columns_of(plan->unseeded_reach), column);
    work->seed_columns = take(&start, END_SEED_STEPS * columns_of(plan->seeded_reach), column);
    work->room = take(&start, pm_max(PM_TRANSPOSE_ROOM, 2 * plan->most_rows), sizeof(pm_plane));
    work->passed = take(&start, passed, sizeof *work->passed);
    work->at_seed = take(&start, plan->end_count ? passed : 0, sizeof *work->at_seed);
    work->positions =
        take(&start, plan->kmers ? PM_TETRAMERS * KMER_ROOM : POSITIONS_AT_A_TIME + 64,
             sizeof *work->positions);
    return start;
}

size_t pm_workspace_size(const struct pm_bitplane_plan *plan, size_t starts)
{
    return CACHE_LINE + (size_t)lay_out(&(struct workspace){.plan = plan}, starts, 0);
}

/* ---- What passes ---- */

static size_t entries_in(const struct pm_batch *batch)
{
    return (batch->hits.size + batch->candidates.size) / sizeof(struct pm_entry);
}

static pm_status note_candidate(struct pm_batch *batch, const struct pm_plane_filter *filter,
                                size_t position)
{
    ptrdiff_t at = batch->origin + (ptrdiff_t)position;
    if (at < (ptrdiff_t)batch->from + filter->earliest ||
        at >= (ptrdiff_t)batch->until + filter->latest)
        return PM_OK;
    if (entries_in(batch) == batch->plan->most_entries)
        return PM_DONE;
    ptrdiff_t endpoint = at + filter->to_endpoint < 0 ? 0 : at + filter->to_endpoint;
    if (!batch->plan->targets[filter->target].gaps)
        return pm_verify_window(batch, filter->target, (size_t)endpoint);
    return pm_entries_add(&batch->candidates,
                          (uint64_t)filter->target << PM_KEY_OF_TARGET |
                              (uint64_t)(endpoint - batch->origin),
                          (size_t)endpoint);
}

/* Maps lanes to the text: by a list of positions, or if that is NULL evenly over the batch. */
struct lane_map {
    const uint32_t *positions;
    size_t position_count, first_step;
};

static pm_status note_passed(struct workspace *work, const struct pm_plane_filter *filter,
                             size_t count, struct lane_map map)
{
    size_t noted = 0;
    for (const struct pm_passed *passed = work->passed; count > 0; count--, passed++) {
        for (uint64_t lanes = passed->lanes; lanes; lanes &= lanes - 1, noted++) {
            size_t lane = pm_lane_of(passed->word, pm_lowest_bit(lanes));
            size_t at = (size_t)passed->step * PM_PLANE_LANES + lane;
            if (map.positions && at >= map.position_count)
                break;
            PM_TRY(note_candidate(work->batch, filter,
                                  map.positions ? map.positions[at]
                                                : work->first + lane * work->spacing +
                                                      map.first_step + passed->step));
        }
    }
    return pm_meter_spend(work->meter,
                          noted * (32 + work->batch->plan->targets[filter->target].length / 16));
}

static pm_status run_filters(struct workspace *work, const struct pm_filter_group *group,
                             struct pm_steps steps, struct lane_map map)
{
    for (const struct pm_plane_filter *filter = group->filters;
         filter < group->filters + group->count; filter++) {
        size_t count = work->kernels->filter_windows(&filter->probes, &steps, work->passed);
        if (count > 0)
            PM_TRY(note_passed(work, filter, count, map));
        PM_TRY(pm_meter_spend(work->meter, filter->work * steps.count));
    }
    return PM_OK;
}

/* ---- Where seeds occur ---- */

/* Runs a group's filters at `count` positions. The list is padded to a multiple of the lanes. */
static pm_status filter_positions(struct workspace *work, const struct pm_filter_group *group,
                                  uint32_t *positions, size_t count)
{
    const struct pm_classes *classes = &work->plan->classes;
    size_t columns = columns_of(group->reach), filled = pm_round_up(count, PM_PLANE_LANES);
    struct pm_steps steps = {work->seed_columns + group->reach.before * classes->count,
                             filled / PM_PLANE_LANES, columns * classes->count, classes->count};
    for (size_t i = count; i < filled; i++)
        positions[i] = positions[0];
    for (size_t i = 0; i < steps.count; i++)
        pm_transpose_text(&work->batch->bases, classes,
                          (struct pm_lane_starts){-group->reach.before,
                                                  .positions = positions + i * PM_PLANE_LANES},
                          columns, work->room, work->seed_columns + i * steps.stride);
    PM_TRY(run_filters(work, group, steps, (struct lane_map){positions, count, 0}));
    return pm_meter_spend(work->meter, filled * (2 + columns / 8));
}

/* Lists the positions of each tetramer, and filters a list whenever it fills the lanes. To save a
 * branch, a tetramer without filters keeps overwriting its first slot. */
static pm_status filter_kmers(struct workspace *work)
{
    enum { PER_WORD = 24 };
    const struct pm_filter_group *groups = work->plan->kmers;
    const uint8_t *codes = work->batch->bases.codes;
    uint32_t *positions = work->positions;
    uint16_t counts[PM_TETRAMERS] = {0};
    uint8_t is_used[PM_TETRAMERS];
    for (size_t kmer = 0; kmer < PM_TETRAMERS; kmer++)
        is_used[kmer] = groups[kmer].count > 0;
    for (size_t position = work->first; position < work->end;) {
        uint64_t word = pm_load64(codes + position / 4);
        for (size_t stop = pm_min(position + PER_WORD, work->end); position < stop; word >>= 2) {
            size_t kmer = word % PM_TETRAMERS, count = counts[kmer];
            positions[kmer * KMER_ROOM + count] = (uint32_t)position++;
            count += is_used[kmer];
            counts[kmer] = count % PM_PLANE_LANES;
            if (count == PM_PLANE_LANES)
                PM_TRY(filter_positions(work, &groups[kmer], positions + kmer * KMER_ROOM, count));
        }
    }
    for (size_t kmer = 0; kmer < PM_TETRAMERS; kmer++)
        if (counts[kmer] > 0)
            PM_TRY(
                filter_positions(work, &groups[kmer], positions + kmer * KMER_ROOM, counts[kmer]));
    return pm_meter_spend(work->meter, work->end - work->first);
}

/* ---- At every position ---- */

static size_t columns_before(const struct workspace *work)
{
    return pm_round_up(work->plan->unseeded_reach.before, 8);
}

static struct pm_steps steps_from(const struct workspace *work, size_t step, size_t most)
{
    size_t planes = work->plan->classes.count;
    return (struct pm_steps){work->batch_columns + (columns_before(work) + step) * planes,
                             pm_min(work->spacing - step, most), planes, planes};
}

static pm_status filter_semiglobal(struct workspace *work, const struct pm_plane_filter *filter)
{
    struct pm_steps steps = steps_from(work, 0, SIZE_MAX);
    size_t count = work->kernels->filter_semiglobal(&filter->probes, &steps, work->room,
                                                    work->passed, work->meter);
    return count == SIZE_MAX ? PM_INTERRUPTED
                             : note_passed(work, filter, count, (struct lane_map){0});
}

static pm_status filter_end(struct workspace *work, const struct pm_filter_group *group)
{
    struct pm_steps steps = steps_from(work, 0, SIZE_MAX);
    size_t count = work->kernels->filter_windows(&group->seed, &steps, work->at_seed);
    size_t spacing = work->spacing, end = work->end;
    uint32_t *positions = work->positions, *next = positions;
    for (const struct pm_passed *passed = work->at_seed; count > 0; count--, passed++) {
        size_t first = work->first + passed->step;
        for (uint64_t lanes = passed->lanes; lanes; lanes &= lanes - 1) {
            size_t position = first + pm_lane_of(passed->word, pm_lowest_bit(lanes)) * spacing;
            *next = (uint32_t)position;
            next += position < end;
        }
        if (next - positions < POSITIONS_AT_A_TIME)
            continue;
        PM_TRY(filter_positions(work, group, positions, POSITIONS_AT_A_TIME));
        next -= POSITIONS_AT_A_TIME;
        memcpy(positions, positions + POSITIONS_AT_A_TIME,
               (size_t)(next - positions) * sizeof *positions);
    }
    return next > positions ? filter_positions(work, group, positions, (size_t)(next - positions))
                            : PM_OK;
}

static pm_status filter_every_position(struct workspace *work)
{
    const struct pm_bitplane_plan *plan = work->plan;
    size_t before = columns_before(work),
           columns = before + work->spacing + plan->unseeded_reach.after;
    pm_transpose_text(&work->batch->bases, &plan->classes,
                      (struct pm_lane_starts){work->first - before, work->spacing, NULL}, columns,
                      work->room, work->batch_columns);
    PM_TRY(pm_meter_spend(work->meter, 32 * columns));
    for (size_t step = 0; step < work->spacing && plan->windows.count; step += STEPS_AT_A_TIME)
        PM_TRY(run_filters(work, &plan->windows, steps_from(work, step, STEPS_AT_A_TIME),
                           (struct lane_map){.first_step = step}));
    for (size_t i = 0; i < plan->semiglobal.count; i++)
        PM_TRY(filter_semiglobal(work, &plan->semiglobal.filters[i]));
    for (size_t i = 0; i < plan->end_count; i++)
        PM_TRY(filter_end(work, &plan->ends[i]));
    return PM_OK;
}

/* ---- A batch ---- */

static pm_status filter_starts(struct workspace *work)
{
    struct pm_batch *batch = work->batch;
    const struct pm_bitplane_plan *plan = work->plan;
    work->first = (size_t)((ptrdiff_t)batch->from + plan->earliest - batch->origin) / 8 * 8;
    work->end = (size_t)((ptrdiff_t)batch->until + plan->latest - batch->origin);
    work->spacing = spacing_for(work->end - work->first);
    batch->hits.size = batch->candidates.size = 0;
    if (reads_every_position(plan))
        PM_TRY(filter_every_position(work));
    return plan->kmers ? filter_kmers(work) : PM_OK;
}

pm_status pm_batch_filter(struct pm_job *job, size_t thread, struct pm_meter *meter)
{
    struct pm_batch *batch = (struct pm_batch *)job;
    struct workspace work = {batch, batch->plan, &batch->hits.host->kernels->planes,
                             .meter = meter};
    if (thread >= batch->workspaces->count)
        return PM_DONE;
    pm_batch_pack(batch);
    const struct pm_buffer *memory = &batch->workspaces->of_thread[thread];
    PM_ASSERT(pm_workspace_size(batch->plan, batch->end - batch->from) <= memory->capacity);
    lay_out(&work, batch->end - batch->from, (uintptr_t)memory->bytes);
    pm_status status;
    do {
        batch->until = pm_min(batch->from + batch->step, batch->end);
        status = filter_starts(&work);
        PM_ASSERT(status != PM_DONE || batch->until - batch->from > 1); /* one start always fits */
        if (status == PM_DONE)
            batch->step = (batch->until - batch->from + 3) / 4;
    } while (status == PM_DONE);
    PM_TRY(status);
    if (entries_in(batch) <= batch->plan->most_entries / 4)
        batch->step = pm_min(2 * batch->step, PM_LARGEST_BATCH);
    PM_TRY(pm_entries_sort(&batch->hits, &batch->spare));
    PM_TRY(pm_entries_sort(&batch->candidates, &batch->spare));
    return pm_meter_spend(meter, 16 * entries_in(batch));
}
