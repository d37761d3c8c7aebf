/* Chooses the positions of a pattern that the vector filter compares. */
#ifndef PM_LITERAL_PROBES_H
#define PM_LITERAL_PROBES_H

#include "engine/literal/needle.h"
#include "simd/kernels.h"

/* Picks rare letters until few windows will pass by chance. One probe is always left unused. */
struct pm_probes pm_probes_choose(const struct pm_needle *needle);

/* The probe for one position. */
struct pm_probe pm_probe_at(const struct pm_needle *needle, size_t offset);

/* Whether a window that passes the probes is sure to match. */
bool pm_probes_suffice(const struct pm_probes *probes, const struct pm_needle *needle);

#endif
