/* The columns of one of our virtual tables, as SQL sees them. A "call" is a use of a table like a
 * function, with arguments that arrive as constraints on hidden columns.
 *
 * SQLite assumes that a rowid is unique among all of a table's rows, across calls too, and drops
 * rows if it is not. So where users know the rowid as the number of a record or a stored row,
 * hidden columns take over its three names, and the true rowid is left to SQLite. */
#ifndef PM_VTAB_SIGNATURE_H
#define PM_VTAB_SIGNATURE_H

#include "glue/values.h"

enum { PM_MOST_ARGUMENTS = 5, PM_ROWID_NAMES = 3 };

/* Special column numbers: the rowid that users see, and no column (the true rowid). */
enum { PM_ROWID_COLUMN = -1, PM_NO_COLUMN = -2 };

struct pm_column {
    const char *name; /* NULL for the command column, which is named after the table */
    const char *type; /* a hidden column with no type would turn '007' into 7 */
};

/* The column after the arguments. It catches an extra one, which would be taken for a rowid. */
#define PM_SURPLUS "pm_surplus"

struct pm_signature {
    const struct pm_column *columns; /* the visible ones, the arguments, then other hidden ones */
    int column_count;
    int first_argument, required, argument_count;
    int first_hidden_result;        /* results resume at this column; 0 if they do not */
    int sorted_by[4], sorted_count; /* one call's rows ascend by these columns */
    unsigned counted_arguments;     /* a bit for each whose integers need not be made text */
    bool names_rowid;               /* has the hidden rowid columns */
    bool is_costly;                 /* so a join should call it once, in its outer loop */

    /* A stored table that is not called lists its rows, and can find them by its first column. */
    int listed_columns; /* how many columns such a listing fills; 0 for other tables */
    bool takes_list;    /* a call takes all values that IN gives its first argument */
    int ranged_column;  /* `start`, before `end`, if its bounds spare a call work; otherwise 0 */
    int fetched_column; /* a hidden column that is fetched by the rowid alone; otherwise 0 */
};

int pm_signature_declare(const struct pm_signature *signature, sqlite3 *db, const char *table_name);

/* Translates SQLite's column number. The three hidden rowid columns become PM_ROWID_COLUMN. */
static inline int pm_column_meant(const struct pm_signature *signature, int number)
{
    return number < 0 ? PM_NO_COLUMN : number < signature->column_count ? number : PM_ROWID_COLUMN;
}

static inline const struct pm_column *pm_column_at(const struct pm_signature *signature, int column)
{
    static const struct pm_column rowid = {"rowid", "INTEGER"};
    return column == PM_ROWID_COLUMN ? &rowid : &signature->columns[column];
}

/* Whether the column is an output of a call, as PM_ROWID_COLUMN is. */
static inline bool pm_is_result(const struct pm_signature *signature, int column)
{
    return column < signature->first_argument ||
           (signature->first_hidden_result && column >= signature->first_hidden_result);
}

static inline bool pm_is_argument(const struct pm_signature *signature, int column)
{
    return column >= signature->first_argument &&
           column < signature->first_argument + signature->argument_count;
}

#endif
