/* Reads a statement's program, as EXPLAIN lists it, and finds out whether rows are dropped for the
 * NULL of an argument that a plan lacks.
 *
 * SQLite does not promise to keep its opcodes, so the tests run on a current one too. What is not
 * understood here lets the statement go ahead. */
#ifndef PM_VTAB_NULL_TRACE_H
#define PM_VTAB_NULL_TRACE_H

#include "vtab/source.h"

/* Steps through `listing`. Sets `*column` to that of such an argument of the table, if there is
 * one. Gives SQLITE_OK or a failure. */
int pm_trace_nulls(const struct pm_table *table, sqlite3_stmt *listing, int *column);

#endif
