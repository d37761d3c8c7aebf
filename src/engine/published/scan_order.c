/* The scan order that a name from the catalog would choose for a pattern. */
#include "engine/published/internal.h"
#include "engine/published/published.h"

pm_status pm_scan_order(const pm_host *host, pm_bytes pattern, pm_bytes name,
                        const pm_ngrams *statistics, uint32_t **order, pm_error *error)
{
    *order = NULL;
    const struct pm_algorithm *algorithm = pm_algorithm_named(name);
    const struct pm_approach *approach =
        algorithm ? pm_approach_named(pm_string_bytes(algorithm->info.name)) : NULL;
    if (!approach)
        return pm_fail_unknown_approach(name, error);
    if (approach->needs != PM_NEEDS_NOTHING && !statistics)
        return PM_FAIL(error, "'%s' needs statistics; give the result of pm_ngrams",
                       approach->name);
    if (pattern.size == 0)
        return PM_FAIL(error, "the pattern is empty; give at least one letter");
    if (pattern.size > algorithm->longest_pattern)
        return PM_REFUSE(error, "the pattern has %zu bytes and the limit of a scan order is %zu",
                         pattern.size, algorithm->longest_pattern);
    uint32_t *made = pm_allocate(host, pattern.size, sizeof *made);
    pm_status status = made ? pm_order_by(host, approach, pattern, statistics, made) : PM_NO_MEMORY;
    if (status == PM_OK)
        *order = made;
    else
        pm_free(host, made);
    return status;
}
