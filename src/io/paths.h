/* From what a user wrote to the files that are read. */
#ifndef PM_IO_PATHS_H
#define PM_IO_PATHS_H

#include "base/buffer.h"
#include "io/stream.h"

/* ---- paths.c: The files that a path stands for, with '~/' and wildcards read as a shell reads
 * them. */

/* Replaces the contents of `paths` with at least one, each ended by NUL. A path that is there as it
 * is written stands for itself. */
pm_status pm_expand_path(const char *path, struct pm_buffer *paths, pm_error *error);

/* Whether it can be opened and read without taking anything from a later reader. */
bool pm_is_regular_file(const char *path);

/* ---- wildcards.c: A shell's wildcards, for the system that has no glob of its own. */

/* Whether a file's name fits a pattern with `*`, `?`, `[a-z]` and `[!a-z]`. Both are UTF-16. A dot
 * at the start fits only a dot. */
bool pm_name_fits(const uint16_t *name, const uint16_t *pattern);

/* ---- inputs.c: The streams at the bottom: bytes in memory, and a file or pipe. */

pm_status pm_push_memory(struct pm_arena *arena, pm_bytes contents, struct pm_stream **top);

struct pm_file_facts {
    bool is_rereadable; /* opening it again would give the same bytes */
    pm_file_identity identity;
};

/* "-" is standard input. */
pm_status pm_push_file(struct pm_arena *arena, const char *path, struct pm_stream **top,
                       struct pm_file_facts *facts, pm_error *error);

/* ---- contents.c: From a file's bytes to the text that it holds. */

/* Puts streams on `*top` for its archives, and for UTF-16. PM_DONE if the text is not in that. */
pm_status pm_push_decoders(struct pm_arena *arena, struct pm_stream **top, pm_error *error);

/* Takes NULL. */
void pm_close_streams(struct pm_stream *top);

/* Replaces the contents of `text` with all that `*top` decodes to, which may be `limit` MiB. */
pm_status pm_read_contents(struct pm_arena *arena, struct pm_stream **top, size_t limit,
                           struct pm_buffer *text, pm_error *error);

#endif
