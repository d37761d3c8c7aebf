/* Searches a pm_index. */
#ifndef PM_EXT_INDEX_CURSOR_H
#define PM_EXT_INDEX_CURSOR_H

#include "vtab/source.h"

/* The type of the pointer to its pm_stored_cursor that a row has in the column for commands. */
#define PM_INDEX_CURSOR_POINTER "pm_index cursor"

extern const struct pm_source pm_index_search;

#endif
