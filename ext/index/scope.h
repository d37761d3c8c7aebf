/* Settles which regions a search goes through. */
#ifndef PM_EXT_INDEX_SCOPE_H
#define PM_EXT_INDEX_SCOPE_H

#include "index/search.h"

/* They hold at least all hits in the rows that the key wants, or else pm_search_know_wanted's. */
int pm_search_begin(struct pm_index_search *search, struct pm_wanted_key key);

/* Finds those rows now, for passes that begin when the key's value is gone. */
int pm_search_know_wanted(struct pm_index_search *search, struct pm_wanted_key key);

#endif
