/* Numbers with fractions. strtod follows the host's locale, and wants a terminator. */
#ifndef PM_BASE_DECIMAL_H
#define PM_BASE_DECIMAL_H

#include "base/common.h"

/* Whether `text` spells a number, such as 12, -.5 or 1e-4. Overflow gives infinity. */
bool pm_parse_decimal(pm_bytes text, double *number);

#endif
