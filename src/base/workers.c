/* One queue under one lock. Waking a thread takes longer than a small job, so a thread that has
 * nothing to do yields for a moment before it sleeps. */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */

#include "base/workers.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <time.h>

enum { YIELDS = 200, NAP = 2000000, SECOND = 1000000000 }; /* the last two in nanoseconds */

struct pm_workers {
    const pm_host *host;
    size_t (*allowed)(void *context);
    struct worker {
        struct pm_workers *all;
        pthread_t thread;
    } each[PM_MOST_WORKERS];
    size_t count;

    pthread_mutex_t lock; /* of what follows, and of the jobs' `status` and `next` */
    pthread_cond_t has_work, has_finished;
    struct pm_job *_Atomic queue;
    bool is_dismissed;
};

/* ---- Under the lock ---- */

static void run_first(struct pm_workers *workers, size_t thread, struct pm_meter *meter)
{
    struct pm_job *job = workers->queue;
    workers->queue = job->next;
    pthread_mutex_unlock(&workers->lock);
    pm_status status = job->run(job, thread, meter);
    pthread_mutex_lock(&workers->lock);
    job->status = status;
    job->is_pending = false;
    pthread_cond_signal(&workers->has_finished);
}

static void wait_for_work(struct pm_workers *workers)
{
    pthread_mutex_unlock(&workers->lock);
    for (size_t turn = 0; turn < YIELDS && !workers->queue; turn++)
        sched_yield();
    pthread_mutex_lock(&workers->lock);
    if (!workers->queue && !workers->is_dismissed)
        pthread_cond_wait(&workers->has_work, &workers->lock);
}

/* Returns after a nap at the latest. */
static void wait_for_job(struct pm_workers *workers, const struct pm_job *job)
{
    pthread_mutex_unlock(&workers->lock);
    for (size_t turn = 0; turn < YIELDS && job->is_pending; turn++)
        sched_yield();
    pthread_mutex_lock(&workers->lock);
    struct timespec time;
    if (!job->is_pending || clock_gettime(CLOCK_REALTIME, &time) != 0)
        return;
    time.tv_sec += (time.tv_nsec + NAP) / SECOND;
    time.tv_nsec = (time.tv_nsec + NAP) % SECOND;
    pthread_cond_timedwait(&workers->has_finished, &workers->lock, &time);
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

static void *work(void *context)
{
    const struct worker *worker = context;
    struct pm_workers *workers = worker->all;
    pthread_mutex_lock(&workers->lock);
    while (!workers->is_dismissed) {
        pm_host host = {.interrupted = is_cancelled, .context = workers->queue};
        if (host.context)
            run_first(workers, (size_t)(worker - workers->each) + 1,
                      &(struct pm_meter){.host = &host});
        else
            wait_for_work(workers);
    }
    pthread_mutex_unlock(&workers->lock);
    return NULL;
}

struct pm_workers *pm_workers_new(const pm_host *host, size_t (*allowed)(void *context))
{
    struct pm_workers *workers = pm_allocate(host, 1, sizeof *workers);
    if (workers)
        *workers = (struct pm_workers){.host = host,
                                       .allowed = allowed,
                                       .lock = PTHREAD_MUTEX_INITIALIZER,
                                       .has_work = PTHREAD_COND_INITIALIZER,
                                       .has_finished = PTHREAD_COND_INITIALIZER};
    return workers;
}

void pm_workers_free(struct pm_workers *workers)
{
    if (!workers)
        return;
    pm_workers_dismiss(workers);
    pthread_cond_destroy(&workers->has_work);
    pthread_cond_destroy(&workers->has_finished);
    pthread_mutex_destroy(&workers->lock);
    pm_free(workers->host, workers);
}

size_t pm_workers_hire(struct pm_workers *workers)
{
    if (!workers)
        return 0;
    size_t wanted = pm_min(workers->allowed(workers->host->context), PM_MOST_WORKERS);
    if (workers->count > wanted)
        pm_workers_dismiss(workers);
    if (workers->count == wanted)
        return wanted;

    /* The host's signal handlers are to run on its own threads. */
    sigset_t all, usual;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &usual);
    for (; workers->count < wanted; workers->count++) {
        struct worker *worker = &workers->each[workers->count];
        worker->all = workers;
        if (pthread_create(&worker->thread, NULL, work, worker) != 0)
            break;
    }
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return workers->count;
}

void pm_workers_dismiss(struct pm_workers *workers)
{
    if (!workers || workers->count == 0)
        return;
    pthread_mutex_lock(&workers->lock);
    workers->is_dismissed = true;
    pthread_cond_broadcast(&workers->has_work);
    pthread_mutex_unlock(&workers->lock);
    while (workers->count > 0)
        pthread_join(workers->each[--workers->count].thread, NULL);
    workers->is_dismissed = false;
}

/* ---- Jobs ---- */

void pm_job_submit(struct pm_workers *workers, struct pm_job *job)
{
    pthread_mutex_lock(&workers->lock);
    job->next = NULL;
    job->is_cancelled = false;
    job->is_pending = true;
    requeue(workers, job, true);
    pthread_cond_signal(&workers->has_work);
    pthread_mutex_unlock(&workers->lock);
}

pm_status pm_job_await(struct pm_workers *workers, struct pm_job *job, struct pm_meter *meter)
{
    for (;;) {
        pthread_mutex_lock(&workers->lock);
        if (job->is_pending && workers->queue)
            run_first(workers, 0, meter);
        else if (job->is_pending)
            wait_for_job(workers, job);
        bool is_done = !job->is_pending;
        pthread_mutex_unlock(&workers->lock);
        if (is_done)
            return job->status;
        PM_TRY(pm_meter_spend(meter, NAP));
    }
}

void pm_job_cancel(struct pm_workers *workers, struct pm_job *job)
{
    if (!job->is_pending)
        return;
    pthread_mutex_lock(&workers->lock);
    job->is_cancelled = true;
    if (requeue(workers, job, false))
        job->is_pending = false;
    while (job->is_pending)
        wait_for_job(workers, job);
    pthread_mutex_unlock(&workers->lock);
}

/* ---- Chores ---- */

enum { UNCLAIMED, CLAIMED, FINISHED };

bool pm_chore_claim(struct pm_chore *chore)
{
    int stage = UNCLAIMED;
    if (atomic_compare_exchange_strong(&chore->stage, &stage, CLAIMED))
        return true;
    while (chore->stage != FINISHED)
        sched_yield();
    return false;
}

void pm_chore_finish(struct pm_chore *chore)
{
    chore->stage = FINISHED;
}
