/* The words of the `algo` argument. They are parsed here and nowhere else. */
#ifndef PM_SEARCH_OPTIONS_H
#define PM_SEARCH_OPTIONS_H

#include "base/common.h"

enum pm_option {
    PM_OPTION_AUTO,
    PM_OPTION_NOCASE,
    PM_OPTION_NOOVERLAP,
    PM_OPTION_FLANK,
    PM_OPTION_ORDER,
    PM_OPTION_COUNT
};

struct pm_options {
    bool has[PM_OPTION_COUNT];
    size_t value[PM_OPTION_COUNT];        /* of the words that take one; 0 when absent */
    const struct pm_algorithm *algorithm; /* NULL unless one is named, or an order given */
    pm_bytes order;                       /* the value of `order=`; points into the words */
};

pm_status pm_options_parse(pm_bytes words, struct pm_options *options, pm_error *error);

#endif
