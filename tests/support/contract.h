/* The manual's definition of every option, read by brute force and sharing no code with the core.
 */
#ifndef TESTS_SUPPORT_CONTRACT_H
#define TESTS_SUPPORT_CONTRACT_H

#include "support/reference.h"

enum { MOST_ITEMS = 1200, PATTERN_ROOM = 24 * MOST_ITEMS, NO_MATCH = 1 << 20 };

/* A position of a pattern, or an element in PROSITE's syntax. */
struct item {
    uint32_t letters[4]; /* code points; 0 after the last */
    bool excluded;       /* {..} */
    size_t least, most;
    bool or_start, or_end;
};

struct search {
    bool dna, protein, il, wild, nocase, prosite, all, circular, nooverlap;
    bool at_start, at_end; /* PROSITE's */
    enum { ANYWHERE, AT_START, AT_END, AT_BOTH } anchors;
    char strand; /* 0 for both */
    size_t mismatches, exact5, exact3, edits, gaps, partial5, partial3, flank;
    bool in_percent; /* are mismatches, edits and gaps */
    size_t count;
    struct item items[MOST_ITEMS];
};

struct text {
    uint32_t *letters;
    size_t length;
};

/* The same search without percentages. It lasts until the next call. */
const struct search *in_numbers(const struct search *search);

bool accepts(const struct search *search, const struct item *item, uint32_t letter);

/* Whether the item at `index` lies in an exact end. */
static inline bool is_protected(const struct search *search, size_t index)
{
    return index < search->exact5 || index + search->exact3 >= search->count;
}

void reverse_complement(struct text text);

struct hits hits_by_contract(const struct search *search, struct text text);

/* Writes a part of a hit to `out`, and returns its length. */
size_t letters_by_contract(const struct search *search, struct text text, const pm_hit *hit,
                           pm_part part, uint32_t *out);

#endif
