/* One frame of a whole text. */
#ifndef PM_PATTERN_TRANSLATION_H
#define PM_PATTERN_TRANSLATION_H

#include "base/buffer.h"

/* Replaces the contents of `residues`. Frames are 1 to 3 and -1 to -3, and `code` is as for
 * pm_genetic_code. */
pm_status pm_translate(pm_bytes text, pm_unit unit, int frame, size_t code,
                       struct pm_buffer *residues);

#endif
