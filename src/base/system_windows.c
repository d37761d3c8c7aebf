/* Implements system.h with the Windows API. */
#include "base/system.h"

#if defined(_WIN32)
#include <process.h>
#include <windows.h>

_Static_assert(sizeof(SRWLOCK) == sizeof(pm_lock), "a lock is one pointer");
_Static_assert(sizeof(CONDITION_VARIABLE) == sizeof(pm_condition), "a condition is one pointer");

void pm_lock_take(pm_lock *lock)
{
    AcquireSRWLockExclusive((SRWLOCK *)lock);
}

void pm_lock_release(pm_lock *lock)
{
    ReleaseSRWLockExclusive((SRWLOCK *)lock);
}

void pm_lock_destroy(pm_lock *lock)
{
    (void)lock;
}

void pm_condition_wait(pm_condition *condition, pm_lock *lock)
{
    SleepConditionVariableSRW((CONDITION_VARIABLE *)condition, (SRWLOCK *)lock, INFINITE, 0);
}

void pm_condition_wait_for(pm_condition *condition, pm_lock *lock, unsigned nanoseconds)
{
    enum { MILLISECOND = 1000000 };
    SleepConditionVariableSRW((CONDITION_VARIABLE *)condition, (SRWLOCK *)lock,
                              nanoseconds / MILLISECOND, 0);
}

void pm_condition_wake_one(pm_condition *condition)
{
    WakeConditionVariable((CONDITION_VARIABLE *)condition);
}

void pm_condition_wake_all(pm_condition *condition)
{
    WakeAllConditionVariable((CONDITION_VARIABLE *)condition);
}

void pm_condition_destroy(pm_condition *condition)
{
    (void)condition;
}

static unsigned __stdcall enter_thread(void *context)
{
    struct pm_thread *thread = context;
    thread->run(thread);
    return 0;
}

bool pm_thread_start(struct pm_thread *thread)
{
    thread->handle = (HANDLE)_beginthreadex(NULL, 0, enter_thread, thread, 0, NULL);
    return thread->handle != NULL;
}

void pm_thread_join(struct pm_thread *thread)
{
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
}

void pm_thread_yield(void)
{
    SwitchToThread();
}

uint64_t pm_process_id(void)
{
    return GetCurrentProcessId();
}

void pm_stay_loaded(void)
{
    static const wchar_t within_this_library = 0;
    HMODULE library;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS,
                       &within_this_library, &library);
}
#endif
