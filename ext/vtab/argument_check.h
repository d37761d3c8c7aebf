/* Finds an argument that a statement gives but that SQLite withholds from the table.
 *
 * SQLite passes an argument only from a plain `=` or IN whose value is at hand. In
 * `ix(g.pat) CROSS JOIN g`, or `pm_pat = 'A' OR id = 'b'`, it runs the table without it and then
 * compares the column's NULL, so that hits are silently lost. To the table that looks just like
 * `SELECT pm_pat FROM ix`. Only the statement's program tells the two apart. */
#ifndef PM_VTAB_ARGUMENT_CHECK_H
#define PM_VTAB_ARGUMENT_CHECK_H

#include "vtab/source.h"

/* Fails, and says what to write, if a running statement tests an argument that its plan for this
 * table lacks. Each is prepared again for that, unless it has been found checked before. */
int pm_check_arguments(struct pm_table *table);

/* For xBestIndex, since the statement that is being prepared may have an old one's address. It
 * cannot have that of one that is running. */
void pm_forget_idle_statements(struct pm_table *table);

/* ---- null_trace.c: Reads a statement's program, as EXPLAIN lists it, and finds out whether rows
 * are dropped for the NULL of an argument that a plan lacks.
 *
 * SQLite does not promise to keep its opcodes, so the tests run on a current one too. What is not
 * understood here lets the statement go ahead. */

/* Steps through `program`. Sets `*column` to that of such an argument of the table, if there is
 * one. Gives SQLITE_OK or a failure. */
int pm_trace_nulls(const struct pm_table *table, sqlite3_stmt *program, int *column);

#endif
