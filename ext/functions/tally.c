/* pm_tally(name, value) and pm_tallies(name): count the rows of a statement as they stream to a
 * file or a pipe, where a GROUP BY would need a second pass over the input. */
#include "base/slices.h"
#include "vtab/table_function.h"

static void forget_tallies(struct pm_connection *connection)
{
    pm_names_free(&connection->tallied);
    pm_buffer_free(&connection->tallies);
}

/* ---- pm_tally ---- */

/* The auxiliary data of one call in a statement's text, which lasts for one run of that. */
struct call {
    struct pm_connection *connection;
    struct pm_buffer key; /* the name and a NUL; then each value in turn */
    size_t name_size;
};

static void end_call(void *data)
{
    struct call *call = data;
    call->connection->tallying_calls--;
    pm_buffer_free(&call->key);
    sqlite3_free(call);
}

/* The first call of a statement drops what earlier ones have counted. */
static struct call *begin_call(sqlite3_context *context, sqlite3_value *argument)
{
    struct pm_connection *connection = sqlite3_user_data(context);
    struct pm_value name;
    struct call *call = sqlite3_malloc(sizeof *call);
    if (!call)
        return NULL;
    if (connection->tallying_calls++ == 0)
        forget_tallies(connection);
    *call = (struct call){connection, .key.host = &connection->host};
    if (pm_value_read(argument, &name) != PM_OK ||
        pm_buffer_assign(&call->key, name.bytes) != PM_OK ||
        pm_buffer_append(&call->key, "", 1) != PM_OK) {
        end_call(call);
        return NULL;
    }
    call->name_size = call->key.size;
    sqlite3_set_auxdata(context, 0, call, end_call);
    return sqlite3_get_auxdata(context, 0);
}

static pm_status count_value(struct call *call, sqlite3_value *value)
{
    struct pm_buffer *tallies = &call->connection->tallies;
    const sqlite3_int64 none = 0;
    size_t number;
    call->key.size = call->name_size;
    PM_TRY(pm_value_copy(value, &call->key));
    PM_TRY(pm_buffer_reserve(tallies, sizeof none));
    PM_TRY(pm_names_add(&call->connection->tallied, pm_buffer_contents(&call->key), &number));
    if (number == tallies->size / sizeof none)
        PM_TRY(pm_buffer_append(tallies, &none, sizeof none));
    ((sqlite3_int64 *)tallies->bytes)[number]++;
    return PM_OK;
}

static void sql_tally(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    struct call *call = sqlite3_get_auxdata(context, 0);
    (void)argc;
    if ((call || (call = begin_call(context, argv[0]))) && count_value(call, argv[1]) == PM_OK)
        sqlite3_result_value(context, argv[1]);
    else
        sqlite3_result_error_nomem(context);
}

const struct pm_function pm_tally_function = {
    .name = "pm_tally",
    .fewest_arguments = 2,
    .most_arguments = 2,
    .flags = SQLITE_UTF8 | SQLITE_DIRECTONLY,
    .call = sql_tally,
};

/* ---- pm_tallies ---- */

enum { VALUE, COUNT, NAME };

struct tallies_cursor {
    struct pm_function_cursor function;
    size_t next; /* of the connection's `tallied` */
    sqlite3_int64 count;
    struct pm_buffer value;
};

static pm_status tallies_advance(struct pm_cursor *base, pm_error *error)
{
    struct tallies_cursor *cursor = (struct tallies_cursor *)base;
    const struct pm_connection *connection = base->table->connection;
    pm_bytes name = pm_cursor_argument(base, 0).bytes;
    (void)error;
    while (cursor->next < connection->tallied.count) {
        cursor->count = ((const sqlite3_int64 *)connection->tallies.bytes)[cursor->next];
        pm_bytes key = pm_names_at(&connection->tallied, cursor->next++);
        if (pm_bytes_equal(pm_string_bytes(key.data), name))
            return pm_buffer_assign(&cursor->value, pm_slice(key, name.size + 1, key.size));
    }
    return PM_DONE;
}

static pm_status tallies_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    struct tallies_cursor *cursor = (struct tallies_cursor *)base;
    cursor->next = 0;
    cursor->value.host = pm_cursor_host(base);
    PM_TRY(pm_cursor_keep(base, call));
    return tallies_advance(base, error);
}

static pm_status tallies_column(struct pm_cursor *base, sqlite3_context *context, int column,
                                pm_error *error)
{
    const struct tallies_cursor *cursor = (struct tallies_cursor *)base;
    (void)error;
    if (column == VALUE)
        pm_result_copy(context, cursor->value.bytes);
    else
        sqlite3_result_int64(context, cursor->count);
    return PM_OK;
}

/* A statement without rows never calls pm_tally, so counts that have been read must not linger. */
static void tallies_close(struct pm_cursor *base)
{
    pm_buffer_free(&((struct tallies_cursor *)base)->value);
    forget_tallies(base->table->connection);
}

static const struct pm_column columns[] = {
    {"value", ""}, {"count", "INTEGER"}, {"pm_name", "BLOB"}, {PM_SURPLUS, "BLOB"}};

static const struct pm_table_function table = {
    .usage = "pm_tallies(name)",
    .safety = SQLITE_VTAB_DIRECTONLY,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = NAME,
                  .required = 1,
                  .argument_count = 1},
    .cursor_size = sizeof(struct tallies_cursor),
    .start = tallies_start,
    .advance = tallies_advance,
    .column = tallies_column,
    .close = tallies_close,
};

const struct pm_function pm_tallies_function = PM_TABLE_FUNCTION("pm_tallies", &table);
