/* A shell's wildcards, for the system that has no glob of its own. */
#ifndef PM_IO_WILDCARDS_H
#define PM_IO_WILDCARDS_H

#include "base/common.h"

/* Whether a file's name fits a pattern with `*`, `?`, `[a-z]` and `[!a-z]`. Both are UTF-16. A dot
 * at the start fits only a dot. */
bool pm_name_fits(const uint16_t *name, const uint16_t *pattern);

#endif
