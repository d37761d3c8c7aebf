/* The values that IN gives an argument, copied so that they outlive xFilter. NULL is left out. */
#ifndef PM_VTAB_LIST_H
#define PM_VTAB_LIST_H

#include "glue/values.h"

struct pm_list {
    struct pm_buffer items, bytes;
};

struct pm_list_item {
    int64_t type;
    union pm_number number;
    size_t offset, size; /* in `bytes` */
};

static inline struct pm_list pm_list_new(const pm_host *host)
{
    return (struct pm_list){.items.host = host, .bytes.host = host};
}

void pm_list_free(struct pm_list *list);

/* Calls `visit` for `value`, or if `is_list` for each value of that IN, until one call fails. */
int pm_visit_values(sqlite3_value *value, bool is_list, int (*visit)(void *, sqlite3_value *),
                    void *context);

/* Replaces the items with the values that pm_visit_values visits. */
int pm_list_assign(struct pm_list *list, sqlite3_value *value, bool is_list);

bool pm_lists_equal(const struct pm_list *a, const struct pm_list *b);

static inline size_t pm_list_count(const struct pm_list *list)
{
    return list->items.size / sizeof(struct pm_list_item);
}

static inline const struct pm_list_item *pm_list_item(const struct pm_list *list, size_t index)
{
    PM_ASSERT(index < pm_list_count(list));
    return (const struct pm_list_item *)list->items.bytes + index;
}

static inline struct pm_value pm_list_value(const struct pm_list *list, size_t index)
{
    const struct pm_list_item *item = pm_list_item(list, index);
    return (struct pm_value){(int)item->type, {list->bytes.bytes + item->offset, item->size}};
}

#endif
