/* A hash table of whole barcodes, for a set of DNA that is anchored at one end of the text.
 *
 * One look-up finds the exact hits, which under `best` ends the search. For a whitelist with one
 * mismatch, looking up a read's neighbours is also faster than seeds, whose buckets would hold
 * dozens. */
#ifndef PM_SEARCH_SET_BARCODES_H
#define PM_SEARCH_SET_BARCODES_H

#include "search/set.h"

struct pm_barcodes {
    bool finds_all;      /* hits with errors too, so the set needs no seeds and no lanes */
    uint32_t lengths[2]; /* for the text's start and its end: a bit for each that a variant has */
    uint8_t codes[256];  /* by a text's letter: two bits for a base, or else more */
    unsigned bucket_shift;
    uint16_t *marks;   /* by bucket: a bit for each entry, which turns most look-ups away */
    uint32_t *buckets; /* where each starts in `entries`, and the end */
    struct pm_barcode {
        uint64_t hash; /* no two keys have the same */
        uint32_t variant;
    } * entries;
};

/* Sets the set's `barcodes`, if the table can take all members and is of use. */
pm_status pm_barcodes_build(pm_set *set);

typedef pm_status pm_barcode_visitor(void *context, size_t variant);

/* Visits the variants that differ from an end of the subject in just so many letters, 0 or 1. */
pm_status pm_barcodes_find(const struct pm_barcodes *table, const struct pm_subject *subject,
                           uint8_t end, size_t mismatches, pm_barcode_visitor *visit,
                           void *context);

#endif
