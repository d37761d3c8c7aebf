/* Results and errors, as SQLite wants them. */
#include "values.h"

#include <stdarg.h>

void pm_result_letters(sqlite3_context *context, pm_bytes bytes, pm_unit unit)
{
    const char *data = bytes.size ? bytes.data : ""; /* a null pointer would mean NULL */
    if (unit == PM_BYTES)
        sqlite3_result_blob64(context, data, bytes.size, SQLITE_TRANSIENT);
    else
        sqlite3_result_text64(context, data, bytes.size, SQLITE_TRANSIENT, SQLITE_UTF8);
}

/* A copy is the type, then a word with the number or the size, then any bytes. */
pm_status pm_value_copy(sqlite3_value *source, struct pm_buffer *copies)
{
    uint8_t type = (uint8_t)sqlite3_value_type(source);
    struct pm_value value = {0};
    if (type == SQLITE_TEXT || type == SQLITE_BLOB)
        PM_TRY(pm_value_read(source, &value));
    sqlite3_int64 word =
        type == SQLITE_INTEGER ? sqlite3_value_int64(source) : (sqlite3_int64)value.bytes.size;
    double real = type == SQLITE_FLOAT ? sqlite3_value_double(source) : 0;
    PM_TRY(pm_buffer_append(copies, &type, 1));
    PM_TRY(pm_buffer_append(copies, type == SQLITE_FLOAT ? (void *)&real : &word, sizeof word));
    return pm_buffer_append(copies, value.bytes.data, value.bytes.size);
}

void pm_result_copy(sqlite3_context *context, const uint8_t *copy)
{
    sqlite3_int64 word;
    double real;
    memcpy(&word, copy + 1, sizeof word);
    memcpy(&real, copy + 1, sizeof real);
    if (copy[0] == SQLITE_INTEGER)
        sqlite3_result_int64(context, word);
    else if (copy[0] == SQLITE_FLOAT)
        sqlite3_result_double(context, real);
    else if (copy[0] != SQLITE_NULL)
        pm_result_letters(context, (pm_bytes){copy + 1 + sizeof word, (size_t)word},
                          copy[0] == SQLITE_BLOB ? PM_BYTES : PM_UTF8);
}

static int result_code(pm_status status)
{
    switch (status) {
    case PM_OK:
    case PM_DONE:
        return SQLITE_OK;
    case PM_TOO_BIG:
        return SQLITE_TOOBIG;
    case PM_NO_MEMORY:
        return SQLITE_NOMEM;
    case PM_INTERRUPTED:
        return SQLITE_INTERRUPT;
    default:
        return SQLITE_ERROR;
    }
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
    sqlite3_result_error_code(context, result_code(status));
}

int pm_table_outcome(sqlite3_vtab *table, const char *name, pm_status status, const pm_error *error)
{
    if (!has_message(status))
        return result_code(status);
    return pm_table_error(table, result_code(status), "%s: %s", name, error->message);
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
