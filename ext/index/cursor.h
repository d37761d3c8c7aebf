/* Searches a pm_index. */
#ifndef PM_EXT_INDEX_CURSOR_H
#define PM_EXT_INDEX_CURSOR_H

#include "vtab/shadow.h"

extern const struct pm_source pm_index_search;

int pm_index_explain(struct pm_cursor *, sqlite3_value *pattern, pm_bytes algo, struct pm_line *);

#endif
