/* Files and paths on Windows, by its own API. The C library limits a path to 260 characters, and
 * reads standard input in text mode unless the host's mode is changed. */
#include "io/system_windows.h"
#include "base/hash.h"
#include "io/paths.h"
#include "io/system.h"

#if defined(_WIN32)
#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

/* ---- Names. These give text for pm_free_wide, or NULL with the cause in GetLastError. ---- */

static wchar_t *new_wide(size_t length)
{
    wchar_t *text = calloc(length, sizeof *text);
    if (!text)
        SetLastError(ERROR_NOT_ENOUGH_MEMORY);
    return text;
}

void pm_free_wide(wchar_t *text)
{
    DWORD cause = GetLastError();
    free(text);
    SetLastError(cause);
}

static wchar_t *widened(const char *text)
{
    int length = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, NULL, 0);
    wchar_t *wide = length > 0 ? new_wide((size_t)length) : NULL;
    if (wide)
        MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, length);
    return wide;
}

/* Such as \\.\pipe\reads, or \\.\NUL. */
static bool names_device(const wchar_t *name)
{
    return wcsncmp(name, L"\\\\.\\", 4) == 0;
}

wchar_t *pm_full_name(const char *path)
{
    enum { LONGEST_PREFIX = 8 };
    wchar_t *given = widened(path);
    if (given)
        SetLastError(ERROR_INVALID_NAME); /* an empty path may fail without a cause */
    DWORD room = given ? GetFullPathNameW(given, 0, NULL, NULL) : 0;
    wchar_t *name = room > 0 ? new_wide(LONGEST_PREFIX + room) : NULL;
    if (name) {
        wchar_t *full = name + LONGEST_PREFIX;
        GetFullPathNameW(given, room, full, NULL);
        bool has_prefix = names_device(full) || wcsncmp(full, L"\\\\?\\", 4) == 0;
        bool is_shared = !has_prefix && full[0] == L'\\';
        wcscpy(name, has_prefix ? L"" : is_shared ? L"\\\\?\\UNC" : L"\\\\?\\");
        wmemmove(name + wcslen(name), full + is_shared, wcslen(full + is_shared) + 1);
    }
    pm_free_wide(given);
    return name;
}

pm_status pm_append_narrowed(struct pm_buffer *out, const wchar_t *text)
{
    int room = 3 * (int)wcslen(text) + 1;
    PM_TRY(pm_buffer_reserve(out, (size_t)room));
    char *end = (char *)out->bytes + out->size;
    *end = '\0';
    WideCharToMultiByte(CP_UTF8, 0, text, -1, end, room, NULL, NULL);
    out->size += strlen(end);
    return PM_OK;
}

static void raise_case(wchar_t *text)
{
    int length = (int)wcslen(text);
    LCMapStringW(LOCALE_INVARIANT, LCMAP_UPPERCASE, text, length, text, length);
}

bool pm_means_absent(DWORD cause)
{
    return cause == ERROR_FILE_NOT_FOUND || cause == ERROR_PATH_NOT_FOUND ||
           cause == ERROR_INVALID_NAME || cause == ERROR_BAD_PATHNAME || cause == ERROR_DIRECTORY ||
           cause == ERROR_BAD_NETPATH || cause == ERROR_BAD_NET_NAME;
}

/* ---- Paths ---- */

/* A pipe is not queried, since that would use up its writer's connection. */
DWORD pm_attributes_of(const char *path)
{
    wchar_t *name = pm_full_name(path);
    DWORD attributes = !name                ? INVALID_FILE_ATTRIBUTES
                       : names_device(name) ? FILE_ATTRIBUTE_DEVICE
                                            : GetFileAttributesW(name);
    pm_free_wide(name);
    return attributes;
}

bool pm_path_is_there(const char *path)
{
    return pm_attributes_of(path) != INVALID_FILE_ATTRIBUTES;
}

bool pm_path_is_regular(const char *path)
{
    return !(pm_attributes_of(path) & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_DEVICE));
}

bool pm_is_separator(char byte)
{
    return byte == '/' || byte == '\\';
}

pm_status pm_append_home(struct pm_buffer *path, pm_error *error)
{
    DWORD room = GetEnvironmentVariableW(L"USERPROFILE", NULL, 0);
    if (room == 0)
        return PM_FAIL(error, "USERPROFILE is not set; write the path in full");
    wchar_t *home = new_wide(room);
    if (!home)
        return PM_NO_MEMORY;
    GetEnvironmentVariableW(L"USERPROFILE", home, room);
    pm_status status = pm_append_narrowed(path, home);
    pm_free_wide(home);
    return status;
}

/* ---- Wildcards. Windows' own know no brackets, and let *.fas match a.fasta by its short name. A
 * pattern is taken one name at a time, from the list of the paths that match it so far. ---- */

/* Appends the path of each entry whose name fits `pattern`, which is in capitals. */
static pm_status append_fitting(const char *folder, const wchar_t *pattern, HANDLE listing,
                                WIN32_FIND_DATAW *entry, struct pm_buffer *out)
{
    do {
        wchar_t name[MAX_PATH];
        raise_case(wcscpy(name, entry->cFileName));
        if (!wcscmp(name, L".") || !wcscmp(name, L"..") || !pm_name_fits(name, pattern))
            continue;
        PM_TRY(pm_buffer_append(out, folder, strlen(folder)));
        PM_TRY(pm_append_narrowed(out, entry->cFileName));
        PM_TRY(pm_buffer_append(out, "", 1));
    } while (FindNextFileW(listing, entry));
    return GetLastError() == ERROR_NO_MORE_FILES ? PM_OK : PM_INVALID;
}

static pm_status append_joined(struct pm_buffer *out, const char *start, pm_bytes end)
{
    PM_TRY(pm_buffer_append(out, start, strlen(start)));
    PM_TRY(pm_buffer_append(out, end.data, end.size));
    return pm_buffer_append(out, "", 1);
}

/* Applies `convert` to `start` + `end`, which are joined in the spare room of `scratch`. */
static wchar_t *wide_of_joined(wchar_t *(*convert)(const char *), const char *start, pm_bytes end,
                               struct pm_buffer *scratch)
{
    size_t size = scratch->size;
    SetLastError(ERROR_NOT_ENOUGH_MEMORY);
    bool has_room = append_joined(scratch, start, end) == PM_OK;
    scratch->size = size;
    return has_room ? convert((const char *)scratch->bytes + size) : NULL;
}

static pm_status append_entries(const char *folder, pm_bytes pattern, struct pm_buffer *out)
{
    wchar_t *wanted = wide_of_joined(widened, "", pattern, out);
    wchar_t *all = wanted ? wide_of_joined(pm_full_name, folder, pm_string_bytes("*"), out) : NULL;
    WIN32_FIND_DATAW entry;
    HANDLE listing = all ? FindFirstFileW(all, &entry) : INVALID_HANDLE_VALUE;
    pm_status status;
    if (listing == INVALID_HANDLE_VALUE) {
        DWORD cause = GetLastError();
        status = cause == ERROR_NOT_ENOUGH_MEMORY                                  ? PM_NO_MEMORY
                 : pm_means_absent(cause) || cause == ERROR_NO_UNICODE_TRANSLATION ? PM_OK
                                                                                   : PM_INVALID;
    } else {
        raise_case(wanted);
        status = append_fitting(folder, wanted, listing, &entry, out);
        FindClose(listing);
    }
    pm_free_wide(all);
    pm_free_wide(wanted);
    return status;
}

/* Adds `part` to each of `paths`: as it stands, or else as each of the names that fit it. */
static pm_status extend_paths(struct pm_buffer *paths, pm_bytes part, bool is_literal)
{
    struct pm_buffer longer = {.host = paths->host};
    pm_status status = PM_OK;
    for (size_t at = 0; at < paths->size && status == PM_OK;) {
        const char *path = (const char *)paths->bytes + at;
        status =
            is_literal ? append_joined(&longer, path, part) : append_entries(path, part, &longer);
        at += strlen(path) + 1;
    }
    pm_buffer_free(paths);
    *paths = longer;
    return status;
}

/* How much of `pattern` comes before the first name with a wildcard at or after `from`. */
static size_t literal_prefix(const char *pattern, size_t from)
{
    size_t size = from + strcspn(pattern + from, PM_WILDCARDS);
    if (pattern[size])
        while (size > from && !pm_is_separator(pattern[size - 1]) && pattern[size - 1] != ':')
            size--;
    return size;
}

static pm_status list_candidates(const char *pattern, size_t literal, struct pm_buffer *paths)
{
    if (pm_is_separator(pattern[0]) && pm_is_separator(pattern[1]) && pattern[2] == '?')
        literal = pm_max(literal, 3);
    PM_TRY(pm_buffer_append(paths, "", 1));
    for (; *pattern; literal = 0) {
        size_t size = literal_prefix(pattern, literal);
        bool is_literal = size > 0;
        size = is_literal ? size : strcspn(pattern, "/\\");
        PM_TRY(extend_paths(paths, (pm_bytes){pattern, size}, is_literal));
        pattern += size;
    }
    return PM_OK;
}

pm_status pm_append_matching_files(const char *pattern, size_t literal, struct pm_buffer *paths)
{
    struct pm_buffer candidates = {.host = paths->host};
    pm_status status = list_candidates(pattern, literal, &candidates);
    for (size_t at = 0; at < candidates.size && status == PM_OK;) {
        const char *path = (const char *)candidates.bytes + at;
        DWORD attributes = pm_attributes_of(path);
        /* A file that is there but cannot be asked is kept, so that opening it says why. */
        if (attributes == INVALID_FILE_ATTRIBUTES ? !pm_means_absent(GetLastError())
                                                  : !(attributes & FILE_ATTRIBUTE_DIRECTORY))
            status = pm_buffer_append(paths, path, strlen(path) + 1);
        at += strlen(path) + 1;
    }
    pm_buffer_free(&candidates);
    return status;
}

/* ---- Reading ---- */

/* The message for a common error, or NULL. */
static const char *words_for(DWORD cause)
{
    switch (cause) {
    case ERROR_NO_UNICODE_TRANSLATION:
        return "the path is not UTF-8; convert it to that";
    case ERROR_ACCESS_DENIED:
        return "access is denied; check its permissions";
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_PIPE_BUSY:
        return "another program is using it; close that one";
    default:
        return pm_means_absent(cause) ? PM_NO_SUCH_FILE : NULL;
    }
}

pm_status pm_fail_with_cause(const char *action, DWORD cause, pm_error *error)
{
    if (cause == ERROR_NOT_ENOUGH_MEMORY)
        return PM_NO_MEMORY;
    if (words_for(cause))
        return PM_FAIL(error, "cannot %s: %s", action, words_for(cause));
    return PM_FAIL(error, "cannot %s: Windows error %lu; `net helpmsg %lu` explains it", action,
                   cause, cause);
}

/* Pipes have no numbers here, so `name` tells them apart. It is NULL for standard input. */
static pm_file_identity identity_of(HANDLE handle, bool is_regular, wchar_t *name)
{
    BY_HANDLE_FILE_INFORMATION facts;
    if (is_regular && GetFileInformationByHandle(handle, &facts))
        return (pm_file_identity){facts.dwVolumeSerialNumber,
                                  (uint64_t)facts.nFileIndexHigh << 32 | facts.nFileIndexLow};
    if (name)
        raise_case(name);
    return (pm_file_identity){
        UINT64_MAX, name ? pm_hash_bytes(0, (pm_bytes){name, wcslen(name) * sizeof *name}) : 0};
}

static HANDLE open_by_name(const wchar_t *name)
{
    DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
    /* The last two keep the server of a named pipe from acting as this user. */
    DWORD flags = FILE_FLAG_SEQUENTIAL_SCAN | SECURITY_SQOS_PRESENT | SECURITY_IDENTIFICATION;
    return name ? CreateFileW(name, GENERIC_READ, sharing, NULL, OPEN_EXISTING, flags, NULL) : NULL;
}

static pm_status fail_to_open(const char *path, DWORD cause, pm_error *error)
{
    if (!path)
        return PM_FAIL(error, "cannot open: this program has none; name a file");
    DWORD attributes = pm_attributes_of(path);
    return attributes != INVALID_FILE_ATTRIBUTES && attributes & FILE_ATTRIBUTE_DIRECTORY
               ? PM_FAIL(error, "cannot read: " PM_IS_A_DIRECTORY)
               : pm_fail_with_cause("open", cause, error);
}

pm_status pm_file_open(const char *path, struct pm_file *file, pm_error *error)
{
    wchar_t *name = path ? pm_full_name(path) : NULL;
    HANDLE handle = path ? open_by_name(name) : GetStdHandle(STD_INPUT_HANDLE);
    bool is_open = handle && handle != INVALID_HANDLE_VALUE;
    if (is_open) {
        *file = (struct pm_file){.handle = (intptr_t)handle,
                                 .is_standard_input = !path,
                                 .is_regular = GetFileType(handle) == FILE_TYPE_DISK};
        file->identity = identity_of(handle, file->is_regular, name);
    }
    pm_free_wide(name);
    return is_open ? PM_OK : fail_to_open(path, GetLastError(), error);
}

struct read_request {
    HANDLE file, is_done;
    uint8_t *out;
    DWORD room, size, cause;
};

static void read_at_once(struct read_request *request)
{
    /* Ctrl-C ends a read of the console as a success, and shows only in the last error. */
    SetLastError(ERROR_SUCCESS);
    bool has_read = ReadFile(request->file, request->out, request->room, &request->size, NULL);
    DWORD cause = GetLastError();
    bool is_sound = request->size > 0 || (has_read && cause != ERROR_OPERATION_ABORTED);
    request->cause = is_sound ? ERROR_SUCCESS : cause;
}

static DWORD WINAPI read_and_tell(void *context)
{
    struct read_request *request = context;
    read_at_once(request);
    SetEvent(request->is_done);
    return 0;
}

/* Windows cannot wait for a pipe to have bytes without reading them. So a thread of its pool reads,
 * and this one waits for that. */
static pm_status read_in_spells(struct read_request *request, struct pm_meter *meter)
{
    request->is_done = CreateEventW(NULL, TRUE, FALSE, NULL);
    if (!request->is_done)
        return PM_NO_MEMORY;
    bool is_queued = QueueUserWorkItem(read_and_tell, request, WT_EXECUTELONGFUNCTION);
    pm_status status = is_queued ? PM_OK : PM_NO_MEMORY;
    while (is_queued && WaitForSingleObject(request->is_done, PM_POLL_MS) == WAIT_TIMEOUT) {
        if (status == PM_OK)
            status = pm_meter_spend(meter, PM_WORK_BETWEEN_CHECKS);
        if (status != PM_OK)
            CancelIoEx(request->file, NULL);
    }
    CloseHandle(request->is_done);
    return status;
}

pm_status pm_file_read(const struct pm_file *file, struct pm_meter *meter, uint8_t *out,
                       size_t room, size_t *written, pm_error *error)
{
    struct read_request request = {
        .file = (HANDLE)file->handle, .out = out, .room = (DWORD)pm_min(room, MAXDWORD)};
    for (;;) {
        if (file->is_regular)
            read_at_once(&request);
        else
            PM_TRY(read_in_spells(&request, meter));
        DWORD cause = request.cause;
        *written = request.size;
        if (request.size > 0 || cause == ERROR_BROKEN_PIPE || cause == ERROR_PIPE_NOT_CONNECTED)
            return PM_OK;
        if (cause != ERROR_SUCCESS && cause != ERROR_OPERATION_ABORTED)
            return pm_fail_with_cause("read", cause, error);
        /* From a pipe that is still alive, no bytes are only an empty write. */
        if (cause == ERROR_SUCCESS && !PeekNamedPipe(request.file, NULL, 0, NULL, NULL, NULL))
            return PM_OK;
        PM_TRY(pm_meter_spend(meter, PM_WORK_BETWEEN_CHECKS));
    }
}

void pm_file_close(const struct pm_file *file)
{
    if (!file->is_standard_input)
        CloseHandle((HANDLE)file->handle);
}
#endif
