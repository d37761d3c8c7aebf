/* The words of the `algo` argument are parsed here and nowhere else. */
#ifndef PM_SEARCH_WORDS_H
#define PM_SEARCH_WORDS_H

#include "base/buffer.h"
#include "pattern/options.h"

const char *pm_option_name(enum pm_option option);

/* Takes the first word off `words`. It is empty if there is none. */
pm_bytes pm_take_option_word(pm_bytes *words);

pm_status pm_options_parse(pm_bytes words, struct pm_options *options, pm_error *error);

/* The same for a PCR, which implies `dna` and has words of its own. Appends to `of_search` the
 * words for each primer's search, with a space after each; the strand is left to the caller. */
pm_status pm_pcr_options_parse(pm_bytes words, struct pm_options *options,
                               struct pm_buffer *of_search, pm_error *error);

#endif
