/* Searches one text for the patterns of a table. */
#ifndef PM_EXT_PATTERNS_CURSOR_H
#define PM_EXT_PATTERNS_CURSOR_H

#include "vtab/source.h"

extern const struct pm_source pm_patterns_search;

#endif
