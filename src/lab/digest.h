/* Cuts a template into the fragments of its top strand, in order.
 *
 * An enzyme may cut before or after its site, so cuts do not come in the order of the sites. They
 * are found and sorted for one chunk of the template at a time, which keeps memory small. */
#ifndef PM_LAB_DIGEST_H
#define PM_LAB_DIGEST_H

#include "lab/enzymes.h"
#include "lab/template.h"

struct pm_mix_cutter {
    pm_bytes name; /* as pm_enzymes has it, or the site as it was written */
    size_t length; /* of the site */
    struct pm_cuts cuts;
    pm_scan *scan;
};

/* The enzymes of one digest. */
struct pm_mix {
    struct pm_buffer list;    /* as it was written */
    struct pm_buffer cutters; /* struct pm_mix_cutter, in the list's order */
    size_t reach;             /* no letter of a site is farther than this from its cuts */
};

static inline const struct pm_mix_cutter *pm_cutters_of(const struct pm_mix *mix, size_t *count)
{
    *count = mix->cutters.size / sizeof(struct pm_mix_cutter);
    return (const struct pm_mix_cutter *)mix->cutters.bytes;
}

/* Reads a list of enzyme names and sites. Repeats are dropped. */
pm_status pm_mix_read(struct pm_mix *mix, pm_bytes list, struct pm_scan_provider *provider,
                      pm_error *error);

/* An end of a fragment. */
struct pm_break {
    size_t position;          /* the letters before it */
    struct pm_buffer enzymes; /* their names, with commas between; none at an end of the text */
    int least_stagger, greatest_stagger; /* how much later they cut the bottom strand */
};

struct pm_digest {
    struct pm_mix mix;
    struct pm_template dna;
    struct pm_break left, right; /* of the present fragment */

    struct pm_break first; /* the first break, which also ends a circle's last fragment */
    enum { PM_BEFORE_FRAGMENTS, PM_AMONG_FRAGMENTS, PM_AT_LAST_FRAGMENT } stage;
    size_t searched;          /* positions before this have had their cuts found */
    struct pm_buffer cuts;    /* those of the latest chunk */
    size_t taken;             /* cuts already used */
    struct pm_buffer wrapped; /* a copy of a chunk that passes the origin */
    struct pm_meter meter;
};

struct pm_digest pm_digest_new(const pm_host *host);
void pm_digest_free(struct pm_digest *digest);

/* Comes after pm_mix_read. `text` must stay in place. */
pm_status pm_digest_start(struct pm_digest *digest, pm_bytes text, pm_unit unit, bool is_circular);

/* Moves `left` and `right` to the next fragment, or gives PM_DONE. */
pm_status pm_digest_next(struct pm_digest *digest);

/* Replaces `text` with an end of the present fragment, as in "5' AATT". PM_DONE if it is not cut.
 */
pm_status pm_digest_overhang(const struct pm_digest *digest, bool is_left, struct pm_buffer *text);

#endif
