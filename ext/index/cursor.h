/* Searches a pm_index. */
#ifndef PM_EXT_INDEX_CURSOR_H
#define PM_EXT_INDEX_CURSOR_H

#include "table/source.h"

extern const struct pm_source pm_index_search;

#endif
