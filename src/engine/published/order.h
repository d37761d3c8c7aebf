/* Scan orders: the sequence in which a window's positions are compared. An order is an array as
 * long as the pattern, of byte positions from 0. */
#ifndef PM_PUBLISHED_ORDER_H
#define PM_PUBLISHED_ORDER_H

#include "base/common.h"

/* How the chance of a letter is estimated from its chances given each letter compared before. */
enum pm_estimate { PM_BY_LATEST, PM_BY_HIGHEST, PM_BY_LOWEST, PM_BY_MEAN };

#endif
