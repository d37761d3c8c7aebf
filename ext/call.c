/* Plans calls, and keeps their arguments. */
#include "call.h"
#include "base/hash.h"
#include "cache.h"

static bool is_sorted_as_asked(const sqlite3_index_info *plan, const struct pm_signature *signature)
{
    for (int i = 0; i < plan->nOrderBy; i++)
        if (i == signature->sorted_count || plan->aOrderBy[i].desc ||
            plan->aOrderBy[i].iColumn != signature->sorted_by[i])
            return false;
    return true;
}

int pm_plan_call(sqlite3_index_info *plan, const struct pm_signature *signature)
{
    int source[PM_MOST_ARGUMENTS] = {-1, -1, -1}; /* the constraint that gives each argument */
    bool given[PM_MOST_ARGUMENTS] = {false};
    for (int i = 0; i < plan->nConstraint; i++) {
        const struct sqlite3_index_constraint *constraint = &plan->aConstraint[i];
        int argument = constraint->iColumn - signature->first_column;
        if (constraint->op != SQLITE_INDEX_CONSTRAINT_EQ || argument < 0 ||
            argument >= signature->count)
            continue;
        given[argument] = true;
        if (constraint->usable)
            source[argument] = i;
    }
    for (int argument = 0; argument < signature->count; argument++)
        if (given[argument] && source[argument] < 0)
            return SQLITE_CONSTRAINT;

    plan->idxNum = PM_PLAN_LACKS_ARGUMENT;
    plan->estimatedCost = 1e50;
    plan->estimatedRows = 1 << 30;
    for (int argument = 0; argument < signature->required; argument++)
        if (!given[argument])
            return SQLITE_OK;

    for (int argument = 0; argument < signature->count && given[argument]; argument++) {
        plan->aConstraintUsage[source[argument]].argvIndex = argument + 1;
        plan->aConstraintUsage[source[argument]].omit = true;
    }
    plan->idxNum = PM_PLAN_CALL;
    plan->estimatedCost = signature->is_costly ? 1e12 : 100;
    plan->estimatedRows = signature->is_costly ? 10000 : 10;
    plan->orderByConsumed = is_sorted_as_asked(plan, signature);
    return SQLITE_OK;
}

int pm_cursor_open(struct pm_connection *connection, size_t size, sqlite3_vtab_cursor **opened)
{
    struct pm_cursor *cursor = pm_allocate(&connection->host, 1, size);
    if (!cursor)
        return SQLITE_NOMEM;
    cursor->connection = connection;
    /* A correlated subquery opens its next cursor before it closes this one. */
    pm_cache_enter(connection->cache);
    *opened = &cursor->base;
    return SQLITE_OK;
}

int pm_cursor_close(sqlite3_vtab_cursor *base)
{
    struct pm_cursor *cursor = (struct pm_cursor *)base;
    for (size_t i = 0; i < PM_MOST_ARGUMENTS; i++)
        pm_buffer_free(&cursor->arguments[i].bytes);
    pm_cache_leave(cursor->connection->cache);
    sqlite3_free(cursor);
    return SQLITE_OK;
}

pm_status pm_cursor_keep(struct pm_cursor *cursor, sqlite3_value **argv,
                         const struct pm_value *values)
{
    for (size_t i = 0; i < PM_MOST_ARGUMENTS; i++) {
        struct pm_kept_value *kept = &cursor->arguments[i];
        kept->type = values[i].type;
        if (kept->type == SQLITE_INTEGER)
            kept->number.integer = sqlite3_value_int64(argv[i]);
        else if (kept->type == SQLITE_FLOAT)
            kept->number.real = sqlite3_value_double(argv[i]);
        kept->bytes.host = &cursor->connection->host;
        PM_TRY(pm_buffer_assign(&kept->bytes, values[i].bytes));
    }
    return PM_OK;
}

void pm_result_argument(sqlite3_context *context, const struct pm_cursor *cursor, int argument)
{
    const struct pm_kept_value *kept = &cursor->arguments[argument];
    if (kept->type == SQLITE_INTEGER)
        sqlite3_result_int64(context, kept->number.integer);
    else if (kept->type == SQLITE_FLOAT)
        sqlite3_result_double(context, kept->number.real);
    else if (kept->type != SQLITE_NULL)
        pm_result_letters(context, pm_buffer_contents(&kept->bytes),
                          kept->type == SQLITE_BLOB ? PM_BYTES : PM_UTF8);
}

int pm_cursor_eof(sqlite3_vtab_cursor *base)
{
    return ((struct pm_cursor *)base)->at_end;
}

int pm_cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid)
{
    struct pm_cursor *cursor = (struct pm_cursor *)base;
    if (cursor->call_hash == 0) {
        for (size_t i = 0; i < PM_MOST_ARGUMENTS; i++) {
            const struct pm_kept_value *kept = &cursor->arguments[i];
            cursor->call_hash = pm_hash_bytes(pm_hash_word(cursor->call_hash, (uint64_t)kept->type),
                                              pm_buffer_contents(&kept->bytes));
        }
    }
    *rowid = (sqlite3_int64)(cursor->call_hash >> 2) + (sqlite3_int64)cursor->row_number;
    return SQLITE_OK;
}
