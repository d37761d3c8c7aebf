/* Results and errors, as SQLite wants them. */
#include "glue/values.h"

#include <stdarg.h>

static void result_in_unit(sqlite3_context *context, pm_bytes bytes, pm_unit unit,
                           sqlite3_destructor_type destructor)
{
    if (unit == PM_BYTES)
        sqlite3_result_blob64(context, bytes.data, bytes.size, destructor);
    else
        sqlite3_result_text64(context, bytes.data, bytes.size, destructor, SQLITE_UTF8);
}

void pm_result_letters(sqlite3_context *context, pm_bytes bytes, pm_unit unit)
{
    bytes.data = bytes.size ? bytes.data : ""; /* a null pointer would mean NULL */
    result_in_unit(context, bytes, unit, SQLITE_TRANSIENT);
}

void pm_result_allocated(sqlite3_context *context, void *bytes, size_t size, pm_unit unit)
{
    result_in_unit(context, (pm_bytes){bytes, size}, unit, sqlite3_free);
}

void pm_result_value(sqlite3_context *context, struct pm_value value, union pm_number number)
{
    if (value.type == SQLITE_INTEGER)
        sqlite3_result_int64(context, number.integer);
    else if (value.type == SQLITE_FLOAT)
        sqlite3_result_double(context, number.real);
    else if (value.type != SQLITE_NULL)
        pm_result_letters(context, value.bytes, pm_value_unit(&value));
}

/* A copy is the type, then the number or the size, then any bytes. */
pm_status pm_value_copy(sqlite3_value *source, struct pm_buffer *copies)
{
    uint8_t type = (uint8_t)sqlite3_value_type(source);
    union pm_number number = pm_number_of(source, type);
    struct pm_value value = {0};
    if (pm_has_bytes(type)) {
        PM_TRY(pm_value_read(source, &value));
        number.integer = (sqlite3_int64)value.bytes.size;
    }
    PM_TRY(pm_buffer_append(copies, &type, 1));
    PM_TRY(pm_buffer_append(copies, &number, sizeof number));
    return pm_buffer_append(copies, value.bytes.data, value.bytes.size);
}

static union pm_number copied_number(const uint8_t *copy)
{
    union pm_number number;
    memcpy(&number, copy + 1, sizeof number);
    return number;
}

struct pm_value pm_copied_value(const uint8_t *copy)
{
    size_t size = pm_has_bytes(copy[0]) ? (size_t)copied_number(copy).integer : 0;
    return (struct pm_value){copy[0], {copy + 1 + sizeof(union pm_number), size}};
}

void pm_result_copy(sqlite3_context *context, const uint8_t *copy)
{
    pm_result_value(context, pm_copied_value(copy), copied_number(copy));
}

static bool has_message(pm_status status)
{
    return status == PM_INVALID || status == PM_TOO_BIG;
}

void pm_result_failure(sqlite3_context *context, const char *name, pm_status status,
                       const pm_error *error)
{
    if (status == PM_NO_MEMORY) {
        sqlite3_result_error_nomem(context);
        return;
    }
    if (has_message(status)) {
        char message[sizeof error->message + 32];
        sqlite3_snprintf(sizeof message, message, "%s: %s", name, error->message);
        sqlite3_result_error(context, message, -1);
    }
    sqlite3_result_error_code(context, pm_result_code(status));
}

int pm_table_outcome(sqlite3_vtab *table, const char *name, pm_status status, const pm_error *error)
{
    if (!has_message(status))
        return pm_result_code(status);
    return pm_table_error(table, pm_result_code(status), "%s: %s", name, error->message);
}

int pm_table_error(sqlite3_vtab *table, int rc, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *message = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    sqlite3_free(table->zErrMsg);
    table->zErrMsg = message;
    return message ? rc : SQLITE_NOMEM;
}

int pm_read_pragma(sqlite3 *db, const char *sql, int *value)
{
    sqlite3_stmt *statement;
    int rc = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
    *value =
        statement && sqlite3_step(statement) == SQLITE_ROW ? sqlite3_column_int(statement, 0) : 0;
    if (statement)
        rc = sqlite3_finalize(statement);
    return rc == SQLITE_NOMEM || rc == SQLITE_INTERRUPT ? rc : SQLITE_OK;
}
