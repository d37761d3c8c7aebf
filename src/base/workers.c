/* A thread pool with one queue under one lock. Waking a thread takes longer than a small job, so an
 * idle thread yields for a moment before it sleeps. */
#include "base/workers.h"
#include "base/system.h"

enum { YIELDS = 200, TIMEOUT = 2000000 }; /* the timeout is in nanoseconds */

struct pm_workers {
    const pm_host *host;
    size_t (*allowed)(void *context);
    struct worker {
        struct pm_thread thread;
        struct pm_workers *all;
    } each[PM_MOST_WORKERS];
    size_t count;
    uint64_t process; /* the process in which the threads run */

    pm_lock lock; /* guards the fields below, and the jobs' `status` and `next` */
    pm_condition has_work, has_finished;
    struct pm_job *_Atomic queue;
    bool is_dismissed;
};

static void begin_without_threads(struct pm_workers *workers)
{
    *workers = (struct pm_workers){.host = workers->host,
                                   .allowed = workers->allowed,
                                   .process = pm_process_id(),
                                   .lock = PM_NEW_LOCK,
                                   .has_work = PM_NEW_CONDITION,
                                   .has_finished = PM_NEW_CONDITION};
}

/* A forked child has none of the threads, and one of them may have held the lock. So it starts
 * anew, and the jobs that were pending are left to whoever awaits them. */
static void notice_fork(struct pm_workers *workers)
{
    if (workers->process != pm_process_id())
        begin_without_threads(workers);
}

/* Whether the job was pending in a parent process. If so, it is marked as no longer pending. */
static bool take_back_from_parent(struct pm_workers *workers, struct pm_job *job)
{
    notice_fork(workers);
    return job->process != workers->process && atomic_exchange(&job->is_pending, false);
}

/* ---- Under the lock ---- */

static void run_first(struct pm_workers *workers, size_t thread, struct pm_meter *meter)
{
    struct pm_job *job = workers->queue;
    workers->queue = job->next;
    pm_lock_release(&workers->lock);
    pm_status status = job->run(job, thread, meter);
    pm_lock_take(&workers->lock);
    job->status = status;
    job->is_pending = false;
    pm_condition_wake_one(&workers->has_finished);
}

static void wait_for_work(struct pm_workers *workers)
{
    pm_lock_release(&workers->lock);
    for (size_t turn = 0; turn < YIELDS && !workers->queue; turn++)
        pm_thread_yield();
    pm_lock_take(&workers->lock);
    if (!workers->queue && !workers->is_dismissed)
        pm_condition_wait(&workers->has_work, &workers->lock);
}

/* Waits for the job to finish, but no longer than about TIMEOUT. */
static void wait_for_job(struct pm_workers *workers, const struct pm_job *job)
{
    pm_lock_release(&workers->lock);
    for (size_t turn = 0; turn < YIELDS && job->is_pending; turn++)
        pm_thread_yield();
    pm_lock_take(&workers->lock);
    if (job->is_pending)
        pm_condition_wait_for(&workers->has_finished, &workers->lock, TIMEOUT);
}

/* Puts `job` at the end of the queue, or takes it out. Returns whether it was in. */
static bool requeue(struct pm_workers *workers, struct pm_job *job, bool is_wanted)
{
    struct pm_job *first = workers->queue, **link = &first;
    while (*link && *link != job)
        link = &(*link)->next;
    bool was_queued = *link != NULL;
    *link = is_wanted ? job : was_queued ? job->next : NULL;
    workers->queue = first;
    return was_queued;
}

/* ---- The threads ---- */

static bool is_cancelled(void *job)
{
    return ((struct pm_job *)job)->is_cancelled;
}

static void work(struct pm_thread *thread)
{
    const struct worker *worker = (struct worker *)thread;
    struct pm_workers *workers = worker->all;
    pm_lock_take(&workers->lock);
    while (!workers->is_dismissed) {
        pm_host host = {.interrupted = is_cancelled, .context = workers->queue};
        if (host.context)
            run_first(workers, (size_t)(worker - workers->each) + 1,
                      &(struct pm_meter){.host = &host});
        else
            wait_for_work(workers);
    }
    pm_lock_release(&workers->lock);
}

struct pm_workers *pm_workers_new(const pm_host *host, size_t (*allowed)(void *context))
{
    struct pm_workers *workers = pm_allocate(host, 1, sizeof *workers);
    if (!workers)
        return NULL;
    *workers = (struct pm_workers){.host = host, .allowed = allowed};
    begin_without_threads(workers);
    return workers;
}

void pm_workers_free(struct pm_workers *workers)
{
    if (!workers)
        return;
    pm_workers_stop(workers);
    pm_condition_destroy(&workers->has_work);
    pm_condition_destroy(&workers->has_finished);
    pm_lock_destroy(&workers->lock);
    pm_free(workers->host, workers);
}

size_t pm_workers_start(struct pm_workers *workers)
{
    if (!workers)
        return 0;
    notice_fork(workers);
    size_t wanted = pm_min(workers->allowed(workers->host->context), PM_MOST_WORKERS);
    if (workers->count > wanted)
        pm_workers_stop(workers);
    if (workers->count == wanted)
        return wanted;

    for (; workers->count < wanted; workers->count++) {
        struct worker *worker = &workers->each[workers->count];
        *worker = (struct worker){.thread.run = work, .all = workers};
        if (!pm_thread_start(&worker->thread))
            break;
    }
    return workers->count;
}

void pm_workers_stop(struct pm_workers *workers)
{
    if (!workers || workers->count == 0)
        return;
    notice_fork(workers);
    pm_lock_take(&workers->lock);
    workers->is_dismissed = true;
    pm_condition_wake_all(&workers->has_work);
    pm_lock_release(&workers->lock);
    while (workers->count > 0)
        pm_thread_join(&workers->each[--workers->count].thread);
    workers->is_dismissed = false;
}

/* ---- Jobs ---- */

void pm_job_submit(struct pm_workers *workers, struct pm_job *job)
{
    notice_fork(workers);
    pm_lock_take(&workers->lock);
    job->process = workers->process;
    job->next = NULL;
    job->is_cancelled = false;
    job->is_pending = true;
    requeue(workers, job, true);
    pm_condition_wake_one(&workers->has_work);
    pm_lock_release(&workers->lock);
}

pm_status pm_job_await(struct pm_workers *workers, struct pm_job *job, struct pm_meter *meter)
{
    if (take_back_from_parent(workers, job))
        job->status = job->run(job, 0, meter);
    for (;;) {
        pm_lock_take(&workers->lock);
        if (job->is_pending && workers->queue)
            run_first(workers, 0, meter);
        else if (job->is_pending)
            wait_for_job(workers, job);
        bool is_done = !job->is_pending;
        pm_lock_release(&workers->lock);
        if (is_done)
            return job->status;
        PM_TRY(pm_meter_spend(meter, TIMEOUT));
    }
}

void pm_job_cancel(struct pm_workers *workers, struct pm_job *job)
{
    if (!job->is_pending || take_back_from_parent(workers, job))
        return;
    pm_lock_take(&workers->lock);
    job->is_cancelled = true;
    if (requeue(workers, job, false))
        job->is_pending = false;
    while (job->is_pending)
        wait_for_job(workers, job);
    pm_lock_release(&workers->lock);
}

/* ---- Chores ---- */

enum { UNCLAIMED, CLAIMED, FINISHED };

bool pm_chore_claim(struct pm_chore *chore)
{
    int stage = UNCLAIMED;
    if (atomic_compare_exchange_strong(&chore->stage, &stage, CLAIMED))
        return true;
    while (chore->stage != FINISHED)
        pm_thread_yield();
    return false;
}

void pm_chore_finish(struct pm_chore *chore)
{
    PM_ASSERT(chore->stage == CLAIMED);
    chore->stage = FINISHED;
}
