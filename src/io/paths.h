/* The files that a path stands for, with '~/' and wildcards read as a shell reads them. */
#ifndef PM_IO_PATHS_H
#define PM_IO_PATHS_H

#include "base/buffer.h"

/* Replaces the contents of `paths` with at least one, each ended by NUL. A path that is there as it
 * is written stands for itself. */
pm_status pm_expand_path(const char *path, struct pm_buffer *paths, pm_error *error);

/* Whether it can be opened and read without taking anything from a later reader. */
bool pm_is_regular_file(const char *path);

#endif
