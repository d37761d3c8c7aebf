/* Guesses at what a pattern was meant to be. Only the advice in error messages depends on them. */
#ifndef PM_PATTERN_LOOKS_H
#define PM_PATTERN_LOOKS_H

#include "base/common.h"

/* With `is_motif` the pattern is in PROSITE's syntax, whose punctuation and x are ignored. */
bool pm_looks_like_dna(pm_bytes pattern, bool is_motif);

bool pm_looks_like_motif(pm_bytes pattern);
bool pm_looks_like_regex(pm_bytes pattern);
bool pm_looks_like_matrix(pm_bytes pattern);

/* For a regular expression: whether hyphens separate its elements, as in PROSITE; and whether a
 * negated class lists `capital`. */
bool pm_has_hyphens_of_motif(pm_bytes pattern);
bool pm_excludes_letter(pm_bytes pattern, uint8_t capital);

/* Whether a modification starts at `offset` of a peptide: (Oxidation), [+57.02], [UNIMOD:4]. */
bool pm_looks_like_modification(pm_bytes pattern, size_t offset);

#endif
