/* The command 'integrity-check'. Both give SQLITE_CORRUPT_VTAB, with a message, for damage. */
#ifndef PM_EXT_INDEX_CHECK_H
#define PM_EXT_INDEX_CHECK_H

#include "index/index.h"

int pm_index_check(struct pm_shadow *table);

/* Only what 'rebuild' cannot mend: it names the rows whose letters are not there. */
int pm_index_check_letters(struct pm_index_table *table);

#endif
