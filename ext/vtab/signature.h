/* What SQL sees of one of our tables. All can be called like functions, with arguments that arrive
 * as hidden columns.
 *
 * SQLite takes a table's rowid to tell all its rows apart, across calls too, and drops rows if it
 * does not. Where users know the rowid as a record's number or a stored row's, hidden columns take
 * over its three names, and the true rowid is left to SQLite. */
#ifndef PM_VTAB_SIGNATURE_H
#define PM_VTAB_SIGNATURE_H

#include "glue/values.h"

enum { PM_MOST_ARGUMENTS = 4, PM_ROWID_NAMES = 3 };

/* Beside the numbers of a signature's columns: the rowid that users see, and nothing. */
enum { PM_ROWID_COLUMN = -1, PM_NO_COLUMN = -2 };

struct pm_column {
    const char *name; /* NULL for the one that is named as the table is */
    const char *type; /* a hidden column without one would turn '007' into 7 */
};

/* Stands after the arguments, so that one too many is not taken for a rowid. */
#define PM_SURPLUS "pm_surplus"

struct pm_signature {
    const struct pm_column *columns; /* the visible ones, the arguments, then other hidden ones */
    int column_count;
    int first_argument, required, argument_count;
    int first_hidden_result;        /* from which on the columns are results again; 0 if none is */
    int sorted_by[4], sorted_count; /* the rising columns that order one call's rows */
    bool names_rowid;               /* and a call can be told which rowid is wanted */
    bool is_costly;                 /* so a join should call it once, in its outer loop */

    /* A stored table lists its rows if it is not called, and can find them by its first column. */
    int listed_columns; /* how many columns such a listing fills; 0 for other tables */
    bool takes_list;    /* a call takes all values that IN gives its first argument */
    int ranged_column;  /* `start`, before `end`, if its bounds spare a call work; otherwise 0 */
    int fetched_column; /* a hidden one that follows from the rowid alone; otherwise 0 */
};

/* For xConnect. */
int pm_signature_declare(const struct pm_signature *signature, sqlite3 *db, const char *table_name);

/* Which column SQLite means by this number. */
static inline int pm_column_meant(const struct pm_signature *signature, int number)
{
    return number < 0 ? PM_NO_COLUMN : number < signature->column_count ? number : PM_ROWID_COLUMN;
}

static inline const struct pm_column *pm_column_at(const struct pm_signature *signature, int column)
{
    static const struct pm_column rowid = {"rowid", "INTEGER"};
    return column == PM_ROWID_COLUMN ? &rowid : &signature->columns[column];
}

/* Whether it is a column of the rows that a call gives. */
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
