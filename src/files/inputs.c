/* Reads through descriptors, so that a silent pipe can be interrupted. */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */
#define _FILE_OFFSET_BITS 64    /* NOLINT(bugprone-reserved-identifier) */

#include "files/inputs.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

struct memory {
    struct pm_stream stream;
    pm_bytes rest;
};

static pm_status read_memory(struct pm_stream *stream, uint8_t *out, size_t room, size_t *written,
                             pm_error *error)
{
    pm_bytes *rest = &((struct memory *)stream)->rest;
    (void)error;
    *written = pm_min(room, rest->size);
    if (*written) {
        memcpy(out, rest->data, *written);
        *rest = (pm_bytes){(const uint8_t *)rest->data + *written, rest->size - *written};
    }
    return PM_OK;
}

pm_status pm_push_memory(struct pm_arena *arena, pm_bytes contents, struct pm_stream **top)
{
    struct memory *memory = pm_stream_push(arena, sizeof *memory, top);
    if (!memory)
        return PM_NO_MEMORY;
    memory->stream.read = read_memory;
    memory->rest = contents;
    return PM_OK;
}

struct file {
    struct pm_stream stream;
    int descriptor;
};

static pm_status fail_with_errno(const char *action, pm_error *error)
{
    int cause = errno;
    const char *reason = cause == ENOENT ? "no such file; check the path and the working directory"
                         : cause == EISDIR ? "it is a directory; name a file in it"
                                           : strerror(cause);
    return PM_FAIL(error, "cannot %s: %s", action, reason);
}

/* A pipe may be silent for ever, so wait in short spells and ask the host between them. */
static pm_status read_file(struct pm_stream *stream, uint8_t *out, size_t room, size_t *written,
                           pm_error *error)
{
    enum { SPELL_MS = 25 };
    struct pollfd input = {.fd = ((struct file *)stream)->descriptor, .events = POLLIN};
    for (;;) {
        int ready = poll(&input, 1, SPELL_MS);
        ssize_t size = ready > 0 ? read(input.fd, out, room) : -1;
        if (size >= 0) {
            *written = (size_t)size;
            return PM_OK;
        }
        if (ready != 0 && errno != EINTR && errno != EAGAIN)
            return fail_with_errno("read", error);
        PM_TRY(pm_meter_spend(&stream->meter, PM_WORK_BETWEEN_CHECKS));
    }
}

static void close_file(struct pm_stream *stream)
{
    (void)close(((struct file *)stream)->descriptor);
}

pm_status pm_push_file(struct pm_arena *arena, const char *path, struct pm_stream **top,
                       struct pm_file_facts *facts, pm_error *error)
{
    struct file *file = pm_stream_push(arena, sizeof *file, top);
    if (!file)
        return PM_NO_MEMORY;
    file->stream.read = read_file;
    bool is_standard_input = strcmp(path, "-") == 0;
    /* Without O_NONBLOCK, opening a named pipe waits for its writer and cannot be interrupted. */
    file->descriptor =
        is_standard_input ? STDIN_FILENO : open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file->descriptor < 0)
        return fail_with_errno("open", error);
    file->stream.close = is_standard_input ? NULL : close_file;
    struct stat status;
    if (fstat(file->descriptor, &status) != 0)
        return fail_with_errno("open", error);
    *facts = (struct pm_file_facts){S_ISREG(status.st_mode) && !is_standard_input,
                                    {(uint64_t)status.st_dev, (uint64_t)status.st_ino}};
    return PM_OK;
}
