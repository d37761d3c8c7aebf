/* Numbers distinct byte strings from 0, in the order in which they first come (string interning).
 */
#ifndef PM_BASE_NAMES_H
#define PM_BASE_NAMES_H

#include "base/buffer.h"

struct pm_names {
    struct pm_buffer bytes, ends; /* each name with a NUL after it; a size_t for each */
    size_t *slots;                /* a name's number plus 1, or 0 */
    size_t count, capacity;
};

struct pm_names pm_names_new(const pm_host *host);

/* Gives the name's number, which is the old `count` if the name is new. */
pm_status pm_names_add(struct pm_names *names, pm_bytes name, size_t *number);

bool pm_names_find(const struct pm_names *names, pm_bytes name, size_t *number);

/* A NUL follows the bytes. They stay in place until the next pm_names_add. */
pm_bytes pm_names_at(const struct pm_names *names, size_t number);

/* Both forget all names. The first keeps a small table's memory for the next ones. */
void pm_names_clear(struct pm_names *names);
void pm_names_free(struct pm_names *names);

#endif
