/* What a pattern may have been meant as. Only messages depend on these guesses. */
#ifndef PM_PATTERN_LOOKS_H
#define PM_PATTERN_LOOKS_H

#include "base/common.h"

/* `is_motif`: it is in PROSITE's syntax, whose signs are passed over. */
bool pm_looks_like_dna(pm_bytes pattern, bool is_motif);

bool pm_looks_like_motif(pm_bytes pattern);
bool pm_looks_like_regex(pm_bytes pattern);
bool pm_looks_like_matrix(pm_bytes pattern);

/* Of a regular expression: whether hyphens part its elements, as they do in PROSITE; and whether
 * negated brackets hold this capital. */
bool pm_has_hyphens_of_motif(pm_bytes pattern);
bool pm_excludes_letter(pm_bytes pattern, uint8_t capital);

/* Whether a modification starts at `offset` of a peptide: (Oxidation), [+57.02], [UNIMOD:4]. */
bool pm_looks_like_modification(pm_bytes pattern, size_t offset);

#endif
