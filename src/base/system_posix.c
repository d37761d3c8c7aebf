/* Implements system.h with POSIX threads. */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */

#include "base/system.h"

#if !defined(_WIN32)
#include <sched.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

void pm_lock_take(pm_lock *lock)
{
    pthread_mutex_lock(lock);
}

void pm_lock_release(pm_lock *lock)
{
    pthread_mutex_unlock(lock);
}

void pm_lock_destroy(pm_lock *lock)
{
    pthread_mutex_destroy(lock);
}

void pm_condition_wait(pm_condition *condition, pm_lock *lock)
{
    pthread_cond_wait(condition, lock);
}

void pm_condition_wait_for(pm_condition *condition, pm_lock *lock, unsigned nanoseconds)
{
    enum { SECOND = 1000000000 };
    struct timespec until;
    if (clock_gettime(CLOCK_REALTIME, &until) != 0)
        return;
    until.tv_nsec += (long)nanoseconds;
    until.tv_sec += until.tv_nsec / SECOND;
    until.tv_nsec %= SECOND;
    pthread_cond_timedwait(condition, lock, &until);
}

void pm_condition_wake_one(pm_condition *condition)
{
    pthread_cond_signal(condition);
}

void pm_condition_wake_all(pm_condition *condition)
{
    pthread_cond_broadcast(condition);
}

void pm_condition_destroy(pm_condition *condition)
{
    pthread_cond_destroy(condition);
}

static void *enter_thread(void *context)
{
    struct pm_thread *thread = context;
    thread->run(thread);
    return NULL;
}

bool pm_thread_start(struct pm_thread *thread)
{
    sigset_t all, usual;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &usual);
    bool has_started = pthread_create(&thread->handle, NULL, enter_thread, thread) == 0;
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return has_started;
}

void pm_thread_join(struct pm_thread *thread)
{
    pthread_join(thread->handle, NULL);
}

void pm_thread_yield(void)
{
    sched_yield();
}

uint64_t pm_process_id(void)
{
    return (uint64_t)getpid();
}

#if defined(PM_PIN_AT_RUN_TIME)
#include <dlfcn.h>

void pm_stay_loaded(void)
{
    static const char within_this_library = 0;
    Dl_info library;
    if (dladdr(&within_this_library, &library))
        (void)dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}
#else
/* The linker does it, with -z nodelete. */
void pm_stay_loaded(void)
{
}
#endif
#endif
