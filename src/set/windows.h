/* For edits, PROSITE and `wild`: the stretches of a text in which each member may have hits.
 *
 * Every hit lies within a window of its member, and windows that touch are joined. So a member's
 * own kernel, run on each window as if that were the text, gives exactly its hits. */
#ifndef PM_SET_WINDOWS_H
#define PM_SET_WINDOWS_H

#include "set/seeds.h"

struct pm_window {
    size_t from, until; /* bytes */
    uint32_t member;
};

struct pm_window_finder {
    const pm_set *set;
    struct pm_subject subject;
    bool counts_bytes;        /* each byte of the text is a letter */
    struct pm_buffer windows; /* the result, sorted by start */
    uint32_t *latest;         /* by member: the index of its latest window, if that is its own */
    struct pm_seed_chunk chunk;
};

pm_status pm_windows_find(struct pm_window_finder *finder, pm_bytes text);

#endif
