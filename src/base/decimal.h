/* Numbers with fractions. strtod follows the host's locale, and wants a terminator. */
#ifndef PM_BASE_DECIMAL_H
#define PM_BASE_DECIMAL_H

#include "base/common.h"

/* Whether `text` spells a number, as 12, -.5 and 1e-4 do. One that is too large is infinite. */
bool pm_parse_decimal(pm_bytes text, double *number);

#endif
