/* Finds a built-in enzyme by its name. */
#ifndef PM_LAB_ENZYME_NAMES_H
#define PM_LAB_ENZYME_NAMES_H

#include "base/message.h"
#include "lab/enzymes.h"

/* In any case. The error suggests what may have been meant. */
pm_status pm_enzyme_named(pm_bytes name, const struct pm_enzyme **enzyme, pm_error *error);

#endif
