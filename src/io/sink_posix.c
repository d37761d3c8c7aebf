/* Writes files on POSIX systems. */
#define _XOPEN_SOURCE 700    /* NOLINT(bugprone-reserved-identifier) */
#define _FILE_OFFSET_BITS 64 /* NOLINT(bugprone-reserved-identifier) */

#include "base/slices.h"
#include "io/sink.h"
#include "io/system.h"

#if !defined(_WIN32)
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static pm_status fail_to_write(int cause, pm_error *error)
{
    pm_error_set(error, "cannot write: %s",
                 cause == ENOENT   ? PM_NO_SUCH_FOLDER
                 : cause == EISDIR ? PM_IS_A_DIRECTORY
                 : cause == EPIPE  ? PM_PIPE_IS_CLOSED
                                   : strerror(cause));
    return cause == ENOSPC || cause == EDQUOT || cause == EFBIG ? PM_TOO_BIG : PM_INVALID;
}

/* ---- Paths ---- */

/* These name what the host has open, which must be added to even if it is a regular file. */
static bool names_descriptor(const char *path)
{
    pm_bytes text = pm_string_bytes(path);
    return pm_starts_with(text, "/dev/std") || pm_starts_with(text, "/dev/fd/") ||
           pm_starts_with(text, "/proc/self/fd/");
}

static const char *name_in(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* `resolved` has room for PATH_MAX bytes. Sets errno if it returns false. */
static bool resolve_folder(const char *path, char *resolved)
{
    char folder[PATH_MAX];
    int size = snprintf(folder, sizeof folder, "%.*s.", (int)(name_in(path) - path), path);
    errno = ENAMETOOLONG;
    return size < PATH_MAX && realpath(folder, resolved);
}

pm_status pm_resolve_target(const char *path, struct pm_buffer *full, enum pm_target_kind *target,
                            pm_error *error)
{
    char resolved[PATH_MAX];
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists ? S_ISDIR(status.st_mode) : errno != ENOENT)
        return fail_to_write(exists ? EISDIR : errno, error);
    *target = exists && (!S_ISREG(status.st_mode) || names_descriptor(path)) ? PM_PIPE
              : pm_path_is_there(path)                                       ? PM_OLDER_FILE
                                                                             : PM_NEW_FILE;
    bool follows_link = exists && *target == PM_OLDER_FILE;
    if (follows_link ? !realpath(path, resolved) : !resolve_folder(path, resolved))
        return fail_to_write(errno, error);
    PM_TRY(pm_buffer_assign(full, pm_string_bytes(resolved)));
    if (!follows_link) {
        PM_TRY(pm_buffer_append(full, "/", full->size > 1));
        PM_TRY(pm_buffer_append(full, name_in(path), strlen(name_in(path))));
    }
    return pm_buffer_terminate(full);
}

pm_status pm_check_replaceable(const char *path, pm_error *error)
{
    char folder[PATH_MAX];
    struct stat of_file, of_folder;
    if (lstat(path, &of_file) != 0)
        return PM_OK;
    if (S_ISDIR(of_file.st_mode))
        return fail_to_write(EISDIR, error);
    if ((!S_ISLNK(of_file.st_mode) && faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) != 0) ||
        !resolve_folder(path, folder) || stat(folder, &of_folder) != 0)
        return fail_to_write(errno, error);
    /* In a folder such as /tmp, only the owner of a file may replace it. */
    uid_t user = geteuid();
    bool is_guarded = (of_folder.st_mode & S_ISVTX) && user != 0 && user != of_file.st_uid &&
                      user != of_folder.st_uid;
    return is_guarded ? fail_to_write(EPERM, error) : PM_OK;
}

pm_status pm_publish_draft(const char *draft, const char *path, bool may_replace, pm_error *error)
{
    /* Unlike rename, link refuses to replace. Some file systems have no links. */
    if (!may_replace && link(draft, path) == 0) {
        pm_remove_draft(draft);
        return PM_OK;
    }
    bool is_taken = !may_replace && errno == EEXIST;
    return !is_taken && rename(draft, path) == 0 ? PM_OK : fail_to_write(errno, error);
}

void pm_remove_draft(const char *draft)
{
    (void)unlink(draft);
}

/* ---- Opening and closing ---- */

uint64_t pm_process_number(void)
{
    return (uint64_t)getpid();
}

size_t pm_most_open_sinks(void)
{
    enum { SHARE = 4, MOST = 256 };
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return 0;
    return limit.rlim_cur / SHARE < MOST ? (size_t)(limit.rlim_cur / SHARE) : MOST;
}

static pm_status adopt(int descriptor, struct pm_sink *sink, pm_error *error)
{
    *sink = (struct pm_sink){.handle = descriptor, .is_open = descriptor >= 0};
    return sink->is_open ? PM_OK : fail_to_write(errno, error);
}

pm_status pm_sink_create(const char *draft, const char *older, struct pm_sink *sink,
                         pm_error *error)
{
    struct stat status;
    bool copies_mode = older && stat(older, &status) == 0;
    int descriptor =
        open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, copies_mode ? 0600 : 0666);
    if (descriptor < 0 && errno == EEXIST)
        return PM_DONE;
    if (descriptor >= 0 && copies_mode) {
        /* The older file's group keeps its rights, but no other group may gain them. */
        mode_t kept = fchown(descriptor, (uid_t)-1, status.st_gid) == 0 ? 0777 : 0707;
        (void)fchmod(descriptor, (status.st_mode & kept) | 0600);
    }
    return adopt(descriptor, sink, error);
}

pm_status pm_sink_reopen(const char *draft, struct pm_sink *sink, pm_error *error)
{
    return adopt(open(draft, O_WRONLY | O_NOFOLLOW | O_CLOEXEC), sink, error);
}

static bool is_named_pipe(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISFIFO(status.st_mode);
}

/* Opened again by its name, standard output would have an offset apart from the host's. */
static bool is_standard_output(const char *path)
{
    struct stat of_path, of_output;
    return !path || (stat(path, &of_path) == 0 && fstat(STDOUT_FILENO, &of_output) == 0 &&
                     of_path.st_dev == of_output.st_dev && of_path.st_ino == of_output.st_ino);
}

/* With O_NONBLOCK, a named pipe without a reader fails instead of waiting. It then stays closed. */
static pm_status open_pipe(const char *path, struct pm_sink *sink, pm_error *error)
{
    bool is_shared = is_standard_output(path);
    int descriptor =
        is_shared ? STDOUT_FILENO : open(path, O_WRONLY | O_APPEND | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0 && errno == ENXIO && is_named_pipe(path))
        return PM_OK;
    PM_TRY(adopt(descriptor, sink, error));
    sink->is_pipe = true;
    sink->is_standard_output = is_shared;
    return PM_OK;
}

pm_status pm_sink_close(struct pm_sink *sink, pm_error *error)
{
    bool is_ours = sink->is_open && !sink->is_standard_output;
    sink->is_open = false;
    return is_ours && close((int)sink->handle) != 0 && errno != EINTR ? fail_to_write(errno, error)
                                                                      : PM_OK;
}

/* ---- Writing ---- */

/* As write or pwrite. A closed pipe and the limit on a file's size raise signals that would end the
 * host, so those are held back and then taken. */
static ssize_t write_without_signals(const struct pm_sink *sink, uint64_t offset, pm_bytes bytes)
{
    int raised = sink->is_pipe ? SIGPIPE : SIGXFSZ;
    sigset_t held, usual, pending;
    sigemptyset(&held);
    sigaddset(&held, raised);
    pthread_sigmask(SIG_BLOCK, &held, &usual);
    if (sink->is_standard_output)
        (void)fflush(stdout); /* what the host has printed comes first */
    ssize_t size = sink->is_pipe ? write((int)sink->handle, bytes.data, bytes.size)
                                 : pwrite((int)sink->handle, bytes.data, bytes.size, (off_t)offset);
    int cause = errno;
    if (size < (ssize_t)bytes.size && !sigismember(&usual, raised) && sigpending(&pending) == 0 &&
        sigismember(&pending, raised))
        (void)sigwait(&held, &raised);
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    errno = cause;
    return size;
}

static pm_status write_some(const struct pm_sink *sink, uint64_t offset, pm_bytes *bytes,
                            pm_error *error)
{
    ssize_t size = write_without_signals(sink, offset, *bytes);
    if (size > 0)
        pm_take_bytes(bytes, (size_t)size);
    return size >= 0 || errno == EINTR || errno == EAGAIN ? PM_OK : fail_to_write(errno, error);
}

pm_status pm_sink_write(const struct pm_sink *sink, uint64_t offset, pm_bytes bytes,
                        pm_error *error)
{
    for (uint64_t end = offset + bytes.size; bytes.size > 0;)
        PM_TRY(write_some(sink, end - bytes.size, &bytes, error));
    return PM_OK;
}

pm_status pm_sink_offer(const char *path, struct pm_sink *sink, pm_bytes *bytes, pm_error *error)
{
    if (!sink->is_open)
        PM_TRY(open_pipe(path, sink, error));
    struct pollfd output = {.fd = (int)sink->handle, .events = POLLOUT};
    return sink->is_open && bytes->size > 0 && poll(&output, 1, 0) > 0
               ? write_some(sink, 0, bytes, error)
               : PM_OK;
}

void pm_sinks_await(const struct pm_sink *const *pipes, size_t count)
{
    struct pollfd outputs[PM_MOST_AWAITED];
    for (size_t i = 0; i < count; i++)
        outputs[i] = (struct pollfd){.fd = pipes[i]->is_open ? (int)pipes[i]->handle : -1,
                                     .events = POLLOUT};
    (void)poll(outputs, (nfds_t)count, PM_POLL_MS);
}

pm_status pm_sink_truncate(const struct pm_sink *sink, uint64_t size, pm_error *error)
{
    return ftruncate((int)sink->handle, (off_t)size) == 0 ? PM_OK : fail_to_write(errno, error);
}
#endif
