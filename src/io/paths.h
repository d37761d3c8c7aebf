/* From the path that a user gives to the text of its files. */
#ifndef PM_IO_PATHS_H
#define PM_IO_PATHS_H

#include "base/buffer.h"
#include "io/stream.h"

/* ---- Paths ---- */

/* Replaces `paths` with the one or more files that `path` names, each ended by NUL. A path that
 * exists as written is not expanded. */
pm_status pm_expand_path(const char *path, struct pm_buffer *paths, pm_error *error);

/* Replaces `expanded` with the path, in which ~/ is the home folder. A NUL follows it. */
pm_status pm_expand_home(const char *path, struct pm_buffer *expanded, pm_error *error);

/* The file's name without its folder, the endings of any archives, and one more ending. */
pm_bytes pm_file_stem(const char *path);

/* Whether the file can be read twice, unlike a pipe or standard input. */
bool pm_is_regular_file(const char *path);

/* Whether the path leads to one of these regular files, which are an array of pm_file_identity. */
bool pm_is_one_of_files(const char *path, pm_bytes identities);

#define PM_IS_AN_INPUT "it is also an input, and would be replaced; name another file"

/* For Windows: whether a name matches a pattern with `*`, `?`, `[a-z]` and `[!a-z]`. Both are
 * UTF-16. A leading dot matches only a dot. */
bool pm_name_fits(const uint16_t *name, const uint16_t *pattern);

/* ---- Streams ---- */

pm_status pm_push_memory(struct pm_arena *arena, pm_bytes contents, struct pm_stream **top);

struct pm_file_facts {
    bool is_rereadable; /* opening it again would give the same bytes */
    pm_file_identity identity;
    uint64_t bytes_read; /* so far; atomic, as a worker may be reading ahead */
};

/* "-" is standard input. `facts` must stay in place while the stream is open. */
pm_status pm_push_file(struct pm_arena *arena, const char *path, struct pm_stream **top,
                       struct pm_file_facts *facts, pm_error *error);

/* Pushes a stream for each layer of compression, and for UTF-16. PM_DONE if it is not UTF-16. */
pm_status pm_push_decoders(struct pm_arena *arena, struct pm_stream **top, pm_error *error);

/* Closes the whole stack. `top` may be NULL. */
void pm_close_streams(struct pm_stream *top);

/* Replaces `text` with all that `*top` decodes to. Fails beyond `limit` MiB. */
pm_status pm_read_contents(struct pm_arena *arena, struct pm_stream **top, size_t limit,
                           struct pm_buffer *text, pm_error *error);

#endif
