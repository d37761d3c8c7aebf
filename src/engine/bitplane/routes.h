/* Whether a target is judged at every place, at the sites of its exact end, or at those of its
 * pieces. Finding and gathering sites pays only if enough targets share them. */
#ifndef PM_BITPLANE_ROUTES_H
#define PM_BITPLANE_ROUTES_H

#include "engine/bitplane/target.h"

/* Patterns come from genomes, so the buckets with most tests also get most sites. */
enum { PM_CROWDING = 2 };

enum pm_route { PM_EVERYWHERE, PM_BY_END, PM_BY_PIECES };

/* Writes a route for each target, and gives what the sites cost for a letter of text. */
pm_status pm_choose_routes(struct pm_arena *scratch, const struct pm_target *targets, size_t count,
                           bool wild, double site_cost, uint8_t *routes, double *cost);

#endif
