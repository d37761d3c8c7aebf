/* Settles which regions a search goes through. */
#ifndef PM_EXT_INDEX_SCOPE_H
#define PM_EXT_INDEX_SCOPE_H

#include "index/search.h"

/* They hold at least all hits in the rows that the key wants. */
int pm_search_begin(struct pm_index_search *search, struct pm_wanted_key key);

#endif
