/* Declares a table's columns to SQLite. */
#include "vtab/signature.h"

static const char *const rowid_names[PM_ROWID_NAMES] = {"rowid", "oid", "_rowid_"};

static bool has_column(const struct pm_signature *signature, const char *name)
{
    for (int column = PM_ROWID_COLUMN; column < signature->column_count; column++)
        if (sqlite3_stricmp(pm_column_at(signature, column)->name, name) == 0)
            return true;
    return false;
}

/* As in FTS5, the command column has the table's name, unless another column has it. */
static const char *command_column(const struct pm_signature *signature, const char *table_name)
{
    return has_column(signature, table_name) ? "pm_command" : table_name;
}

int pm_signature_declare(const struct pm_signature *signature, sqlite3 *db, const char *table_name)
{
    PM_ASSERT(signature->argument_count <= PM_MOST_ARGUMENTS);
    PM_ASSERT(signature->required <= signature->argument_count);
    PM_ASSERT(signature->column_count < 31); /* idxNum has a bit for each */
    sqlite3_str *sql = sqlite3_str_new(db);
    const char *command = NULL;
    for (int i = 0; i < signature->column_count; i++) {
        const struct pm_column *column = &signature->columns[i];
        if (!column->name)
            command = command_column(signature, table_name);
        sqlite3_str_appendf(sql, "%s\"%w\" %s%s", i ? ", " : "CREATE TABLE x(",
                            column->name ? column->name : command, column->type,
                            i < signature->first_argument ? "" : " HIDDEN");
    }
    for (int i = 0; i < PM_ROWID_NAMES && signature->names_rowid; i++)
        sqlite3_str_appendf(sql, ", %s%s INTEGER HIDDEN",
                            sqlite3_stricmp(command, rowid_names[i]) == 0 ? "pm_" : "",
                            rowid_names[i]);
    sqlite3_str_appendall(sql, ")");
    char *text = sqlite3_str_finish(sql);
    int rc = text ? sqlite3_declare_vtab(db, text) : SQLITE_NOMEM;
    sqlite3_free(text);
    return rc;
}
