/* What the letters of a regular expression match. Under `dna` and `protein` they are codes. The
 * text is then folded, by pm_letters_fold, and the expression rewritten to match it as it is. */
#ifndef PM_REGEX_CODES_H
#define PM_REGEX_CODES_H

#include "base/buffer.h"
#include "engine/regex/items.h"

/* Fills in the items' `letters` for plain text. */
void pm_read_plain_letters(struct pm_items *items, bool is_utf8);

/* The same for a sequence, and appends the expression with a class for each code. */
pm_status pm_spell_out_codes(struct pm_arena *scratch, struct pm_items *items,
                             const struct pm_letters *alphabet, struct pm_buffer *expression,
                             pm_error *error);

#endif
