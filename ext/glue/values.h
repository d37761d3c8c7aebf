/* Between SQL values and the core's bytes, and between the core's failures and SQL errors. */
#ifndef PM_EXT_GLUE_VALUES_H
#define PM_EXT_GLUE_VALUES_H

#include "glue/connection.h"

/* An argument. The bytes belong to SQLite and last only for the call. */
struct pm_value {
    int type;       /* SQLITE_TEXT, SQLITE_NULL, ... */
    pm_bytes bytes; /* a BLOB as it is, NULL as nothing, anything else as UTF-8 */
};

static inline pm_status pm_value_read(sqlite3_value *source, struct pm_value *value)
{
    int type = sqlite3_value_type(source);
    if (type == SQLITE_NULL) {
        *value = (struct pm_value){.type = SQLITE_NULL};
        return PM_OK;
    }
    /* sqlite3_value_text may copy a whole chromosome just to terminate it. */
    bool as_is = type == SQLITE_BLOB ||
                 (type == SQLITE_TEXT && sqlite3_value_encoding(source) == SQLITE_UTF8);
    const void *data = as_is ? sqlite3_value_blob(source) : sqlite3_value_text(source);
    *value = (struct pm_value){type, {data, (size_t)sqlite3_value_bytes(source)}};
    return data || (as_is && value->bytes.size == 0) ? PM_OK : PM_NO_MEMORY;
}

/* As pm_value_read for `argv[index]`, which reads as NULL if the call has no such argument. */
static inline pm_status pm_value_read_optional(int argc, sqlite3_value **argv, int index,
                                               struct pm_value *value)
{
    if (index < argc)
        return pm_value_read(argv[index], value);
    *value = (struct pm_value){.type = SQLITE_NULL};
    return PM_OK;
}

static inline pm_unit pm_value_unit(const struct pm_value *value)
{
    return value->type == SQLITE_BLOB ? PM_BYTES : PM_UTF8;
}

/* Returns a copy of `bytes`: a BLOB if they are counted in bytes, otherwise TEXT. */
void pm_result_letters(sqlite3_context *context, pm_bytes bytes, pm_unit unit);

static inline void pm_result_text_or_null(sqlite3_context *context, pm_bytes text)
{
    if (text.size > 0)
        pm_result_letters(context, text, PM_UTF8);
}

/* As pm_result_letters without a copy, for bytes from sqlite3_malloc. */
void pm_result_allocated(sqlite3_context *context, void *bytes, size_t size, pm_unit unit);

static inline bool pm_has_bytes(int type)
{
    return type == SQLITE_TEXT || type == SQLITE_BLOB;
}

/* The value of an INTEGER or a REAL. */
union pm_number {
    sqlite3_int64 integer;
    double real;
};

static inline union pm_number pm_number_of(sqlite3_value *source, int type)
{
    if (type == SQLITE_FLOAT)
        return (union pm_number){.real = sqlite3_value_double(source)};
    return (union pm_number){.integer = type == SQLITE_INTEGER ? sqlite3_value_int64(source) : 0};
}

/* Returns a copy of a value of any type. */
void pm_result_value(sqlite3_context *context, struct pm_value value, union pm_number number);

/* Serialises a value onto `copies`. The next two functions read such a copy. */
pm_status pm_value_copy(sqlite3_value *source, struct pm_buffer *copies);
struct pm_value pm_copied_value(const uint8_t *copy);
void pm_result_copy(sqlite3_context *context, const uint8_t *copy);

/* Makes a failure the result of the SQL function `name`. */
void pm_result_failure(sqlite3_context *context, const char *name, pm_status status,
                       const pm_error *error);

/* Calls pm_result_failure after a failure. PM_OK keeps the result, and PM_DONE leaves NULL. */
static inline void pm_function_outcome(sqlite3_context *context, const char *name, pm_status status,
                                       const pm_error *error)
{
    if (status != PM_OK && status != PM_DONE)
        pm_result_failure(context, name, status, error);
}

/* Passes on a status that `scan` gave, and its error if it has one. */
static inline pm_status pm_scan_outcome(const pm_scan *scan, pm_status status, pm_error *error)
{
    if (status == PM_INVALID || status == PM_TOO_BIG)
        *error = *pm_scan_error(scan);
    return status;
}

/* Returns the result code for `status`, and sets the table's message to "name: error". */
int pm_table_outcome(sqlite3_vtab *table, const char *name, pm_status status,
                     const pm_error *error);

static inline int pm_result_code(pm_status status)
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

/* Runs a pragma that gives a number. `*value` is 0 if the host's authorizer denies it. */
int pm_read_pragma(sqlite3 *db, const char *sql, int *value);

/* Sets a table's error message, in the formats of sqlite3_mprintf, and returns `rc`. */
int pm_table_error(sqlite3_vtab *table, int rc, const char *format, ...);

#endif
