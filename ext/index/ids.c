/* See ids.h. */
#include "index/ids.h"
#include "base/hash.h"
#include "base/message.h"

/* Takes a statement that gives the rowids of an id. */
static int find_only_row(struct pm_index_table *table, sqlite3_stmt *ids, pm_bytes text,
                         struct pm_stored_row *row)
{
    int rc = pm_shadow_step(&table->shadow, ids);
    if (rc != SQLITE_ROW)
        return rc;
    int64_t rowid = sqlite3_column_int64(ids, 0);
    if ((rc = pm_shadow_step(&table->shadow, ids)) != SQLITE_ROW)
        return rc == SQLITE_DONE ? pm_find_row(table, rowid, row) : rc;
    sqlite3_reset(ids);
    return pm_shadow_error(&table->shadow, SQLITE_ERROR,
                           "several rows have the id '%s'; give each its own",
                           pm_show(text.data, text.size).text);
}

static int find_by_text(struct pm_index_table *table, size_t statement, pm_bytes text,
                        struct pm_stored_row *row)
{
    sqlite3_stmt *ids;
    PM_SQL_TRY(pm_shadow_statement(&table->shadow, statement, &ids));
    PM_SQL_TRY(sqlite3_bind_text64(ids, 1, text.size ? text.data : "", text.size, SQLITE_TRANSIENT,
                                   SQLITE_UTF8));
    return find_only_row(table, ids, text, row);
}

/* Chromosome 7 is a number in one table and text in the next, so each finds the other. */
static int look_up(struct pm_index_table *table, sqlite3_value *value, pm_bytes text,
                   struct pm_stored_row *row)
{
    int rc = SQLITE_DONE;
    if (value && sqlite3_value_type(value) != SQLITE_TEXT) {
        sqlite3_stmt *ids;
        PM_SQL_TRY(pm_shadow_statement(&table->shadow, PM_FIND_BY_KEY, &ids));
        PM_SQL_TRY(sqlite3_bind_value(ids, 1, value));
        rc = find_only_row(table, ids, text, row);
    }
    if (rc == SQLITE_DONE)
        rc = find_by_text(table, PM_FIND_BY_KEY, text, row);
    return rc == SQLITE_DONE ? find_by_text(table, PM_FIND_SPELT_NUMBER, text, row) : rc;
}

int pm_find_id(struct pm_index_table *table, struct pm_remembered_id *memory, sqlite3_value *value,
               pm_bytes text, struct pm_stored_row *row)
{
    int type = value ? sqlite3_value_type(value) : SQLITE_TEXT;
    uint64_t changes = table->shadow.shared->changes;
    struct pm_remembered_id *slot = &memory[pm_hash_bytes(0, text) % PM_REMEMBERED_IDS];
    if (slot->changes == changes && slot->type == type &&
        pm_bytes_equal(text, (pm_bytes){slot->text, slot->size})) {
        *row = slot->row;
        return SQLITE_ROW;
    }
    int rc = look_up(table, value, text, row);
    bool is_told_by_text = type != SQLITE_FLOAT && text.size > 0 && text.size <= sizeof slot->text;
    if (rc == SQLITE_ROW && is_told_by_text) {
        *slot = (struct pm_remembered_id){changes, *row, type, .size = (uint32_t)text.size};
        memcpy(slot->text, text.data, text.size);
    }
    return rc;
}
