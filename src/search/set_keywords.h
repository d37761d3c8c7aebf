/* An Aho-Corasick automaton of literal variants, its keywords. No choice of patterns slows it down.
 */
#ifndef PM_SEARCH_SET_KEYWORDS_H
#define PM_SEARCH_SET_KEYWORDS_H

#include "engine/published/published.h"
#include "search/set_seeds.h"

enum { PM_BEGINNING_BITS = 18 };

struct pm_keywords {
    struct pm_automaton automaton;
    size_t longest;
    uint32_t *first; /* by state: the keyword that ends there, from 1; or 0 */
    struct pm_keyword {
        uint32_t variant;
        uint32_t next; /* equal keyword, or 0 */
    } * entries;

    /* The filter of starts: a bit for the hash of each keyword's first `stride` k-mers, which
     * `masks` cut from two words. Without it, `stride` is 0. */
    size_t stride;
    uint64_t beginnings[(1 << PM_BEGINNING_BITS) / 64], masks[2];
};

pm_status pm_keywords_build(pm_set *set, const uint32_t *variants, size_t count, pm_error *error);

/* Visits the hits that start at `from` or later and below `until`, each with an offset of 0. */
pm_status pm_keywords_find(const pm_set *set, struct pm_subject *subject, size_t from, size_t until,
                           pm_seed_visitor *visit, void *context);

#endif
