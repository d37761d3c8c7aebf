/* How an index samples and encodes k-mers. This is part of the stored format.
 *
 * A k-mer's key is its letters' codes, the first in the highest bits, so the k-mers that share a
 * prefix have a range of keys. A k-mer is padded with code 0 past the end of its row. */
#ifndef PM_PACKED_SCHEME_H
#define PM_PACKED_SCHEME_H

#include "base/host.h"
#include "pattern/alphabet.h"

struct pm_scheme {
    unsigned bits;        /* of a code */
    size_t kmer;          /* letters */
    size_t stride;        /* a k-mer starts at every position that is a multiple of this */
    size_t block_letters; /* as many as fill a page of 4,096 bytes */
    double code_share;    /* one code's typical frequency; only for planning */
    uint8_t code[256];
};

void pm_scheme_for(enum pm_molecule molecule, struct pm_scheme *scheme);

static inline uint32_t pm_largest_key(const struct pm_scheme *scheme)
{
    return (uint32_t)pm_low_bits(scheme->kmer * scheme->bits);
}

/* The number of k-mers that start below a position. */
static inline uint64_t pm_kmers_below(const struct pm_scheme *scheme, uint64_t position)
{
    return (position + scheme->stride - 1) / scheme->stride;
}

/* A k-mer's key in the high half, and its number within a segment in the low half. */
typedef uint64_t pm_posting;

/* Writes the postings of `count` k-mers, of which the first starts at `letters` and has `number`.
 * `letters` holds all that they cover of their row. */
void pm_postings_of(const struct pm_scheme *scheme, pm_bytes letters, size_t count, uint32_t number,
                    pm_posting *out);

#endif
