/* The joint matcher of `translate`: it runs a search for proteins over each frame of a text. */
#ifndef PM_FRAMES_FRAMES_H
#define PM_FRAMES_FRAMES_H

#include "pattern/scan.h"

/* That search, which is a pattern's or a set's. It reads residues as bytes. */
struct pm_peptide_search {
    const void *compiled;
    pm_status (*new_scan)(const void *compiled, pm_scan **scan);
    size_t members;
    struct pm_context context;
    double cost;                        /* of a residue */
    const struct pm_matcher *explained; /* or NULL */
};

/* The options of that search, out of those that have `translate`. */
struct pm_options pm_peptide_options(const struct pm_options *options);

/* Refuses what a protein can have, but a frame cannot. */
pm_status pm_check_peptide(pm_bytes pattern, const struct pm_options *options, pm_error *error);

/* No hit has as many bases, in whichever frame a text starts. */
static inline size_t pm_span_in_bases(const struct pm_peptide_search *search)
{
    return 3 * (search->context.span + 1);
}

pm_status pm_six_frames_compile(struct pm_arena *arena, const struct pm_options *options,
                                struct pm_peptide_search search, const struct pm_matcher **matcher);

#endif
