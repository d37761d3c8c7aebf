/* The planner of a pm_index: which patterns of a list go together in a pass, and which letters a
 * pass scans. It never changes an answer. */
#ifndef PM_INDEX_PLANNER_H
#define PM_INDEX_PLANNER_H

#include "index/search.h"

struct pm_passes {
    size_t next;         /* the first pattern that no pass has had */
    size_t singles;      /* passes of one pattern so far */
    double single_time;  /* of all of those, in nanoseconds */
    double refused_time; /* the mean time of a single pass when a set was last rejected */
    double whole_time;   /* of all passes so far, had they no keys */
    bool is_repeat;      /* the call has the same list as the one before */
    bool used_set;       /* and the earlier call used a set */
    bool goes_by_seeds;  /* a set of this list had no use for bit planes, so sets may be larger */
};

/* Finds the rows that a key wants in advance, since later passes outlive its value. */
int pm_search_find_wanted(struct pm_index_search *search, struct pm_wanted_key key);

/* Plans and begins the next pass. SQLITE_DONE if no pattern is left. */
int pm_begin_pass(struct pm_passes *passes, struct pm_index_search *search,
                  struct pm_wanted_key key);

/* Says how a pass of one pattern was planned. It must have begun without keys. */
void pm_explain_pass(const struct pm_index_search *search, struct pm_line *line);

#endif
