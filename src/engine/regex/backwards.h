/* The matches of a minus reading, the last first, which is their order on the forward strand.
 *
 * A hunt only goes forwards, so the reading is cut into pieces, and the matches of one piece are
 * kept at a time. A piece starts where a hunt is known to come by. If the expression's matches are
 * of limited reach, such a place is found near the end. Otherwise one hunt goes all the way first,
 * and leaves a mark each time that it has found as many matches as may be kept. */
#ifndef PM_REGEX_BACKWARDS_H
#define PM_REGEX_BACKWARDS_H

#include "engine/regex/hunt.h"

struct pm_piece_mark {
    struct pm_hunt_place place;
    size_t earlier_end; /* no match that began before it ends later */
};

struct pm_backwards {
    struct pm_piece_mark piece; /* the start of the one last hunted */
    struct pm_buffer marks;     /* of some earlier ones */
    struct pm_buffer kept;      /* pm_entry: the end and start of each match, sorted */
    struct pm_buffer spare;
};

/* The hunt has been begun. */
void pm_backwards_begin(struct pm_backwards *backwards, const struct pm_hunt *hunt);

/* Gives the match that ends last, if that is after `limit`; or PM_DONE. */
pm_status pm_backwards_next(struct pm_backwards *backwards, struct pm_hunt *hunt, size_t limit,
                            struct pm_span *match);

#endif
