/* Chooses the gates of a sieve's targets, and turns their trials into tests for the kernels. */
#ifndef PM_BITPLANE_GROUPS_H
#define PM_BITPLANE_GROUPS_H

#include "engine/bitplane/gates.h"

struct pm_test {
    struct pm_plane_probes probes;
    uint32_t target;
    uint32_t work;            /* of a step */
    int32_t to_pivot;         /* from a site to the first pivot that it stands for */
    int32_t earliest, latest; /* from a start to the sites that bear on its hits */
};

/* The columns that are read around a site. */
struct pm_reach {
    size_t before, after;
};

/* The tests that share their sites. */
struct pm_group {
    const struct pm_test *tests;
    size_t count;
    struct pm_reach reach;
    struct pm_plane_probes gate; /* if it is that of an end */
};

struct pm_bitplane_plan {
    struct pm_classes classes;
    struct pm_group windows, stretches; /* judged at every place */
    struct pm_group *buckets;           /* NULL if no target goes by pieces */
    struct pm_group *ends;              /* one for each gate of an exact end */
    size_t end_count;

    struct pm_reach open_reach;  /* of what is judged at every place: tests, and the ends' gates */
    struct pm_reach gated_reach; /* of the other tests */
    ptrdiff_t earliest, latest;  /* of any test */
    size_t most_passes;          /* that all tests can have for one start */
    size_t most_rows;            /* of a test by stretches */
    double cost, setup_cost;     /* in nanoseconds: of a letter, and of a batch */
};

static inline bool pm_judges_every_place(const struct pm_bitplane_plan *plan)
{
    return plan->windows.count + plan->stretches.count + plan->end_count > 0;
}

/* Sets the targets' `slack`. `site_cost` is that of gathering one, in nanoseconds. */
pm_status pm_bitplane_plan(struct pm_arena *arena, struct pm_target *targets, size_t count,
                           bool wild, double site_cost, struct pm_bitplane_plan *plan);

#endif
