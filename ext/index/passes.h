/* Takes a list of patterns through the index: one at a time while look-ups are cheap, and otherwise
 * many in one pass. */
#ifndef PM_EXT_INDEX_PASSES_H
#define PM_EXT_INDEX_PASSES_H

#include "index/search.h"

struct pm_passes {
    size_t next;          /* the first pattern that no pass has had */
    size_t singles;       /* passes of one pattern so far */
    double single_time;   /* of all of those, in nanoseconds */
    double refused_share; /* of a pattern, at which a shared pass was found too slow */
    double whole_time;    /* of all passes so far, had they no keys */
    bool is_repeat;       /* of a call with the same list */
    bool were_shared;     /* in that */
};

/* For a new call. */
static inline void pm_passes_rewind(struct pm_passes *passes, const struct pm_sought *sought,
                                    bool is_repeat)
{
    *passes =
        (struct pm_passes){.is_repeat = is_repeat, .were_shared = is_repeat && sought->count > 1};
}

/* Begins the next pass. SQLITE_DONE if no pattern is left. */
int pm_begin_pass(struct pm_passes *passes, struct pm_index_search *search,
                  struct pm_wanted_key key);

#endif
