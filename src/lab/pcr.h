/* In-silico PCR: the products of two primers on a template, ordered by start, end and strand.
 *
 * A product runs from one primer's site on the plus strand to the other's on the minus strand. Only
 * the products of one start are held at a time, with the minus-strand sites within reach. */
#ifndef PM_LAB_PCR_H
#define PM_LAB_PCR_H

#include "lab/template.h"
#include "pattern/options.h"

enum { PM_FORWARD, PM_REVERSE };

struct pm_primers {
    struct pm_options options;
    struct pm_buffer letters[2]; /* of each primer, as written but without spaces */
    size_t tails[2];             /* how many of them need not bind */
    size_t longest_span;         /* of a product, without its tails */
    bool is_circular;

    /* One for each strand that the forward primer may bind, plus first. */
    struct pm_orientation {
        char strand;
        pm_scan *left, *right; /* for sites on the plus strand, and on the minus strand */
    } orientations[2];
    size_t orientation_count;
};

/* `words` are those of the manual's `algo` argument. */
pm_status pm_primers_read(struct pm_primers *primers, const pm_bytes written[2], pm_bytes words,
                          struct pm_scan_provider *provider, pm_error *error);

/* The minus-strand sites of a primer that start within a range, which only moves forward. */
struct pm_minus_sites {
    pm_scan *scan;
    size_t width;           /* of the range */
    size_t circle;          /* the length of a circular template, or 0 */
    struct pm_buffer sites; /* pm_hit, in order; the last may lie beyond the range */
    size_t passed;          /* how many of them lie before the range */
    bool is_scanned;
    struct pm_buffer early; /* the sites that recur after a circle's origin */
    size_t repeated;        /* how many of them have recurred */
};

struct pm_product {
    size_t start, end; /* as those of a hit */
    pm_hit sites[2];   /* of PM_FORWARD and PM_REVERSE */
    char strand;
};

struct pm_pcr {
    struct pm_primers primers;
    struct pm_template dna;
    struct pm_pairing {
        pm_hit site; /* the next on the plus strand; it starts at SIZE_MAX after the last */
        struct pm_minus_sites minus;
    } pairings[2];             /* by orientation */
    struct pm_buffer products; /* of the latest start */
    size_t taken;              /* products already given */
    struct pm_meter meter;
};

struct pm_pcr pm_pcr_new(const pm_host *host);
void pm_pcr_free(struct pm_pcr *pcr);

/* These work like pm_scan_start, pm_scan_move and pm_scan_next. Call pm_primers_read first. */
pm_status pm_pcr_start(struct pm_pcr *pcr, pm_bytes text, pm_unit unit);
void pm_pcr_move(struct pm_pcr *pcr, const void *copy);
pm_status pm_pcr_next(struct pm_pcr *pcr, struct pm_product *product);

/* A product's size and its letters, with the tails. */
size_t pm_product_size(const struct pm_pcr *pcr, const struct pm_product *product);
pm_status pm_product_letters(struct pm_pcr *pcr, const struct pm_product *product,
                             struct pm_buffer *letters);

/* The same with the primers' own letters in place of their sites. PM_DONE if they are motifs. */
pm_status pm_product_amplified(struct pm_pcr *pcr, const struct pm_product *product,
                               struct pm_buffer *letters);

/* Replaces `text` with the three lines of a primer's site. PM_DONE if it is a motif. */
pm_status pm_product_alignment(struct pm_pcr *pcr, const struct pm_product *product, size_t primer,
                               struct pm_buffer *text);

#endif
