/* SQLite indexes no virtual table for a join, but runs the inner one again for each outer row. Once
 * such reruns have cost as much as keeping the rows would, the next one puts its rows in a spool.
 *
 * That stays lazy. A call first gives what the spool has for its keys, and only then draws more
 * rows from the source, if an earlier call stopped short. */
#ifndef PM_VTAB_RERUN_H
#define PM_VTAB_RERUN_H

#include "vtab/temp_table.h"

/* Starts out cleared. It is about the calls that have had the cursor's present arguments. */
struct pm_rerun {
    uint64_t calls, rows;
    uint64_t rows_of_call, most_rows; /* in the latest, and in any one */
    uint64_t changes;                 /* the source's, in all of them */
    struct pm_temp_table *temp;
    bool is_replaying; /* the present row is the spool's */
    bool is_complete;  /* the source has no more */
};

/* These stand in for the source's `start` and `advance`. */
int pm_rerun_start(struct pm_rerun *rerun, struct pm_cursor *cursor, struct pm_call *call);
int pm_rerun_advance(struct pm_rerun *rerun, struct pm_cursor *cursor);

void pm_rerun_forget(struct pm_rerun *rerun);

#endif
