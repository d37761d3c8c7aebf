/* Writes files on Windows. */
#include "base/slices.h"
#include "io/sink.h"
#include "io/system.h"
#include "io/system_windows.h"

#if defined(_WIN32)
#include <stdio.h>
#include <wchar.h>
#include <windows.h>

static pm_status fail_to_write(DWORD cause, pm_error *error)
{
    if (cause == ERROR_DISK_FULL || cause == ERROR_HANDLE_DISK_FULL)
        return PM_REFUSE(error, "cannot write: the disk is full");
    if (cause == ERROR_BROKEN_PIPE || cause == ERROR_NO_DATA || cause == ERROR_PIPE_NOT_CONNECTED)
        return PM_FAIL(error, "cannot write: " PM_PIPE_IS_CLOSED);
    if (cause == ERROR_INVALID_NAME)
        return PM_FAIL(error, "cannot write: Windows does not allow that name");
    return pm_means_absent(cause) ? PM_FAIL(error, "cannot write: " PM_NO_SUCH_FOLDER)
                                  : pm_fail_with_cause("write", cause, error);
}

static pm_status open_with(const char *path, DWORD access, DWORD sharing, DWORD disposition,
                           struct pm_sink *sink, pm_error *error)
{
    /* The last two keep the server of a named pipe from acting as this user. */
    DWORD flags = FILE_ATTRIBUTE_NORMAL | SECURITY_SQOS_PRESENT | SECURITY_IDENTIFICATION;
    wchar_t *name = pm_full_name(path);
    HANDLE handle = name ? CreateFileW(name, access, sharing, NULL, disposition, flags, NULL)
                         : INVALID_HANDLE_VALUE;
    pm_free_wide(name);
    *sink = (struct pm_sink){.handle = (intptr_t)handle, .is_open = handle != INVALID_HANDLE_VALUE};
    return sink->is_open                         ? PM_OK
           : GetLastError() == ERROR_FILE_EXISTS ? PM_DONE
                                                 : fail_to_write(GetLastError(), error);
}

/* ---- Paths ---- */

pm_status pm_resolve_target(const char *path, struct pm_buffer *full, enum pm_target_kind *target,
                            pm_error *error)
{
    DWORD attributes = pm_attributes_of(path);
    *target = attributes == INVALID_FILE_ATTRIBUTES ? PM_NEW_FILE
              : attributes & FILE_ATTRIBUTE_DEVICE  ? PM_PIPE
                                                    : PM_OLDER_FILE;
    if (*target == PM_OLDER_FILE && attributes & FILE_ATTRIBUTE_DIRECTORY)
        return PM_FAIL(error, "cannot write: " PM_IS_A_DIRECTORY);
    wchar_t *name = pm_full_name(path);
    if (!name)
        return fail_to_write(GetLastError(), error);
    /* A colon in the last name would write into a hidden stream of another file. */
    const wchar_t *last = wcsrchr(name, L'\\');
    full->size = 0;
    pm_status status = *target != PM_PIPE && (!last[1] || wcspbrk(last, L":<>\"|?*"))
                           ? fail_to_write(ERROR_INVALID_NAME, error)
                           : pm_append_narrowed(full, name);
    pm_free_wide(name);
    return status;
}

/* A file cannot be replaced while any program has it open, as a spreadsheet does. */
pm_status pm_check_replaceable(const char *path, pm_error *error)
{
    struct pm_sink older;
    if (!pm_path_is_there(path))
        return PM_OK;
    PM_TRY(open_with(path, GENERIC_WRITE | DELETE, 0, OPEN_EXISTING, &older, error));
    return pm_sink_close(&older, error);
}

pm_status pm_publish_draft(const char *draft, const char *path, bool may_replace, pm_error *error)
{
    enum { TRIES = 40 };
    wchar_t *from = pm_full_name(draft), *to = from ? pm_full_name(path) : NULL;
    bool is_moved = false;
    /* Virus scanners hold a new file for a moment. */
    for (int tries = 0; to && tries < TRIES; tries++, Sleep(PM_POLL_MS))
        if ((is_moved = MoveFileExW(from, to, may_replace ? MOVEFILE_REPLACE_EXISTING : 0)) ||
            (GetLastError() != ERROR_SHARING_VIOLATION && GetLastError() != ERROR_ACCESS_DENIED))
            break;
    pm_free_wide(from);
    pm_free_wide(to);
    return is_moved ? PM_OK : fail_to_write(GetLastError(), error);
}

void pm_remove_draft(const char *draft)
{
    wchar_t *name = pm_full_name(draft);
    if (name)
        DeleteFileW(name);
    pm_free_wide(name);
}

/* ---- Opening and closing ---- */

uint64_t pm_process_number(void)
{
    return GetCurrentProcessId();
}

size_t pm_most_open_sinks(void)
{
    return 256;
}

/* A new file takes its permissions from its folder. */
pm_status pm_sink_create(const char *draft, const char *older, struct pm_sink *sink,
                         pm_error *error)
{
    (void)older;
    return open_with(draft, GENERIC_WRITE, FILE_SHARE_READ, CREATE_NEW, sink, error);
}

pm_status pm_sink_reopen(const char *draft, struct pm_sink *sink, pm_error *error)
{
    return open_with(draft, GENERIC_WRITE, FILE_SHARE_READ, OPEN_EXISTING, sink, error);
}

static pm_status open_pipe(const char *path, struct pm_sink *sink, pm_error *error)
{
    if (path) {
        PM_TRY(open_with(path, GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, OPEN_EXISTING,
                         sink, error));
    } else {
        HANDLE handle = GetStdHandle(STD_OUTPUT_HANDLE);
        if (!handle || handle == INVALID_HANDLE_VALUE)
            return PM_FAIL(error, "cannot write: this program has none; name a file");
        *sink = (struct pm_sink){(intptr_t)handle, .is_open = true, .is_standard_output = true};
    }
    sink->is_pipe = true;
    return PM_OK;
}

pm_status pm_sink_close(struct pm_sink *sink, pm_error *error)
{
    bool is_ours = sink->is_open && !sink->is_standard_output;
    sink->is_open = false;
    return is_ours && !CloseHandle((HANDLE)sink->handle) ? fail_to_write(GetLastError(), error)
                                                         : PM_OK;
}

/* ---- Writing ---- */

static bool seek(const struct pm_sink *sink, uint64_t offset)
{
    LARGE_INTEGER place = {.QuadPart = (LONGLONG)offset};
    return sink->is_pipe || SetFilePointerEx((HANDLE)sink->handle, place, NULL, FILE_BEGIN);
}

pm_status pm_sink_write(const struct pm_sink *sink, uint64_t offset, pm_bytes bytes,
                        pm_error *error)
{
    if (sink->is_standard_output)
        (void)fflush(stdout); /* what the host has printed comes first */
    if (!seek(sink, offset))
        return fail_to_write(GetLastError(), error);
    for (DWORD size; bytes.size > 0; pm_take_bytes(&bytes, size))
        if (!WriteFile((HANDLE)sink->handle, bytes.data, (DWORD)bytes.size, &size, NULL))
            return fail_to_write(GetLastError(), error);
    return PM_OK;
}

/* Windows cannot tell whether a pipe has room, so this waits, and leaves nothing to await. */
pm_status pm_sink_offer(const char *path, struct pm_sink *sink, pm_bytes *bytes, pm_error *error)
{
    if (!sink->is_open)
        PM_TRY(open_pipe(path, sink, error));
    return pm_sink_write(sink, 0, pm_take_bytes(bytes, bytes->size), error);
}

void pm_sinks_await(const struct pm_sink *const *pipes, size_t count)
{
    (void)pipes, (void)count;
}

pm_status pm_sink_truncate(const struct pm_sink *sink, uint64_t size, pm_error *error)
{
    return seek(sink, size) && SetEndOfFile((HANDLE)sink->handle)
               ? PM_OK
               : fail_to_write(GetLastError(), error);
}
#endif
