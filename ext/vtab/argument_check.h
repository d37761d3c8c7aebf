/* Detects an argument that a statement gives but that SQLite does not pass to the table.
 *
 * SQLite passes an argument only from a plain `=` or IN whose value is already known. In `ix(g.pat)
 * CROSS JOIN g`, or `pm_pat = 'A' OR id = 'b'`, it runs the table without it and then compares the
 * column's NULL, so hits are silently lost. To the table that looks just like `SELECT pm_pat FROM
 * ix`. Only the statement's bytecode tells the two apart. */
#ifndef PM_VTAB_ARGUMENT_CHECK_H
#define PM_VTAB_ARGUMENT_CHECK_H

#include "vtab/source.h"

/* Fails, and says what to write, if a running statement tests an argument that its plan for this
 * table lacks. Statements that pass are remembered by address, and not checked again. */
int pm_check_arguments(struct pm_table *table);

/* Forgets the checked statements that are not running. xBestIndex calls this, since the statement
 * being prepared may reuse the address of one. */
void pm_forget_idle_statements(struct pm_table *table);

/* In null_trace.c. Steps through `program`, an EXPLAIN. If it drops rows because of the NULL of a
 * missing argument, sets `*column` to that argument's column. */
int pm_trace_nulls(const struct pm_table *table, sqlite3_stmt *program, int *column);

#endif
