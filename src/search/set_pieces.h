/* The exact pieces of a set's members. */
#ifndef PM_SEARCH_SET_PIECES_H
#define PM_SEARCH_SET_PIECES_H

#include "pattern/pigeonhole.h"
#include "search/set.h"

/* Stretches of definite letters, of which every hit has at least one unchanged. */
struct pm_pieces {
    size_t count, shortest;
    struct pm_piece at[PM_FARTHEST_PIECE];
};

void pm_pieces_of(const pm_set *set, const struct pm_variant *variant, struct pm_pieces *pieces);

#endif
