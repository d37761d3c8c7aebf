/* Runs the bit-plane engine over a text, in a ring of batches. The calling thread loads them and
 * takes their hits in order. With workers it loads ahead, and any free thread filters the next.
 *
 * Slow batches start small, so that the first hit comes soon. All shrink where hits are dense. */
#include "engine/bitplane/internal.h"

enum {
    USUAL_BATCH = 1 << 18,     /* its planes stay in the second-level cache */
    BATCH_FOR_KMERS = 1 << 20, /* each tetramer ends a batch with lanes to spare */
    MOST_BATCHES = 20,
    MOST_ROOM_IN_LISTS = 160000000, /* bytes, of all batches of a ring */
    WORK_WORTH_SHARING = 100000,    /* nanoseconds */
};

struct pm_bitplane {
    struct pm_arena arena; /* holds this struct and the plan */
    struct pm_bitplane_plan plan;
    size_t usual_batch, first_batch;

    uint64_t text_number;
    size_t loaded;  /* starts of this text */
    size_t step;    /* of the next batch */
    size_t ring;    /* how many batches this text uses; 0 before its first */
    size_t first;   /* the batch whose turn it is */
    size_t count;   /* of loaded batches */
    bool is_taking; /* the hits of `first` are ready */
    size_t taken;   /* of those hits */
    struct pm_workspaces workspaces;
    struct pm_batch batches[MOST_BATCHES];
};

/* ---- Building ---- */

static void size_batches(struct pm_bitplane *engine, const struct pm_bitplane_recipe *recipe)
{
    struct pm_bitplane_plan *plan = &engine->plan;
    /* A lane should be much longer than the margins that are read around it. */
    struct pm_reach reach = plan->unseeded_reach;
    size_t starts = pm_max(6 * (reach.before + reach.after) * PM_PLANE_LANES, 16 * plan->span);
    starts = pm_max(starts, plan->kmers ? BATCH_FOR_KMERS : USUAL_BATCH);
    engine->usual_batch = pm_min(starts, recipe->largest_batch);
    bool is_slow = pm_time_for(pm_bitplane_cost(engine), engine->usual_batch) > PM_WORK_PER_CHUNK;
    engine->first_batch = is_slow ? (engine->usual_batch + 3) / 4 : engine->usual_batch;
    size_t entries = pm_min(engine->usual_batch, BATCH_FOR_KMERS) / 4;
    if (plan->kmers) /* then small batches are slow, so allow longer lists */
        entries = pm_min(pm_max(entries, 64 * recipe->count), 4 * entries);
    plan->most_entries = entries + plan->most_passes;
}

pm_status pm_bitplane_new(const pm_host *host, const struct pm_bitplane_recipe *recipe,
                          struct pm_bitplane **made)
{
    struct pm_arena arena = {.host = host};
    struct pm_bitplane *engine = PM_NEW(&arena, struct pm_bitplane, 1);
    if (!engine)
        return PM_NO_MEMORY;
    engine->arena = arena;
    for (struct pm_batch *batch = engine->batches; batch < engine->batches + MOST_BATCHES;
         batch++) {
        batch->job.run = pm_batch_filter;
        batch->plan = &engine->plan;
        batch->workspaces = &engine->workspaces;
        batch->bases.memory.host = host;
        batch->hits.host = batch->candidates.host = batch->spare.host = host;
    }
    for (size_t i = 0; i < PM_COUNT_OF(engine->workspaces.of_thread); i++)
        engine->workspaces.of_thread[i].host = host;
    pm_status status = pm_bitplane_plan(&engine->arena, recipe, &engine->plan);
    if (status != PM_OK) {
        pm_arena_free(&engine->arena);
        return status;
    }
    size_batches(engine, recipe);
    *made = engine;
    return PM_OK;
}

struct pm_cost pm_bitplane_cost(const struct pm_bitplane *engine)
{
    const struct pm_bitplane_plan *plan = &engine->plan;
    return (struct pm_cost){plan->setup_cost, plan->cost + plan->setup_cost / PM_LARGEST_BATCH};
}

/* ---- Searching a text ---- */

void pm_bitplane_start(struct pm_bitplane *engine)
{
    for (size_t i = 0; i < engine->ring; i++)
        pm_job_cancel(engine->arena.host->workers, &engine->batches[i].job);
    engine->text_number++;
    engine->loaded = engine->ring = engine->first = engine->count = 0;
    engine->step = engine->first_batch;
    engine->is_taking = false;
}

void pm_bitplane_stop(struct pm_bitplane *engine)
{
    pm_bitplane_start(engine);
    for (struct pm_batch *batch = engine->batches; batch < engine->batches + MOST_BATCHES;
         batch++) {
        pm_buffer_free(&batch->bases.memory);
        pm_buffer_free(&batch->hits);
        pm_buffer_free(&batch->candidates);
        pm_buffer_free(&batch->spare);
    }
    for (size_t i = 0; i < PM_COUNT_OF(engine->workspaces.of_thread); i++)
        pm_buffer_free(&engine->workspaces.of_thread[i]);
}

void pm_bitplane_free(struct pm_bitplane *engine)
{
    if (!engine)
        return;
    pm_bitplane_stop(engine);
    pm_arena_free(&engine->arena);
}

static pm_status set_up_ring(struct pm_bitplane *engine, size_t starts)
{
    bool shares =
        starts > engine->step && pm_time_for(pm_bitplane_cost(engine), starts) > WORK_WORTH_SHARING;
    size_t workers = shares ? pm_workers_start(engine->arena.host->workers) : 0;
    size_t size = pm_workspace_size(&engine->plan, pm_min(starts, engine->usual_batch));
    size_t affordable =
        MOST_ROOM_IN_LISTS / (3 * engine->plan.most_entries * sizeof(struct pm_entry));
    engine->ring =
        workers ? pm_max(pm_min(pm_min(2 * workers + 3, affordable), MOST_BATCHES), 1) : 1;
    for (engine->workspaces.count = 0; engine->workspaces.count <= workers;
         engine->workspaces.count++)
        PM_TRY(pm_buffer_reset(&engine->workspaces.of_thread[engine->workspaces.count], size));
    return PM_OK;
}

/* A worker cannot allocate, so the lists get all the room that they may need. */
static pm_status submit(struct pm_bitplane *engine, struct pm_batch *batch)
{
    size_t size = engine->plan.most_entries * sizeof(struct pm_entry);
    PM_TRY(pm_buffer_reset(&batch->hits, size));
    PM_TRY(pm_buffer_reset(&batch->candidates, engine->plan.has_gaps ? size : 0));
    PM_TRY(pm_buffer_reset(&batch->spare, size));
    pm_job_submit(engine->arena.host->workers, &batch->job);
    return PM_OK;
}

static pm_status load_ahead(struct pm_bitplane *engine, struct pm_subject *subject, size_t starts)
{
    for (; engine->count < engine->ring && engine->loaded < starts; engine->count++) {
        struct pm_batch *batch = &engine->batches[(engine->first + engine->count) % engine->ring];
        size_t rest = starts - engine->loaded, size = pm_min(engine->step, engine->usual_batch);
        batch->from = engine->loaded;
        batch->end = engine->loaded += pm_min(pm_max(size, engine->first_batch), rest);
        batch->step = size;
        PM_TRY(pm_batch_load(batch, subject));
        if (engine->ring > 1)
            PM_TRY(submit(engine, batch));
    }
    return PM_OK;
}

/* Moves on to the next range of starts, and leaves its hits, if any, in the batch `first`. */
static pm_status advance(struct pm_bitplane *engine, struct pm_subject *subject)
{
    size_t starts = pm_min(subject->size, subject->longest_hit);
    struct pm_batch *batch = &engine->batches[engine->first];
    bool goes_on = engine->is_taking && batch->until < batch->end;
    if (engine->ring == 0)
        PM_TRY(set_up_ring(engine, starts));
    if (goes_on) {
        batch->from = batch->until;
    } else if (engine->is_taking) {
        engine->first = (engine->first + 1) % engine->ring;
        engine->count--;
        batch = &engine->batches[engine->first];
    }
    engine->is_taking = false;
    PM_TRY(load_ahead(engine, subject, starts));
    if (engine->count == 0)
        return PM_DONE;
    pm_status status = goes_on || engine->ring == 1 ? PM_DONE
                                                    : pm_job_await(engine->arena.host->workers,
                                                                   &batch->job, &subject->meter);
    PM_TRY(status == PM_DONE ? pm_batch_filter(&batch->job, 0, &subject->meter) : status);
    PM_TRY(pm_verify_candidates(batch, subject, engine->text_number));
    engine->step = batch->step;
    engine->is_taking = true;
    engine->taken = 0;
    return PM_OK;
}

static bool has_hit(const struct pm_bitplane *engine)
{
    return engine->is_taking &&
           engine->taken * sizeof(struct pm_entry) < engine->batches[engine->first].hits.size;
}

/* Advances until there is a hit. The text may move once the caller has it, so all loaded batches
 * are packed before this returns. */
PM_NOINLINE pm_status advance_to_hits(struct pm_bitplane *engine, struct pm_subject *subject)
{
    pm_status status;
    do
        status = advance(engine, subject);
    while (status == PM_OK && !has_hit(engine));
    for (size_t i = 0; i < engine->count; i++)
        pm_batch_pack(&engine->batches[(engine->first + i) % engine->ring]);
    return status;
}

/* A hit is listed once for each seed that found it, so equal keys are skipped. */
pm_status pm_bitplane_next(struct pm_bitplane *engine, struct pm_subject *subject,
                           struct pm_span *hit)
{
    if (!has_hit(engine))
        PM_TRY(advance_to_hits(engine, subject));
    const struct pm_batch *batch = &engine->batches[engine->first];
    size_t count;
    const struct pm_entry *hits = pm_entries_of(&batch->hits, &count),
                          *next = &hits[engine->taken++];
    while (engine->taken < count && hits[engine->taken].key == next->key)
        engine->taken++;
    hit->start = batch->from + (size_t)(next->key >> PM_KEY_OF_START);
    hit->end =
        hit->start + (size_t)((next->key & pm_low_bits(PM_KEY_OF_START)) >> PM_KEY_OF_LENGTH);
    hit->distance = next->value;
    hit->variant = batch->plan->targets[next->key & pm_low_bits(PM_KEY_OF_LENGTH)].variant;
    return PM_OK;
}
