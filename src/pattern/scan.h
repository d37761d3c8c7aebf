/* The one interface of a scan, whether it searches for a pattern or for a set. The pm_scan_
 * functions of pm.h work on both, except for counting, profiling and sharing a memo.
 * search/pattern_scan.c and search/set_scan.c implement it, and so do the layers around them. */
#ifndef PM_PATTERN_SCAN_H
#define PM_PATTERN_SCAN_H

#include "pattern/context.h"
#include "pattern/text.h"

/* The first member of either kind of scan. Callers may read it. */
struct pm_scan {
    const struct pm_scan_methods *methods;
    const struct pm_options *options;
    struct pm_context context;
    bool reads_packed; /* it can search a store's bases without unpacking them */
    bool shares_work;  /* it is a set's, and does more than run its members one by one */
    struct pm_text text;
    size_t member;  /* of the set, whose hit was given last; 0 for a pattern */
    size_t deficit; /* of that hit, under `matrix`: by how much its score is below the highest */
    pm_scan *inner; /* of a layer (search/layers.h): the scan within it */
    pm_error error;
};

/* How a text would be searched. It affects only speed. */
struct pm_estimate {
    struct pm_cost cost;
    double time; /* nanoseconds, for all of the text */
    bool by_bitplanes;
    bool may_build_bitplanes; /* once it has searched enough such texts */
};

struct pm_scan_methods {
    void (*start)(pm_scan *, bool is_stored); /* on `text` */
    void (*move)(pm_scan *, const void *copy);
    pm_status (*next)(pm_scan *, pm_hit *);
    void (*stop)(pm_scan *, bool more_texts_follow);
    void (*free)(pm_scan *);

    /* A layer leaves these to the innermost scan. */
    pm_status (*rate)(pm_scan *, size_t member, size_t deficit, pm_rating, double *value);
    pm_status (*expect)(pm_scan *, uint64_t letters);
    struct pm_estimate (*estimate)(const pm_scan *, uint64_t letters, bool is_stored);
};

static inline pm_scan *pm_innermost(pm_scan *scan)
{
    while (scan->inner)
        scan = scan->inner;
    return scan;
}

/* pm_set_scan is only pm.h's name for the scan of a set. */
static inline pm_status pm_scan_new_for_set(const pm_set *set, pm_scan **scan)
{
    pm_set_scan *made;
    pm_status status = pm_set_scan_new(set, &made);
    *scan = (pm_scan *)made;
    return status;
}

/* As pm_scan_start, for a text in a store. The options must suit PM_PATH_INDEX_STREAM. */
void pm_scan_start_stored(pm_scan *scan, struct pm_store store, size_t size);

/* As pm_scan_stop, but keeps the memory that would be slow to get anew for each row. */
static inline void pm_scan_leave_text(pm_scan *scan)
{
    scan->methods->stop(scan, true);
}

/* Announces so many stored letters. The scan builds its bit planes now if those pay for them, which
 * makes a set's estimates better. */
static inline pm_status pm_scan_expect(pm_scan *scan, uint64_t letters)
{
    return pm_innermost(scan)->methods->expect(pm_innermost(scan), letters);
}

/* The one estimate of cost that the planners of ext/ ask for. It leaves out reading the store. */
static inline struct pm_estimate pm_scan_estimate(const pm_scan *scan, uint64_t letters,
                                                  bool is_stored)
{
    scan = scan->inner ? pm_innermost(scan->inner) : scan;
    return scan->methods->estimate(scan, letters, is_stored);
}

#endif
