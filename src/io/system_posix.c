/* Files and paths on POSIX systems. */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */
#define _FILE_OFFSET_BITS 64    /* NOLINT(bugprone-reserved-identifier) */

#include "io/system.h"

#if !defined(_WIN32)
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* ---- Reading ---- */

static pm_status fail_with_errno(const char *action, pm_error *error)
{
    int cause = errno;
    const char *reason = cause == ENOENT   ? PM_NO_SUCH_FILE
                         : cause == EISDIR ? PM_IS_A_DIRECTORY
                                           : strerror(cause);
    return PM_FAIL(error, "cannot %s: %s", action, reason);
}

pm_status pm_file_open(const char *path, struct pm_file *file, pm_error *error)
{
    /* Without O_NONBLOCK, opening a named pipe waits for its writer and cannot be interrupted. */
    int descriptor = path ? open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC) : STDIN_FILENO;
    if (descriptor < 0)
        return fail_with_errno("open", error);
    *file = (struct pm_file){.handle = descriptor, .is_standard_input = !path};
    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        pm_status failure = fail_with_errno("open", error);
        pm_file_close(file);
        return failure;
    }
    file->is_regular = S_ISREG(status.st_mode);
    file->identity = (pm_file_identity){(uint64_t)status.st_dev, (uint64_t)status.st_ino};
    return PM_OK;
}

pm_status pm_file_read(const struct pm_file *file, struct pm_meter *meter, uint8_t *out,
                       size_t room, size_t *written, pm_error *error)
{
    struct pollfd input = {.fd = (int)file->handle, .events = POLLIN};
    for (;;) {
        int ready = poll(&input, 1, PM_POLL_MS);
        ssize_t size = ready > 0 ? read(input.fd, out, room) : -1;
        if (size >= 0) {
            *written = (size_t)size;
            return PM_OK;
        }
        if (ready != 0 && errno != EINTR && errno != EAGAIN)
            return fail_with_errno("read", error);
        PM_TRY(pm_meter_spend(meter, PM_WORK_BETWEEN_CHECKS));
    }
}

void pm_file_close(const struct pm_file *file)
{
    if (!file->is_standard_input)
        (void)close((int)file->handle);
}

/* ---- Paths ---- */

bool pm_path_is_there(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

bool pm_path_is_regular(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool pm_is_separator(char byte)
{
    return byte == '/';
}

pm_status pm_append_home(struct pm_buffer *path, pm_error *error)
{
    const char *home = getenv("HOME");
    return home ? pm_buffer_append(path, home, strlen(home))
                : PM_FAIL(error, "HOME is not set; write the path in full");
}

static pm_status escape_for_glob(const char *pattern, size_t literal, struct pm_buffer *out)
{
    for (size_t i = 0; i < literal; i++) {
        PM_TRY(pm_buffer_append(out, "\\", pm_is_among((uint8_t)pattern[i], "\\" PM_WILDCARDS)));
        PM_TRY(pm_buffer_append(out, pattern + i, 1));
    }
    return pm_buffer_append(out, pattern + literal, strlen(pattern + literal) + 1);
}

static int should_glob_stop(const char *folder, int cause)
{
    (void)folder;
    return cause != ENOENT && cause != ENOTDIR;
}

static pm_status append_globbed(const char *pattern, struct pm_buffer *paths)
{
    glob_t found = {0};
    int outcome = glob(pattern, GLOB_MARK | GLOB_NOSORT, should_glob_stop, &found);
    pm_status status = outcome == GLOB_NOSPACE   ? PM_NO_MEMORY
                       : outcome == GLOB_ABORTED ? PM_INVALID
                                                 : PM_OK;
    for (size_t i = 0; outcome == 0 && status == PM_OK && i < found.gl_pathc; i++) {
        size_t size = strlen(found.gl_pathv[i]);
        if (found.gl_pathv[i][size - 1] != '/')
            status = pm_buffer_append(paths, found.gl_pathv[i], size + 1);
    }
    globfree(&found);
    return status;
}

pm_status pm_append_matching_files(const char *pattern, size_t literal, struct pm_buffer *paths)
{
    struct pm_buffer escaped = {.host = paths->host};
    pm_status status = escape_for_glob(pattern, literal, &escaped);
    if (status == PM_OK)
        status = append_globbed((const char *)escaped.bytes, paths);
    pm_buffer_free(&escaped);
    return status;
}
#endif
