/* A tile is a row of columns. Each of its lanes reads on from a letter of a batch: either from
 * evenly spaced ones, so that the lanes cover the batch, or from the sites of a gate. */
#ifndef PM_BITPLANE_TILE_H
#define PM_BITPLANE_TILE_H

#include "pattern/bases.h"
#include "simd/kernels.h"

/* Where the lanes begin: at `first` plus each of PM_PLANE_LANES `sites`, or if that is NULL,
 * `spacing` apart from `first`. Those two are then multiples of 8. */
struct pm_tile_lanes {
    size_t first, spacing;
    const uint32_t *sites;
};

/* The lane of a bit of a plane. */
static inline size_t pm_lane_of(size_t word, size_t bit)
{
    return bit * PM_PLANE_WORDS + word;
}

enum { PM_CUTTING_ROOM = 6 * 72 }; /* planes */

void pm_tile_cut(const struct pm_bases *bases, const struct pm_classes *classes,
                 struct pm_tile_lanes lanes, size_t columns, pm_plane *room, pm_plane *tile);

#endif
