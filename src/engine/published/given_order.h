/* A scan order as the user gives it. */
#ifndef PM_PUBLISHED_GIVEN_ORDER_H
#define PM_PUBLISHED_GIVEN_ORDER_H

#include "engine/published/order.h"

/* Reads a list such as "3:1:2", of all the pattern's bytes or of all its UTF-8 characters. */
pm_status pm_order_parse(const pm_host *host, pm_bytes list, pm_bytes pattern, uint32_t *order,
                         pm_error *error);

#endif
