/* A hunt finds the matches of an expression in one reading of a text, from its start onwards. */
#ifndef PM_REGEX_HUNT_H
#define PM_REGEX_HUNT_H

#include "engine/regex/expression.h"
#include "pattern/reading.h"

/* What the hunts of one scan share. */
struct pm_hunting {
    const struct pm_expression *expression;
    struct pm_supply supply;
    struct pm_runner *runner;

    struct pm_arena arena;            /* of the next; it has a host once that was asked for */
    const struct pm_program *stepped; /* the expression again; NULL if that would be too large */
};

/* All that a hunt needs to go on from where it was. */
struct pm_hunt_place {
    size_t next;       /* the first start that is not tried */
    size_t next_start; /* with `all`: the first that has no row; \K may put it ahead of that */
};

struct pm_hunt {
    struct pm_hunting *hunting;
    const struct pm_reading *reading;
    size_t length; /* of the reading */
    struct pm_hunt_place place;

    struct pm_buffer window; /* the part of the reading at hand */
    size_t window_from;
    size_t ready_until; /* the starts that can be tried in it; 0 if there is none */
    bool holds_rest;    /* of the reading, on purpose */
    struct pm_attempt attempt;

    struct pm_subject seen; /* the window, for the prefilter */
    bool has_candidate;     /* `next` has passed the prefilter */
    struct pm_prefilter_scan prefilter;
    uint8_t scratch[2 * PM_WINDOWS_PER_COPY];
};

void pm_hunt_begin(struct pm_hunt *hunt, struct pm_hunting *hunting,
                   const struct pm_reading *reading);

static inline void pm_hunt_go_to(struct pm_hunt *hunt, struct pm_hunt_place place)
{
    hunt->place = place;
    hunt->ready_until = 0;
}

/* For a hunt that will go to the end at once. Watching for a window's end can double PCRE2's time,
 * so where it would have to, this copies the rest of a strand in memory, if there is room. */
pm_status pm_hunt_take_rest(struct pm_hunt *hunt);

/* Frees it if it is large. */
void pm_hunt_drop_window(struct pm_hunt *hunt);

/* Gives the next match that begins below `limit`, or PM_DONE. Its start may lie beyond that. */
pm_status pm_hunt_next(struct pm_hunt *hunt, size_t limit, struct pm_span *match);

/* Adds the number of all that are left. */
pm_status pm_hunt_count(struct pm_hunt *hunt, uint64_t *count);

/* Gives a position that no match reaches if it begins before the hunt's place; or PM_DONE, if there
 * is none near. */
pm_status pm_hunt_reach(struct pm_hunt *hunt, size_t *position);

#endif
