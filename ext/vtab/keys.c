/* Finds the values of keys, and compares them as loosely as SQLite's affinities might. */
#include "vtab/keys.h"
#include "base/hash.h"

#include <math.h>

sqlite3_value *pm_call_key(const struct pm_call *call, int column, enum pm_relation relation)
{
    for (int i = 0; call->keys && i < call->plan->key_count; i++)
        if (call->plan->keys[i].column == column && call->plan->keys[i].relation == relation)
            return call->keys[i];
    return NULL;
}

bool pm_value_is_rowid(sqlite3_value *value, int64_t *rowid)
{
    int type = sqlite3_value_numeric_type(value);
    double real = type == SQLITE_FLOAT ? sqlite3_value_double(value) : 0;
    *rowid = sqlite3_value_int64(value);
    return type == SQLITE_INTEGER ||
           (type == SQLITE_FLOAT && (double)*rowid == real && real < 0x1p63);
}

/* Beside a TEXT column a number is compared as text, which may have only 15 digits. */
static uint64_t hash_of_number(double number)
{
    if (fabs(number) >= 1e15 || number != floor(number)) {
        char text[32];
        sqlite3_snprintf(sizeof text, text, "%.15g", number);
        if (strpbrk(text, ".eI"))
            return pm_hash_bytes(1, pm_string_bytes(text));
    }
    return pm_hash_word(0, (uint64_t)llround(number));
}

pm_status pm_value_loose_hash(sqlite3_value *value, uint64_t *hash)
{
    int type = sqlite3_value_numeric_type(value);
    if (type == SQLITE_INTEGER || type == SQLITE_FLOAT) {
        *hash = hash_of_number(sqlite3_value_double(value));
        return PM_OK;
    }
    struct pm_value text;
    PM_TRY(pm_value_read(value, &text));
    *hash = pm_hash_bytes(1, text.bytes);
    return PM_OK;
}
