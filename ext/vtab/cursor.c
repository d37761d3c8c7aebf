/* The cursor methods of all our tables, on top of a pm_source.
 *
 * What SQLite opens is only a handle. A correlated subquery opens a new handle for each outer row,
 * and then closes the previous one. The new handle inherits the old one's state, so that rerun.c
 * serves the subquery as it does a join. */
#include "vtab/cursor.h"
#include "base/hash.h"
#include "glue/cache.h"
#include "vtab/argument_check.h"
#include "vtab/rerun.h"

struct state {
    struct pm_cursor *cursor; /* NULL before the first xFilter */
    int plan_number;
    char *plan_text;    /* from which the cursor's plan was read */
    uint64_t call_hash; /* 0 until a rowid needs it */
    struct pm_rerun rerun;
};

struct pm_handle {
    sqlite3_vtab_cursor base;
    bool at_end;
    struct state state;
};

/* ---- The arguments of a call ---- */

static int argument_count(const struct pm_cursor *cursor)
{
    return cursor->table->signature->argument_count;
}

static const void *bound_bytes(const struct pm_call *call, int argument)
{
    const struct pm_value *value = &call->values[argument];
    return value->type == SQLITE_BLOB && sqlite3_value_frombind(call->argv[argument])
               ? value->bytes.data
               : NULL;
}

static bool is_kept(const struct pm_cursor *cursor, const struct pm_call *call, int argument)
{
    const struct pm_kept_value *kept = &cursor->arguments[argument];
    const struct pm_value *value = &call->values[argument];
    if (kept->type != value->type || kept->bytes.size != value->bytes.size)
        return false;
    if (kept->type == SQLITE_INTEGER)
        return kept->number.integer == sqlite3_value_int64(call->argv[argument]);
    if (kept->type == SQLITE_FLOAT)
        return kept->number.real == sqlite3_value_double(call->argv[argument]);
    return (kept->bound && kept->bound == bound_bytes(call, argument)) ||
           pm_bytes_equal(pm_buffer_contents(&kept->bytes), value->bytes);
}

pm_status pm_cursor_keep(struct pm_cursor *cursor, const struct pm_call *call)
{
    for (int i = 0; i < argument_count(cursor) && !cursor->holds_arguments; i++) {
        struct pm_kept_value *kept = &cursor->arguments[i];
        if (is_kept(cursor, call, i))
            continue;
        kept->type = call->values[i].type;
        if (kept->type != SQLITE_NULL) /* a NULL may be absent from `argv` */
            kept->number = pm_number_of(call->argv[i], kept->type);
        kept->bound = bound_bytes(call, i);
        kept->version++;
        kept->bytes.host = pm_cursor_host(cursor);
        PM_TRY(pm_buffer_assign(&kept->bytes, call->values[i].bytes));
    }
    cursor->holds_arguments = true;
    return PM_OK;
}

static bool has_same_arguments(const struct pm_cursor *cursor, const struct pm_call *call,
                               int count)
{
    for (int i = 0; i < count && cursor->holds_arguments; i++)
        if (!is_kept(cursor, call, i))
            return false;
    return cursor->holds_arguments;
}

static bool is_listed(const struct pm_cursor *cursor, size_t argument)
{
    return argument == 0 && cursor->plan.takes_list;
}

struct pm_value pm_cursor_argument(const struct pm_cursor *cursor, size_t argument)
{
    const struct pm_kept_value *kept = &cursor->arguments[argument];
    return is_listed(cursor, argument)
               ? pm_list_value(&cursor->list, cursor->listed)
               : (struct pm_value){kept->type, pm_buffer_contents(&kept->bytes)};
}

static void result_argument(sqlite3_context *context, const struct pm_cursor *cursor, int argument)
{
    size_t index = (size_t)argument;
    pm_result_value(context, pm_cursor_argument(cursor, index),
                    is_listed(cursor, index) ? pm_list_item(&cursor->list, cursor->listed)->number
                                             : cursor->arguments[index].number);
}

/* ---- The methods ---- */

static struct pm_table *table_of(const struct pm_handle *handle)
{
    return (struct pm_table *)handle->base.pVtab;
}

const struct pm_cursor *pm_cursor_behind(const sqlite3_vtab_cursor *handle)
{
    return ((const struct pm_handle *)handle)->state.cursor;
}

int pm_table_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened)
{
    struct pm_table *table = (struct pm_table *)base;
    table->newest = pm_allocate(&table->connection->host, 1, sizeof *table->newest);
    *opened = (sqlite3_vtab_cursor *)table->newest;
    return *opened ? SQLITE_OK : SQLITE_NOMEM;
}

static void close_cursor(struct state *state)
{
    struct pm_cursor *cursor = state->cursor;
    if (!cursor)
        return;
    pm_rerun_forget(&state->rerun);
    if (cursor->table->source->close)
        cursor->table->source->close(cursor);
    for (size_t i = 0; i < PM_MOST_ARGUMENTS; i++)
        pm_buffer_free(&cursor->arguments[i].bytes);
    pm_list_free(&cursor->list);
    pm_cache_leave(cursor->table->connection->cache);
    sqlite3_free(cursor);
    sqlite3_free(state->plan_text);
    *state = (struct state){0};
}

static int open_cursor(struct pm_table *table, struct state *state)
{
    state->cursor = pm_allocate(&table->connection->host, 1, table->source->cursor_size);
    if (!state->cursor)
        return SQLITE_NOMEM;
    state->cursor->table = table;
    state->cursor->list = pm_list_new(&table->connection->host);
    pm_cache_enter(table->connection->cache);
    return table->source->open ? table->source->open(state->cursor) : SQLITE_OK;
}

int pm_table_close(sqlite3_vtab_cursor *base)
{
    struct pm_handle *handle = (struct pm_handle *)base, *next = table_of(handle)->newest;
    if (next && next != handle)
        next->state = handle->state;
    else
        close_cursor(&handle->state);
    table_of(handle)->newest = NULL;
    sqlite3_free(handle);
    return SQLITE_OK;
}

/* Takes a source's result. After a failure the cursor is closed, so that no handle inherits it. */
static int finish_step(struct pm_handle *handle, int rc)
{
    handle->at_end = rc != SQLITE_ROW;
    if (rc == SQLITE_ROW || rc == SQLITE_DONE)
        return SQLITE_OK;
    close_cursor(&handle->state);
    return rc;
}

static int adopt_plan(struct state *state, int number, const char *text)
{
    struct pm_cursor *cursor = state->cursor;
    if (state->plan_text && number == state->plan_number && strcmp(text, state->plan_text) == 0)
        return SQLITE_OK;
    if (pm_plan_lacks(cursor->table->signature, text))
        PM_SQL_TRY(pm_check_arguments(cursor->table));
    sqlite3_free(state->plan_text);
    state->plan_text = sqlite3_mprintf("%s", text);
    state->plan_number = number;
    cursor->holds_arguments = false;
    pm_plan_read(cursor->table->signature, number, text, &cursor->plan);
    return state->plan_text ? SQLITE_OK : SQLITE_NOMEM;
}

/* Copies the values of an IN, and clears `holds_arguments` if they have changed. */
static int take_list(struct pm_cursor *cursor, sqlite3_value *value)
{
    struct pm_list before = cursor->list;
    cursor->list = pm_list_new(pm_cursor_host(cursor));
    int rc = pm_list_assign(&cursor->list, value, true);
    cursor->holds_arguments &= pm_lists_equal(&before, &cursor->list);
    pm_list_free(&before);
    return rc;
}

static int start(struct state *state, int argc, sqlite3_value **argv)
{
    struct pm_cursor *cursor = state->cursor;
    int arguments = argc - cursor->plan.key_count, count = argument_count(cursor);
    PM_ASSERT(arguments >= 0 && arguments <= count);
    struct pm_call call;
    call.plan = &cursor->plan;
    call.argv = argv;
    call.keys = argv + arguments;
    for (int i = 0; i < count; i++)
        if (cursor->table->signature->counted_arguments >> i & 1 && i < arguments &&
            sqlite3_value_type(argv[i]) == SQLITE_INTEGER)
            call.values[i] = (struct pm_value){.type = SQLITE_INTEGER};
        else if (pm_value_read_optional(arguments, argv, i, &call.values[i]) != PM_OK)
            return SQLITE_NOMEM;
    for (int i = 0; i < cursor->plan.key_count; i++)
        if (cursor->plan.keys[i].relation != PM_IS_IN &&
            sqlite3_value_type(call.keys[i]) == SQLITE_NULL)
            return SQLITE_DONE;
    if (cursor->plan.takes_list)
        PM_SQL_TRY(take_list(cursor, argv[0]));
    call.is_repeat = cursor->holds_arguments = has_same_arguments(cursor, &call, count);
    if (!call.is_repeat)
        state->call_hash = 0;
    return pm_rerun_start(&state->rerun, cursor, &call);
}

int pm_table_filter(sqlite3_vtab_cursor *base, int plan_number, const char *plan_text, int argc,
                    sqlite3_value **argv)
{
    struct pm_handle *handle = (struct pm_handle *)base;
    table_of(handle)->newest = NULL;
    if (plan_number == PM_BLOCKED_PLAN)
        return pm_table_error(base->pVtab, SQLITE_ERROR,
                              "no query solution: put the tables that give a call its arguments "
                              "before it");
    int rc = handle->state.cursor ? SQLITE_OK : open_cursor(table_of(handle), &handle->state);
    if (rc == SQLITE_OK)
        rc = adopt_plan(&handle->state, plan_number, plan_text ? plan_text : "");
    return finish_step(handle, rc == SQLITE_OK ? start(&handle->state, argc, argv) : rc);
}

int pm_table_next(sqlite3_vtab_cursor *base)
{
    struct pm_handle *handle = (struct pm_handle *)base;
    return finish_step(handle, pm_rerun_advance(&handle->state.rerun, handle->state.cursor));
}

int pm_table_eof(sqlite3_vtab_cursor *base)
{
    return ((struct pm_handle *)base)->at_end;
}

int pm_table_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column)
{
    struct state *state = &((struct pm_handle *)base)->state;
    struct pm_cursor *cursor = state->cursor;
    const struct pm_signature *signature = cursor->table->signature;
    if (sqlite3_vtab_nochange(context))
        return SQLITE_OK;
    if (pm_column_meant(signature, column) == PM_ROWID_COLUMN)
        sqlite3_result_int64(context, cursor->rowid);
    else if (pm_is_argument(signature, column))
        result_argument(context, cursor, column - signature->first_argument);
    else if (state->rerun.is_replaying && pm_is_result(signature, column))
        pm_temp_table_column(state->rerun.temp, context, column);
    else
        return cursor->table->source->column(cursor, context, column);
    return SQLITE_OK;
}

static uint64_t hash_of_arguments(const struct pm_cursor *cursor)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < (size_t)argument_count(cursor); i++) {
        struct pm_value value = pm_cursor_argument(cursor, i);
        hash = pm_hash_bytes(pm_hash_word(hash, (uint64_t)value.type), value.bytes);
        if (value.type == SQLITE_INTEGER && !is_listed(cursor, i))
            hash = pm_hash_word(hash, (uint64_t)cursor->arguments[i].number.integer);
    }
    return hash >> 2;
}

/* If the query reads no column of the hits, all hits of a stored row share a rowid, so that a
 * DELETE counts the row once. */
int pm_table_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid)
{
    struct state *state = &((struct pm_handle *)base)->state;
    const struct pm_cursor *cursor = state->cursor;
    if ((state->call_hash == 0 || cursor->plan.takes_list) && cursor->plan.is_call &&
        argument_count(cursor) > 0)
        state->call_hash = hash_of_arguments(cursor);
    uint64_t hit_hash = cursor->plan.reads_hits ? cursor->hit_hash : 0;
    uint64_t sum = state->call_hash + (uint64_t)cursor->rowid + hit_hash;
    *rowid = (sqlite3_int64)sum;
    return SQLITE_OK;
}
