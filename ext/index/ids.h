/* Finds the one row that has an id, and remembers the latest few that were found. */
#ifndef PM_EXT_INDEX_IDS_H
#define PM_EXT_INDEX_IDS_H

#include "index/state.h"

enum { PM_REMEMBERED_IDS = 128, PM_LONGEST_REMEMBERED_ID = 40 };

/* A slot of such a memory. It starts out cleared, and holds only within one transaction. */
struct pm_remembered_id {
    uint64_t changes; /* the table's, when the row was found */
    struct pm_stored_row row;
    int type;
    uint32_t size;
    uint8_t text[PM_LONGEST_REMEMBERED_ID];
};

/* The id is `value`, which reads as `text`; without a value, it is that text. `memory` has
 * PM_REMEMBERED_IDS slots. Gives SQLITE_ROW, SQLITE_DONE or a failure, as for several such rows. */
int pm_find_id(struct pm_index_table *table, struct pm_remembered_id *memory, sqlite3_value *value,
               pm_bytes text, struct pm_stored_row *row);

#endif
