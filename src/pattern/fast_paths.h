/* The fast paths, and the options that each handles.
 *
 * A fast path gives the same answers as a slower, general one. It runs only if its row of the table
 * in fast_paths.c lists every option of the search, so a new option takes the general path until
 * someone says otherwise. PM_DISABLE turns any of them off, to test or to measure it. */
#ifndef PM_PATTERN_FAST_PATHS_H
#define PM_PATTERN_FAST_PATHS_H

#include "pattern/options.h"

enum pm_path {
    /* These read the options themselves. */
    PM_PATH_LITERAL,
    PM_PATH_BITPLANES,
    PM_PATH_BULK_COUNT,
    PM_PATH_SET_SEEDS,
    PM_PATH_SET_REGIONS,
    PM_PATH_SET_ENDS,
    PM_PATH_SET_BARCODES,
    PM_PATH_SET_FRAMES,
    PM_PATH_SET_MATRICES,
    PM_PATH_INDEX_SEEDS,
    PM_PATH_INDEX_RUNS,
    PM_PATH_INDEX_RANGE,
    PM_PATH_INDEX_STREAM,

    /* Pure filters. They are built from a compiled pattern, whatever options made it, and only rule
     * out places that the step after them would reject too. */
    PM_FILTER_SAMPLES,
    PM_FILTER_NEAR_MISSES,
    PM_FILTER_PROBES,
    PM_FILTER_EDGES,
    PM_FILTER_PAIRS,
    PM_FILTER_END_SEEDS,
    PM_FILTER_PIECE_SEEDS,
    PM_FILTER_NEIGHBOURS,
    PM_FILTER_SET_BAND,
    PM_FILTER_SET_LANES,
    PM_FILTER_SET_STARTS,
    PM_FILTER_INDEX_PAIRS,

    /* These have no general path behind them, so an option that they lack is an error. */
    PM_ONLY_ALGORITHM,
    PM_ONLY_MATRIX,
    PM_ONLY_REGEX,
    PM_ONLY_FRAMES,
    PM_ONLY_PCR,
    PM_PATH_COUNT
};

/* Whether the path's row has the option at all. */
bool pm_lists(enum pm_path path, enum pm_option option);

/* The first of the options that the path does not handle, or PM_OPTION_COUNT if it handles all. */
enum pm_option pm_first_unhandled(enum pm_path path, const struct pm_options *options);

static inline bool pm_handles(enum pm_path path, const struct pm_options *options)
{
    return pm_first_unhandled(path, options) == PM_OPTION_COUNT;
}

static inline bool pm_is_enabled(const pm_host *host, enum pm_path path)
{
    return (host->disabled >> path & 1) == 0;
}

static inline bool pm_may_take(const pm_host *host, enum pm_path path,
                               const struct pm_options *options)
{
    return pm_is_enabled(host, path) && pm_handles(path, options);
}

/* Reads the value of PM_DISABLE, which may be NULL, into a bit for each path. */
pm_status pm_fast_paths_parse(const char *names, uint64_t *disabled, pm_error *error);

#endif
