/* Finds an argument that a statement gives but that SQLite withholds from the table.
 *
 * SQLite passes an argument only from a plain `=` or IN whose value is at hand. In
 * `ix(g.pat) CROSS JOIN g`, or `pm_pat = 'A' OR id = 'b'`, it runs the table without it and then
 * compares the column's NULL, so that hits are silently lost. To the table that looks just like
 * `SELECT pm_pat FROM ix`. Only the statement's program tells the two apart. */
#ifndef PM_VTAB_WITHHELD_H
#define PM_VTAB_WITHHELD_H

#include "vtab/source.h"

/* Fails, and says what to write, if a running statement tests an argument that its plan for this
 * table lacks. Each is prepared again for that, unless it has been found sound before. */
int pm_refuse_withheld(struct pm_table *table);

/* For xBestIndex, since the statement that is being prepared may have an old one's address. It
 * cannot have that of one that is running. */
void pm_forget_idle_statements(struct pm_table *table);

/* For xDisconnect. */
void pm_forget_sound_statements(struct pm_table *table);

#endif
