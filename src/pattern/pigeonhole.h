/* The pigeonhole principle: cut a pattern into K + 1 pieces, and a hit with K errors has at least
 * one of them unchanged. A filter or a seed then need only look for the pieces. There are two ways
 * to cut, by what the caller can look for. */
#ifndef PM_PATTERN_PIGEONHOLE_H
#define PM_PATTERN_PIGEONHOLE_H

#include "base/common.h"

#include <math.h>

/* ---- Pieces of equal information, for callers that can look for ambiguity codes ---- */

struct pm_cutter {
    const double *rates; /* by position: the chance that a random letter matches there */
    size_t at, end, pieces_left;
    double bits_left;
};

static inline struct pm_cutter pm_cutter_for(const double *rates, size_t from, size_t end,
                                             size_t pieces)
{
    struct pm_cutter cutter = {rates, from, end, pieces, 0};
    for (size_t position = from; position < end; position++)
        cutter.bits_left -= log2(rates[position]);
    return cutter;
}

/* Adds one more position to the piece at hand. */
static inline void pm_cutter_extend(struct pm_cutter *cutter)
{
    cutter->bits_left += log2(cutter->rates[cutter->at++]);
}

/* Moves `at` to the end of the next piece. No piece is empty while there are positions for all. */
static inline void pm_cutter_advance(struct pm_cutter *cutter)
{
    PM_ASSERT(cutter->pieces_left > 0);
    size_t later = --cutter->pieces_left, from = cutter->at;
    double leave = cutter->bits_left * (double)later / (double)(later + 1);
    while (cutter->at + later < cutter->end &&
           (cutter->at == from || !later ||
            cutter->bits_left + log2(cutter->rates[cutter->at]) / 2 > leave))
        pm_cutter_extend(cutter);
}

/* ---- Pieces of definite letters, for callers that hash them ---- */

struct pm_piece {
    uint16_t from, until;
};

enum { PM_FARTHEST_PIECE = 8192 }; /* the position by which they end */

struct pm_piece_rule {
    bool (*is_definite)(const void *pattern, size_t position);
    const void *pattern;
    size_t definite; /* letters that a piece has */
    size_t widest;   /* positions over which they may lie */
};

/* Finds the piece between two positions that ends first, if there is one. */
PM_ALWAYS_INLINE bool pm_next_piece(struct pm_piece_rule rule, size_t from, size_t until,
                                    struct pm_piece *piece)
{
    until = pm_min(until, PM_FARTHEST_PIECE);
    for (size_t at = from, found = 0; at < until; at++) {
        found += rule.is_definite(rule.pattern, at);
        while (from <= at && (at - from >= rule.widest || !rule.is_definite(rule.pattern, from)))
            found -= rule.is_definite(rule.pattern, from++);
        if (found == rule.definite) {
            *piece = (struct pm_piece){(uint16_t)from, (uint16_t)(at + 1)};
            return true;
        }
    }
    return false;
}

#endif
