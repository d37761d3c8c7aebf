/* Holds a joint matcher to a list of hits: alone and in a set, in memory and from a store, and in
 * batches of any size. */
#ifndef TESTS_SUPPORT_EVERY_WAY_H
#define TESTS_SUPPORT_EVERY_WAY_H

#include "support/reference.h"

struct joint_search {
    const char *options;
    const pm_bytes *patterns;
    size_t count;
    pm_unit unit;

    /* Optional: the right rating of a hit, whose `offset` is its member. */
    double (*rating_of)(const pm_hit *, pm_rating);
};

/* The expected hits are in any order, keep their member in `offset`, and are freed. Prints the case
 * if they are not what the core gives. */
bool every_way_gives(const pm_host *host, const struct joint_search *search, pm_bytes text,
                     struct hits *expected);

/* Drops each hit that overlaps the last one kept for its member and strand. */
void drop_overlaps(struct hits *hits);

#endif
