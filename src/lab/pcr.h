/* The products of two primers on a template, ordered by start, end and strand.
 *
 * A product begins at a plus-strand site, and ends at a partner: a minus-strand site of the other
 * primer. Only the products of one start are held at a time, and the partners within reach of it.
 */
#ifndef PM_LAB_PCR_H
#define PM_LAB_PCR_H

#include "lab/partners.h"
#include "lab/primers.h"
#include "lab/template.h"

struct pm_product {
    size_t start, end;   /* as those of a hit */
    size_t distances[2]; /* of PM_FORWARD and PM_REVERSE */
    char strand;
};

struct pm_pcr {
    struct pm_primers primers;
    struct pm_template dna;
    struct pm_pairing {
        pm_hit site; /* the next on the plus strand; it starts at SIZE_MAX after the last */
        struct pm_partners partners;
    } pairings[2];             /* by facing */
    struct pm_buffer products; /* of the latest start */
    size_t taken;              /* of them */
    struct pm_meter meter;
};

struct pm_pcr pm_pcr_new(const pm_host *host);
void pm_pcr_free(struct pm_pcr *pcr);

/* These work as their pm_scan namesakes, after pm_primers_read. */
pm_status pm_pcr_start(struct pm_pcr *pcr, pm_bytes text, pm_unit unit);
void pm_pcr_move(struct pm_pcr *pcr, const void *copy);
pm_status pm_pcr_next(struct pm_pcr *pcr, struct pm_product *product);

/* A product's size and its letters, with the tails. */
size_t pm_product_size(const struct pm_pcr *pcr, const struct pm_product *product);
pm_status pm_product_letters(struct pm_pcr *pcr, const struct pm_product *product,
                             struct pm_buffer *letters);

#endif
