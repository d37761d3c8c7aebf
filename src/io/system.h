/* What the reader needs of the operating system. Paths are UTF-8 on Windows too.
 * system_posix.c and system_windows.c each do all of it. */
#ifndef PM_IO_SYSTEM_H
#define PM_IO_SYSTEM_H

#include "base/buffer.h"
#include "base/message.h"

/* ---- Reading ---- */

struct pm_file {
    intptr_t handle;
    bool is_standard_input;
    bool is_regular; /* and no pipe, terminal or device */
    pm_file_identity identity;
};

/* `path` is NULL for standard input. After a failure there is nothing to close. */
pm_status pm_file_open(const char *path, struct pm_file *file, pm_error *error);

/* Writes up to `room` bytes, and none only at the end. A pipe may block for ever, so this checks
 * for interruption every PM_POLL_MS. */
pm_status pm_file_read(const struct pm_file *file, struct pm_meter *meter, uint8_t *out,
                       size_t room, size_t *written, pm_error *error);

enum { PM_POLL_MS = 25 };

/* Leaves standard input open. */
void pm_file_close(const struct pm_file *file);

#define PM_NO_SUCH_FILE "no such file; check the path and the working directory"
#define PM_IS_A_DIRECTORY "it is a directory; name a file in it"

/* ---- Paths. None of these reads from a pipe. ---- */

bool pm_path_is_there(const char *path);
bool pm_path_is_regular(const char *path);

/* Whether it stands between the names in a path. */
bool pm_is_separator(char byte);

/* Appends the path of the user's own folder. */
pm_status pm_append_home(struct pm_buffer *path, pm_error *error);

#define PM_WILDCARDS "*?["

/* Appends the files that match, in any order, each ended by NUL. The first `literal` bytes of
 * `pattern` match only themselves. PM_INVALID if a folder on the way cannot be read, since to pass
 * over it would lose its files without a word. */
pm_status pm_append_matching_files(const char *pattern, size_t literal, struct pm_buffer *paths);

/* ---- Encodings, in converter_posix.c and converter_windows.c ---- */

/* Opens a converter from `encoding` to UTF-8. On success `*converter` is not NULL. */
pm_status pm_converter_open(const char *encoding, void **converter, pm_error *error);
void pm_converter_close(void *converter);

/* Consumes `*text` and appends it to `out`. Stops at an invalid character with PM_INVALID. */
pm_status pm_convert(void *converter, pm_bytes *text, struct pm_buffer *out);

#endif
