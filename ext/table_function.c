/* The parts of a virtual table that do not depend on what it returns. */
#include "table_function.h"
#include "base/hash.h"

enum { MOST_ARGUMENTS = 3 };

int pm_table_function_connect(struct pm_connection *connection, const char *schema, int safety,
                              sqlite3_vtab **table)
{
    PM_SQL_TRY(sqlite3_declare_vtab(connection->db, schema));
    PM_SQL_TRY(sqlite3_vtab_config(connection->db, safety));
    struct pm_table_function *made = pm_allocate(&connection->host, 1, sizeof *made);
    if (!made)
        return SQLITE_NOMEM;
    made->connection = connection;
    *table = &made->base;
    return SQLITE_OK;
}

int pm_table_function_disconnect(sqlite3_vtab *table)
{
    sqlite3_free(table);
    return SQLITE_OK;
}

void *pm_cursor_new(size_t size)
{
    void *cursor = sqlite3_malloc64(size);
    return cursor ? memset(cursor, 0, size) : NULL;
}

int pm_plan_arguments(sqlite3_index_info *plan, const struct pm_signature *signature)
{
    int source[MOST_ARGUMENTS] = {-1, -1, -1}; /* the constraint that gives each argument */
    bool given[MOST_ARGUMENTS] = {false};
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
    plan->estimatedCost = 100;
    plan->estimatedRows = 10;
    return SQLITE_OK;
}

void pm_plan_order(sqlite3_index_info *plan, const int *columns, int count)
{
    if (plan->nOrderBy > count)
        return;
    for (int i = 0; i < plan->nOrderBy; i++)
        if (plan->aOrderBy[i].iColumn != columns[i] || plan->aOrderBy[i].desc)
            return;
    plan->orderByConsumed = true;
}

pm_status pm_keep_value(struct pm_kept_value *kept, const pm_host *host, sqlite3_value *source,
                        const struct pm_value *value)
{
    kept->type = value->type;
    if (value->type == SQLITE_INTEGER)
        kept->number.integer = sqlite3_value_int64(source);
    else if (value->type == SQLITE_FLOAT)
        kept->number.real = sqlite3_value_double(source);
    kept->bytes.host = host;
    return pm_buffer_assign(&kept->bytes, value->bytes);
}

void pm_result_kept_value(sqlite3_context *context, const struct pm_kept_value *kept)
{
    if (kept->type == SQLITE_INTEGER)
        sqlite3_result_int64(context, kept->number.integer);
    else if (kept->type == SQLITE_FLOAT)
        sqlite3_result_double(context, kept->number.real);
    else if (kept->type != SQLITE_NULL)
        pm_result_letters(context, pm_buffer_contents(&kept->bytes),
                          kept->type == SQLITE_BLOB ? PM_BYTES : PM_UTF8);
}

sqlite3_int64 pm_call_rowid(const struct pm_kept_value *arguments, size_t count,
                            uint64_t *call_hash, uint64_t row)
{
    if (*call_hash == 0) {
        for (size_t i = 0; i < count; i++)
            *call_hash = pm_hash_bytes(pm_hash_word(*call_hash, (uint64_t)arguments[i].type),
                                       pm_buffer_contents(&arguments[i].bytes));
    }
    return (sqlite3_int64)(*call_hash >> 2) + (sqlite3_int64)row;
}
