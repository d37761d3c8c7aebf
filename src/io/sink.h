/* What writing files needs of the operating system. sink_posix.c and sink_windows.c each do all of
 * it. Paths are UTF-8. A full disk is PM_TOO_BIG, and errors give the cause without the path. */
#ifndef PM_IO_SINK_H
#define PM_IO_SINK_H

#include "base/buffer.h"
#include "base/message.h"

enum pm_target_kind {
    PM_NEW_FILE,
    PM_OLDER_FILE,
    PM_PIPE, /* or a terminal or a device: it can only be written in order, and for good */
};

/* Replaces `full` with the path from the root, so that all spellings of it agree and a change of
 * the working directory does not matter. A NUL follows it. */
pm_status pm_resolve_target(const char *path, struct pm_buffer *full, enum pm_target_kind *target,
                            pm_error *error);

/* Fails if a draft, as far as can be told, could not take the place of the older file. */
pm_status pm_check_replaceable(const char *path, pm_error *error);

uint64_t pm_process_number(void);

/* How many files may stay open without starving the host of descriptors. */
size_t pm_most_open_sinks(void);

/* A file that is open for writing. Starts out cleared. */
struct pm_sink {
    intptr_t handle;
    bool is_open, is_pipe, is_standard_output;
};

/* Creates a draft, with the permissions of the file `older` if that is not NULL. PM_DONE if
 * something of that name exists. */
pm_status pm_sink_create(const char *draft, const char *older, struct pm_sink *sink,
                         pm_error *error);
pm_status pm_sink_reopen(const char *draft, struct pm_sink *sink, pm_error *error);

/* Writes all the bytes to a draft. */
pm_status pm_sink_write(const struct pm_sink *sink, uint64_t offset, pm_bytes bytes,
                        pm_error *error);

/* Opens a pipe if it has a reader by now, and takes off `bytes` what it accepts without waiting.
 * `path` is NULL for standard output. */
pm_status pm_sink_offer(const char *path, struct pm_sink *sink, pm_bytes *bytes, pm_error *error);

enum { PM_MOST_AWAITED = 256 };

/* Waits for a moment, or until one of the pipes has room. */
void pm_sinks_await(const struct pm_sink *const *pipes, size_t count);

pm_status pm_sink_truncate(const struct pm_sink *sink, uint64_t size, pm_error *error);

/* Network file systems report a full disk only now. Standard output stays open for the host. */
pm_status pm_sink_close(struct pm_sink *sink, pm_error *error);

/* Gives a closed draft its final name, in one step. */
pm_status pm_publish_draft(const char *draft, const char *path, bool may_replace, pm_error *error);

void pm_remove_draft(const char *draft);

#define PM_NO_SUCH_FOLDER "its folder does not exist; create it first"
#define PM_PIPE_IS_CLOSED "the program that reads the pipe has closed it"

#endif
