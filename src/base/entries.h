/* A list of values that is filled in any order and then sorted by their keys. */
#ifndef PM_BASE_ENTRIES_H
#define PM_BASE_ENTRIES_H

#include "base/buffer.h"

struct pm_entry {
    uint64_t key;
    size_t value;
};

static inline const struct pm_entry *pm_entries_of(const struct pm_buffer *list, size_t *count)
{
    *count = list->size / sizeof(struct pm_entry);
    return (const struct pm_entry *)list->bytes;
}

static inline pm_status pm_entries_add(struct pm_buffer *list, uint64_t key, size_t value)
{
    struct pm_entry entry = {key, value};
    return pm_buffer_append(list, &entry, sizeof entry);
}

/* Sorts `list` by key, stably. `spare` is scratch space. */
pm_status pm_entries_sort(struct pm_buffer *list, struct pm_buffer *spare);

/* The same, but of the entries with one key only the first is kept. */
pm_status pm_entries_sort_unique(struct pm_buffer *list, struct pm_buffer *spare);

#endif
