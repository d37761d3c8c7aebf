/* A scan, as the rest of the core sees it. */
#ifndef PM_SEARCH_SCAN_H
#define PM_SEARCH_SCAN_H

#include "search/view.h"

/* One strand's matcher at work. */
struct pm_strand_scan {
    const struct pm_matcher *matcher;
    void *state;
    enum { PM_UNASKED, PM_HOLDS_HIT, PM_CHUNK_DONE } stage;
    struct pm_span hit;
};

struct pm_scan {
    const pm_pattern *pattern;
    struct pm_subject subject;
    struct pm_view view;
    struct pm_strand_scan strands[2];
    struct pm_bitplane_choice choice;
    enum { PM_BY_MATCHERS, PM_BY_SIEVE, PM_UNDECIDED } way; /* of the present text */
    bool drops_overlaps;
    size_t kept_ends[2]; /* for that: of each strand's last hit */
    bool counts_in_bulk; /* the matchers can count the text as it is, and no hit is dropped */
    struct {
        size_t offset, letter;
    } counted;                /* a known position, from which the next hit's is counted */
    size_t letters_in_circle; /* 0 until a flank needs it */
    struct pm_buffer letters; /* those last given out, if they had to be copied */
    pm_memo own_memo;
    pm_error error;
    uint64_t states[]; /* the matchers' */
};

/* As pm_scan_start, for a text in a store. Not for `suffix_tree` or an order that takes a sample.
 */
void pm_scan_start_stored(pm_scan *scan, struct pm_store store, size_t size);

/* As pm_scan_stop, but a sieve keeps its memory, which would be slow to get anew for each row. */
void pm_scan_leave_text(pm_scan *scan);

/* Decides the `way` of a text that has just been started, as its first pm_scan_next would. */
pm_status pm_scan_decide(pm_scan *scan);

#endif
