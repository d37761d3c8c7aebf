/* Threads that run jobs for the one thread that uses a host.
 *
 * A job must need nothing of the host: it gets its memory before it is submitted, and its meter
 * only tells it when it is cancelled. If the host forks while a job runs, the child runs it again
 * from its start, on whatever the first run has left. */
#ifndef PM_BASE_WORKERS_H
#define PM_BASE_WORKERS_H

#include "base/host.h"

#include <stdatomic.h>

enum { PM_MOST_WORKERS = 15 };

/* Starts out cleared but for `run`. Its `thread` is 0 on the host's thread, and from 1 on
 * others. */
struct pm_job {
    pm_status (*run)(struct pm_job *, size_t thread, struct pm_meter *);
    pm_status status;
    uint64_t process;    /* that submitted it */
    struct pm_job *next; /* in the queue */
    atomic_bool is_pending, is_cancelled;
};

/* Starts no thread yet. `allowed` is given the host's context. NULL if there is no memory. */
struct pm_workers *pm_workers_new(const pm_host *host, size_t (*allowed)(void *context));
void pm_workers_free(struct pm_workers *workers);

/* Starts as many threads as are allowed and can be had, and gives their number. Takes NULL. */
size_t pm_workers_start(struct pm_workers *workers);

/* Ends the threads. Jobs that they leave in the queue are run when they are awaited. */
void pm_workers_stop(struct pm_workers *workers);

void pm_job_submit(struct pm_workers *workers, struct pm_job *job);

/* Runs queued jobs until this one is done, and gives its status. After an interruption it may still
 * be running. */
pm_status pm_job_await(struct pm_workers *workers, struct pm_job *job, struct pm_meter *meter);

/* Afterwards no thread touches the job. */
void pm_job_cancel(struct pm_workers *workers, struct pm_job *job);

/* One-time work, as with pthread_once: the first thread to come does it. It starts out cleared. */
struct pm_chore {
    atomic_int stage;
};

/* True for the first caller, which must call pm_chore_finish. Others wait for it, and get false. */
bool pm_chore_claim(struct pm_chore *chore);
void pm_chore_finish(struct pm_chore *chore);

#endif
