/* The words of the `algo` argument are parsed here and nowhere else. */
#ifndef PM_SEARCH_WORDS_H
#define PM_SEARCH_WORDS_H

#include "matcher/options.h"

pm_status pm_options_parse(pm_bytes words, struct pm_options *options, pm_error *error);

#endif
