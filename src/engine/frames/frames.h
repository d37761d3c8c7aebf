/* The joint matcher of `translate`: it runs a search for proteins over each frame of a text. */
#ifndef PM_FRAMES_FRAMES_H
#define PM_FRAMES_FRAMES_H

#include "pattern/scan.h"

/* The protein search, for a pattern or a set. It reads residues as bytes. */
struct pm_peptide_search {
    const void *compiled;
    pm_status (*new_scan)(const void *compiled, pm_scan **scan);
    size_t members;
    struct pm_context context;
    double cost;                        /* of a residue */
    const struct pm_matcher *explained; /* or NULL */
};

/* The protein search's options: those given, without `translate`, `code` and `strand`. */
struct pm_options pm_peptide_options(const struct pm_options *options);

/* Refuses PROSITE's anchors, since a frame does not show where a protein ends. */
pm_status pm_check_peptide(pm_bytes pattern, const struct pm_options *options, pm_error *error);

/* An upper bound on the bases of a hit, with a codon to spare for the frame's offset. */
static inline size_t pm_span_in_bases(const struct pm_peptide_search *search)
{
    return 3 * (search->context.span + 1);
}

pm_status pm_six_frames_compile(struct pm_arena *arena, const struct pm_options *options,
                                struct pm_peptide_search search, const struct pm_matcher **matcher);

#endif
