/* Copies and compares the values of an IN. */
#include "vtab/list.h"

void pm_list_free(struct pm_list *list)
{
    pm_buffer_free(&list->items);
    pm_buffer_free(&list->bytes);
}

int pm_visit_values(sqlite3_value *value, bool is_list, int (*visit)(void *, sqlite3_value *),
                    void *context)
{
    if (!is_list)
        return visit(context, value);
    sqlite3_value *item;
    int rc = sqlite3_vtab_in_first(value, &item);
    for (; rc == SQLITE_OK; rc = sqlite3_vtab_in_next(value, &item))
        PM_SQL_TRY(visit(context, item));
    return rc == SQLITE_DONE ? SQLITE_OK : rc;
}

static int add(void *context, sqlite3_value *source)
{
    struct pm_list *list = context;
    int type = sqlite3_value_type(source);
    if (type == SQLITE_NULL)
        return SQLITE_OK;
    struct pm_list_item item = {type, pm_number_of(source, type), .offset = list->bytes.size};
    struct pm_value value;
    PM_SQL_TRY(pm_result_code(pm_value_read(source, &value)));
    item.size = value.bytes.size;
    PM_SQL_TRY(pm_result_code(pm_buffer_append(&list->bytes, value.bytes.data, value.bytes.size)));
    return pm_result_code(pm_buffer_append(&list->items, &item, sizeof item));
}

int pm_list_assign(struct pm_list *list, sqlite3_value *value, bool is_list)
{
    list->items.size = list->bytes.size = 0;
    return pm_visit_values(value, is_list, add, list);
}

_Static_assert(sizeof(struct pm_list_item) == 16 + 2 * sizeof(size_t),
               "items are compared as bytes");

bool pm_lists_equal(const struct pm_list *a, const struct pm_list *b)
{
    return pm_bytes_equal(pm_buffer_contents(&a->items), pm_buffer_contents(&b->items)) &&
           pm_bytes_equal(pm_buffer_contents(&a->bytes), pm_buffer_contents(&b->bytes));
}
