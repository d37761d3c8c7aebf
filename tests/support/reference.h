/* The naive search, and holding a compiled pattern to a list of expected hits. */
#ifndef TESTS_SUPPORT_REFERENCE_H
#define TESTS_SUPPORT_REFERENCE_H

#include "support/check.h"

struct hits {
    pm_hit *at;
    size_t count, capacity;
};

void add_hit(struct hits *hits, pm_hit hit);
void free_hits(struct hits *hits);
bool hits_equal(const pm_hit *a, const pm_hit *b);

/* By start, end, strand and `offset`. */
void sort_hits(struct hits *hits);

/* Every window compared byte by byte. */
struct hits naive_search(pm_bytes text, pm_bytes pattern, bool nocase, bool nooverlap);

/* Whether listing and counting both give `expected`, with the text against a guard page.
 * Prints the case if not. */
bool search_gives(const pm_host *host, pm_bytes text, pm_bytes pattern, const char *options,
                  pm_unit unit, const struct hits *expected);

#endif
