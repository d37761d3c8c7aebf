/* What the core needs of the operating system, apart from files: threads, and staying loaded.
 * system_posix.c and system_windows.c each implement all of it. */
#ifndef PM_BASE_SYSTEM_H
#define PM_BASE_SYSTEM_H

#include "base/common.h"

#if defined(_WIN32)
/* Each is one pointer, so <windows.h> and its macros can stay out of here. */
typedef void *pm_lock, *pm_condition, *pm_thread_handle;
#define PM_NEW_LOCK NULL
#define PM_NEW_CONDITION NULL
#else
#include <pthread.h>
typedef pthread_mutex_t pm_lock;
typedef pthread_cond_t pm_condition;
typedef pthread_t pm_thread_handle;
#define PM_NEW_LOCK PTHREAD_MUTEX_INITIALIZER
#define PM_NEW_CONDITION PTHREAD_COND_INITIALIZER
#endif

void pm_lock_take(pm_lock *lock);
void pm_lock_release(pm_lock *lock);
void pm_lock_destroy(pm_lock *lock);

/* Both release the lock while they wait, and may wake spuriously. The timeout is under a second. */
void pm_condition_wait(pm_condition *condition, pm_lock *lock);
void pm_condition_wait_for(pm_condition *condition, pm_lock *lock, unsigned nanoseconds);

void pm_condition_wake_one(pm_condition *condition);
void pm_condition_wake_all(pm_condition *condition);
void pm_condition_destroy(pm_condition *condition);

struct pm_thread {
    void (*run)(struct pm_thread *);
    pm_thread_handle handle;
};

/* Calls `run` on a new thread, which takes none of the host's signals. False if none can be had. */
bool pm_thread_start(struct pm_thread *thread);
void pm_thread_join(struct pm_thread *thread);
void pm_thread_yield(void);

/* Lets a forked child, which has none of its parent's other threads, notice the fork. */
uint64_t pm_process_id(void);

/* Keeps this library in memory though the host unloads it, where the linker cannot arrange that. */
void pm_stay_loaded(void);

#endif
