/* pm_list(patterns): the labels and patterns that pm_search would take from this argument, as they
 * were typed. It serves the jobs that change them first, or search in another way. */
#include "jobs/sought.h"
#include "vtab/table_function.h"

enum { LABEL, PATTERN, PATTERNS };

struct list_cursor {
    struct pm_function_cursor function;
    struct pm_sought sought;
};

static pm_status list_advance(struct pm_cursor *base, pm_error *error)
{
    (void)error;
    return *pm_row_number(base) <= pm_sought_count(&((struct list_cursor *)base)->sought) ? PM_OK
                                                                                          : PM_DONE;
}

static void list_close(struct pm_cursor *base)
{
    pm_sought_free(&((struct list_cursor *)base)->sought);
}

static pm_status list_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    PM_TRY(pm_cursor_keep(base, call));
    if (call->is_repeat) /* a sheet from a pipe could not be read again */
        return PM_OK;
    list_close(base);
    return pm_sought_read(&((struct list_cursor *)base)->sought, base->table->connection,
                          call->argv[0], (pm_bytes){NULL, 0}, error);
}

static pm_status list_column(struct pm_cursor *base, sqlite3_context *context, int column,
                             pm_error *error)
{
    const struct pm_sought *sought = &((struct list_cursor *)base)->sought;
    const struct pm_sought_row *row = pm_sought_row(sought, (size_t)*pm_row_number(base) - 1);
    (void)error;
    pm_result_text_or_null(context,
                           pm_names_at(&sought->texts, column == LABEL ? row->label : row->typed));
    return PM_OK;
}

static const struct pm_column columns[] = {
    {"label", "TEXT"}, {"pattern", "TEXT"}, {"pm_patterns", "BLOB"}, {PM_SURPLUS, "BLOB"}};

static const struct pm_table_function table = {
    .usage = "pm_list(patterns)",
    .safety = SQLITE_VTAB_DIRECTONLY,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = PATTERNS,
                  .required = 1,
                  .argument_count = 1},
    .cursor_size = sizeof(struct list_cursor),
    .start = list_start,
    .advance = list_advance,
    .column = list_column,
    .close = list_close,
};

const struct pm_function pm_list_function = PM_TABLE_FUNCTION("pm_list", &table);
