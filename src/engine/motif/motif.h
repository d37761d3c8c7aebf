/* The motif engine: ambiguity codes, mismatches and PROSITE. */
#ifndef PM_MOTIF_MOTIF_H
#define PM_MOTIF_MOTIF_H

#include "pattern/motif.h"

/* ---- fixed.c: The matcher for a motif of fixed length, without edits or ends of the text. It
 * keeps a copy of
 * `*motif`. */

pm_status pm_fixed_compile(struct pm_arena *, const struct pm_motif *, const struct pm_matcher **);

/* ---- ranged.c: The matcher for any PROSITE pattern. It keeps a copy of `*motif`. */

pm_status pm_ranged_compile(struct pm_arena *, const struct pm_motif *, const struct pm_matcher **);

/* ---- frontier.c: The places in a text that a part of a motif can reach, and with how many
 * mismatches.
 *
 * A frontier moves away from its anchor, leftwards or rightwards, one element at a time. Each move
 * takes time linear in its width, whatever the element's range, so nothing is ever tried twice. */

#define PM_UNREACHED UINT32_MAX

/* A place between two letters, named by its number of steps from the anchor. */
struct pm_place {
    uint32_t mismatches; /* or PM_UNREACHED */
    uint32_t origin;     /* the place from which the first element set out */
};

struct pm_waiting {
    int32_t mismatches; /* less those of the letters before it */
    uint32_t origin, place;
};

struct pm_frontier {
    size_t anchor;
    bool leftwards;
    size_t farthest;    /* place that may be reached */
    size_t from, until; /* no place outside these is reached; `places` is valid only within them */
    struct pm_place *places, *spare; /* these three have room for all places up to the farthest */
    struct pm_waiting *queue;
};

/* Moves over all of the motif. Of equally good ways to a place, the one whose latest element took
 * the most is kept. `text_end` is where '>' matches. */
pm_status pm_frontier_cross(struct pm_frontier *frontier, const struct pm_motif *motif,
                            struct pm_subject *subject, size_t text_end);

/* The place of a position in the text; beyond `farthest` if it is on the other side of the anchor.
 */
static inline size_t pm_place_of(const struct pm_frontier *frontier, size_t position)
{
    return frontier->leftwards ? frontier->anchor - position : position - frontier->anchor;
}

static inline struct pm_place pm_frontier_at(const struct pm_frontier *frontier, size_t place)
{
    bool within = place >= frontier->from && place < frontier->until;
    return within ? frontier->places[place] : (struct pm_place){PM_UNREACHED, 0};
}

#endif
