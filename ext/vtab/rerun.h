/* Speeds up joins. SQLite builds no automatic index on a virtual table, but reruns the inner table
 * for each outer row. Once the reruns have cost as much as saving the rows would (the ski-rental
 * rule), the next one saves its rows in a temporary table.
 *
 * Saving is lazy. A call first gives the saved rows that fit its keys. It reads on from the source
 * only if the earlier calls stopped before the end. */
#ifndef PM_VTAB_RERUN_H
#define PM_VTAB_RERUN_H

#include "vtab/temp_table.h"

/* Covers the calls that had the cursor's present arguments. Starts out cleared. */
struct pm_rerun {
    uint64_t calls, rows;
    uint64_t rows_of_call, most_rows; /* in the latest call, and in the largest */
    uint64_t changes;                 /* the source's `changes` during those calls */
    struct pm_temp_table *temp;
    bool is_replaying; /* the present row comes from `temp` */
    bool is_complete;  /* the source has no more */
};

/* These stand in for the source's `start` and `advance`. */
int pm_rerun_start(struct pm_rerun *rerun, struct pm_cursor *cursor, struct pm_call *call);
int pm_rerun_advance(struct pm_rerun *rerun, struct pm_cursor *cursor);

void pm_rerun_forget(struct pm_rerun *rerun);

#endif
