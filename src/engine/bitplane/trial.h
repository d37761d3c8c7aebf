/* A trial is as many letters around a gate as rule out nearly all of its sites, and the kernel that
 * judges them. Any such letters will do, since they have no more errors than the whole target. */
#ifndef PM_BITPLANE_TRIAL_H
#define PM_BITPLANE_TRIAL_H

#include "engine/bitplane/gates.h"

struct pm_trial {
    enum { PM_BY_WINDOWS, PM_BY_BAND, PM_BY_STRETCHES } kind;
    struct pm_gate gate;
    size_t from, until;     /* positions of the target, with the gate's among them */
    size_t strict, lenient; /* probes */
    size_t decisive;        /* lenient ones after which few planes have a site left */
    double kernel_cost;     /* of a site, in nanoseconds */
    double cost;            /* the same with the verifying of those that pass */
};

struct pm_trial pm_trial_for(const struct pm_target *target, struct pm_gate gate);

/* What a trial makes of the letter at a position. */
enum pm_role { PM_IGNORED, PM_STRICT, PM_LENIENT };
enum pm_role pm_role_at(const struct pm_target *target, const struct pm_trial *trial,
                        size_t position);

#endif
