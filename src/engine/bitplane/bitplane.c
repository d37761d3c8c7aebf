/* Batches go round a ring. This thread loads them, and takes their hits in order. With workers it
 * loads some ahead, and whichever thread is free sifts the next.
 *
 * Slow ones begin small, so that a first hit comes soon, and all shrink where hits are dense. */
#include "engine/bitplane/bitplane.h"
#include "engine/bitplane/internal.h"

enum {
    USUAL_BATCH = 1 << 18,       /* whose tile stays in the second-level cache */
    BATCH_FOR_BUCKETS = 1 << 20, /* each of which ends with a tile that is not full */
    MOST_BATCHES = 20,
    MOST_ROOM_IN_LISTS = 160000000, /* bytes, of all batches of a ring */
    WORK_WORTH_SHARING = 100000,    /* nanoseconds */
};

struct pm_bitplane {
    struct pm_arena arena; /* holds this struct and the goal */
    struct pm_bitplane_goal goal;
    size_t usual_batch, first_batch;

    uint64_t text_number;
    size_t loaded; /* the starts so far */
    size_t step;   /* of the next batch */
    size_t ring;   /* how many batches this text uses; 0 before its first */
    size_t first;  /* the batch whose turn it is */
    size_t count;  /* of those that are loaded */
    bool is_taking;
    size_t taken; /* of the first's hits */
    struct pm_benches benches;
    struct pm_batch batches[MOST_BATCHES];
};

/* ---- Making one ---- */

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

static pm_status set_goal(struct pm_bitplane *sieve, const struct pm_bitplane_recipe *recipe)
{
    struct pm_bitplane_goal *goal = &sieve->goal;
    struct pm_letters alphabet = pm_letters_for(recipe->options);
    if (!(goal->targets = PM_NEW(&sieve->arena, struct pm_target, recipe->count)))
        return PM_NO_MEMORY;
    PM_TRY(recipe->read(recipe->owner, &sieve->arena, goal->targets));
    for (size_t i = 0; i < recipe->count; i++) {
        goal->span = pm_max(goal->span, goal->targets[i].length + goal->targets[i].gaps);
        goal->has_gaps |= goal->targets[i].gaps > 0;
    }
    list_accepted(&alphabet, goal->accepted);
    PM_TRY(pm_bitplane_plan(&sieve->arena, goal->targets, recipe->count, alphabet.wild,
                            recipe->site_cost, &goal->plan));

    /* A lane is to be much longer than what is read around it. */
    struct pm_reach reach = goal->plan.open_reach;
    size_t starts = pm_max(6 * (reach.before + reach.after) * PM_PLANE_LANES, 16 * goal->span);
    starts = pm_max(starts, goal->plan.buckets ? BATCH_FOR_BUCKETS : USUAL_BATCH);
    sieve->usual_batch = pm_min(starts, recipe->largest_batch);
    bool is_slow = pm_time_for(pm_bitplane_cost(sieve), sieve->usual_batch) > PM_WORK_PER_CHUNK;
    sieve->first_batch = is_slow ? (sieve->usual_batch + 3) / 4 : sieve->usual_batch;
    size_t entries = pm_min(sieve->usual_batch, BATCH_FOR_BUCKETS) / 4;
    if (goal->plan.buckets) /* whose small batches are slow */
        entries = pm_min(pm_max(entries, 64 * recipe->count), 4 * entries);
    goal->most_entries = entries + goal->plan.most_passes;
    return PM_OK;
}

pm_status pm_bitplane_new(const pm_host *host, const struct pm_bitplane_recipe *recipe,
                          struct pm_bitplane **made)
{
    struct pm_arena arena = {.host = host};
    struct pm_bitplane *sieve = PM_NEW(&arena, struct pm_bitplane, 1);
    if (!sieve)
        return PM_NO_MEMORY;
    sieve->arena = arena;
    for (struct pm_batch *batch = sieve->batches; batch < sieve->batches + MOST_BATCHES; batch++) {
        batch->job.run = pm_sift;
        batch->goal = &sieve->goal;
        batch->benches = &sieve->benches;
        batch->bases.memory.host = host;
        batch->hits.host = batch->candidates.host = batch->spare.host = host;
    }
    for (size_t i = 0; i < PM_COUNT_OF(sieve->benches.of_thread); i++)
        sieve->benches.of_thread[i].host = host;
    pm_status status = set_goal(sieve, recipe);
    if (status == PM_OK)
        *made = sieve;
    else
        pm_arena_free(&sieve->arena);
    return status;
}

struct pm_cost pm_bitplane_cost(const struct pm_bitplane *sieve)
{
    const struct pm_bitplane_plan *plan = &sieve->goal.plan;
    return (struct pm_cost){plan->setup_cost, plan->cost + plan->setup_cost / PM_LARGEST_BATCH};
}

/* ---- A text ---- */

void pm_bitplane_start(struct pm_bitplane *sieve)
{
    for (size_t i = 0; i < sieve->ring; i++)
        pm_job_cancel(sieve->arena.host->workers, &sieve->batches[i].job);
    sieve->text_number++;
    sieve->loaded = sieve->ring = sieve->first = sieve->count = 0;
    sieve->step = sieve->first_batch;
    sieve->is_taking = false;
}

void pm_bitplane_stop(struct pm_bitplane *sieve)
{
    pm_bitplane_start(sieve);
    for (struct pm_batch *batch = sieve->batches; batch < sieve->batches + MOST_BATCHES; batch++) {
        pm_buffer_free(&batch->bases.memory);
        pm_buffer_free(&batch->hits);
        pm_buffer_free(&batch->candidates);
        pm_buffer_free(&batch->spare);
    }
    for (size_t i = 0; i < PM_COUNT_OF(sieve->benches.of_thread); i++)
        pm_buffer_free(&sieve->benches.of_thread[i]);
}

void pm_bitplane_free(struct pm_bitplane *sieve)
{
    if (!sieve)
        return;
    pm_bitplane_stop(sieve);
    pm_arena_free(&sieve->arena);
}

static pm_status set_up_ring(struct pm_bitplane *sieve, size_t starts)
{
    bool shares =
        starts > sieve->step && pm_time_for(pm_bitplane_cost(sieve), starts) > WORK_WORTH_SHARING;
    size_t workers = shares ? pm_workers_hire(sieve->arena.host->workers) : 0;
    size_t size = pm_bench_size(&sieve->goal.plan, pm_min(starts, sieve->usual_batch));
    size_t affordable =
        MOST_ROOM_IN_LISTS / (3 * sieve->goal.most_entries * sizeof(struct pm_entry));
    sieve->ring =
        workers ? pm_max(pm_min(pm_min(2 * workers + 3, affordable), MOST_BATCHES), 1) : 1;
    for (sieve->benches.count = 0; sieve->benches.count <= workers; sieve->benches.count++)
        PM_TRY(pm_buffer_reset(&sieve->benches.of_thread[sieve->benches.count], size));
    return PM_OK;
}

/* A worker cannot allocate, so the lists get all the room that they may need. */
static pm_status submit(struct pm_bitplane *sieve, struct pm_batch *batch)
{
    size_t size = sieve->goal.most_entries * sizeof(struct pm_entry);
    PM_TRY(pm_buffer_reset(&batch->hits, size));
    PM_TRY(pm_buffer_reset(&batch->candidates, sieve->goal.has_gaps ? size : 0));
    PM_TRY(pm_buffer_reset(&batch->spare, size));
    pm_job_submit(sieve->arena.host->workers, &batch->job);
    return PM_OK;
}

static pm_status load_ahead(struct pm_bitplane *sieve, struct pm_subject *subject, size_t starts)
{
    for (; sieve->count < sieve->ring && sieve->loaded < starts; sieve->count++) {
        struct pm_batch *batch = &sieve->batches[(sieve->first + sieve->count) % sieve->ring];
        size_t rest = starts - sieve->loaded, size = pm_min(sieve->step, sieve->usual_batch);
        batch->from = sieve->loaded;
        batch->end = sieve->loaded += pm_min(pm_max(size, sieve->first_batch), rest);
        batch->step = size;
        PM_TRY(pm_batch_load(batch, subject));
        if (sieve->ring > 1)
            PM_TRY(submit(sieve, batch));
    }
    return PM_OK;
}

/* Makes the first batch hold the next hits, if it has any. */
static pm_status turn(struct pm_bitplane *sieve, struct pm_subject *subject)
{
    size_t starts = pm_min(subject->size, subject->longest_hit);
    struct pm_batch *batch = &sieve->batches[sieve->first];
    bool goes_on = sieve->is_taking && batch->until < batch->end;
    if (sieve->ring == 0)
        PM_TRY(set_up_ring(sieve, starts));
    if (goes_on) {
        batch->from = batch->until;
    } else if (sieve->is_taking) {
        sieve->first = (sieve->first + 1) % sieve->ring;
        sieve->count--;
        batch = &sieve->batches[sieve->first];
    }
    sieve->is_taking = false;
    PM_TRY(load_ahead(sieve, subject, starts));
    if (sieve->count == 0)
        return PM_DONE;
    pm_status status = goes_on || sieve->ring == 1
                           ? PM_DONE
                           : pm_job_await(sieve->arena.host->workers, &batch->job, &subject->meter);
    PM_TRY(status == PM_DONE ? pm_sift(&batch->job, 0, &subject->meter) : status);
    PM_TRY(pm_verify_candidates(batch, subject, sieve->text_number));
    sieve->step = batch->step;
    sieve->is_taking = true;
    sieve->taken = 0;
    return PM_OK;
}

static bool has_hit(const struct pm_bitplane *sieve)
{
    return sieve->is_taking &&
           sieve->taken * sizeof(struct pm_entry) < sieve->batches[sieve->first].hits.size;
}

/* The text may move once the caller has a hit, so no batch is left to read it. */
PM_NOINLINE pm_status turn_to_hits(struct pm_bitplane *sieve, struct pm_subject *subject)
{
    pm_status status;
    do
        status = turn(sieve, subject);
    while (status == PM_OK && !has_hit(sieve));
    for (size_t i = 0; i < sieve->count; i++)
        pm_batch_pack(&sieve->batches[(sieve->first + i) % sieve->ring]);
    return status;
}

/* A hit is listed once for each of its unchanged pieces. */
pm_status pm_bitplane_next(struct pm_bitplane *sieve, struct pm_subject *subject,
                           struct pm_span *hit)
{
    if (!has_hit(sieve))
        PM_TRY(turn_to_hits(sieve, subject));
    const struct pm_batch *batch = &sieve->batches[sieve->first];
    size_t count;
    const struct pm_entry *hits = pm_entries_of(&batch->hits, &count),
                          *next = &hits[sieve->taken++];
    while (sieve->taken < count && hits[sieve->taken].key == next->key)
        sieve->taken++;
    pm_batch_hit(batch, next, hit);
    return PM_OK;
}
