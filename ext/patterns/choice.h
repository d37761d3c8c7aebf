/* Gives a search the whole set, or only the part that its key on `label` or the rowid wants. */
#ifndef PM_EXT_PATTERNS_CHOICE_H
#define PM_EXT_PATTERNS_CHOICE_H

#include "patterns/snapshot.h"
#include "vtab/listing.h"

/* What a cursor remembers from call to call. Starts out cleared. */
struct pm_choice {
    uint64_t changes; /* the table's, when its snapshots were last found to hold */
    size_t values;    /* of the latest key */
};

/* The table holds `*snapshot`, until the next such call. */
int pm_choose_snapshot(struct pm_stored_cursor *cursor, struct pm_choice *choice,
                       const struct pm_call *call, struct pm_snapshot **snapshot);

/* Explains the whole set, as it is compiled for TEXT. It takes no pattern or options. */
int pm_patterns_explain(struct pm_cursor *, sqlite3_value *pattern, pm_bytes algo,
                        struct pm_line *);

void pm_forget_snapshots(struct pm_patterns_table *table);

#endif
