/* An oligo as suppliers and papers write it, with end labels, spaces and modifications. */
#ifndef PM_BASE_OLIGO_H
#define PM_BASE_OLIGO_H

#include "base/common.h"

/* Gives the number of bare bases, and writes them in upper case unless `bases` is NULL. They never
 * take more room than `text`. PM_DONE for a cell that says it has no oligo, as "n/a" does. */
pm_status pm_read_oligo(pm_bytes text, uint8_t *bases, size_t *count, pm_error *error);

#endif
