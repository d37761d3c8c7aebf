/* Whether a text is sifted, or left to the sieve's rival: the matchers of a pattern or a set. It
 * affects only speed. Times are in nanoseconds. */
#ifndef PM_SEARCH_CHOICE_H
#define PM_SEARCH_CHOICE_H

#include "engine/bitplane/bitplane.h"

enum { PM_LARGEST_BITPLANE = 2000000000 }; /* bytes */

/* What a pattern or a set keeps. */
struct pm_bitplane_offer {
    struct pm_bitplane_recipe recipe; /* without targets if there can be no sieve */
    size_t bytes;                     /* that those will take, roughly */
    double rival_cost;                /* of a letter in memory */
    size_t shortest_text;             /* in memory, for which the sieve may pay; or SIZE_MAX */
};

/* Whether a search with these options can be sifted at all. */
static inline bool pm_suits_sieve(const struct pm_options *options)
{
    const bool *has = options->has;
    return has[PM_OPTION_DNA] && !has[PM_OPTION_PROSITE] && !has[PM_OPTION_AT] &&
           !pm_wants_partial_hits(options) && !options->algorithm && !pm_is_joint(options);
}

/* What a target adds to an offer's `bytes`. */
size_t pm_target_bytes(size_t length, struct pm_budget budget);

/* Fills in the recipe's last two fields. A sieve that would be too large is not offered. */
struct pm_bitplane_offer pm_bitplane_offer(struct pm_bitplane_recipe recipe, uint64_t bytes,
                                           double rival_cost);

/* What a scan keeps. It starts out cleared. */
struct pm_bitplane_choice {
    struct pm_bitplane *sieve; /* made once it might have saved what that takes */
    double forgone;
    bool sifts;  /* the text last weighed */
    double time; /* of that, in the faster way */
};

pm_status pm_bitplane_weigh(const struct pm_bitplane_offer *offer, const pm_host *host,
                            uint64_t size, bool is_stored, struct pm_bitplane_choice *choice);

#endif
