/* The built-in restriction enzymes. */
#ifndef PM_LAB_ENZYMES_H
#define PM_LAB_ENZYMES_H

#include <stddef.h>

struct pm_enzyme {
    const char *name, *notation;
};

/* In the order of their names in lower case. */
const struct pm_enzyme *pm_enzymes(size_t *count);

#endif
