/* A compiled pattern, as the rest of the core sees it. */
#ifndef PM_SEARCH_PATTERN_H
#define PM_SEARCH_PATTERN_H

#include "sieve/choice.h"

struct pm_pattern {
    struct pm_arena arena; /* holds all of the pattern, this struct included */
    struct pm_options options;
    pm_unit unit;
    struct {
        const struct pm_matcher *matcher;
        char sign;
    } strands[2]; /* plus before minus */
    size_t strand_count;
    size_t chunk_size;
    struct pm_sieve_offer offer; /* to take the place of the strands' matchers on long texts */
    pm_bytes letters;            /* as they were written, if there is one */
    const char *doubt;           /* for pm_explain: what the user may have meant instead; or NULL */

    size_t fewest_letters, most_letters; /* of an exact hit */
    size_t shortest, span;               /* of any hit, in the matchers' letters */
    size_t lookahead;                    /* by which the matchers search beyond a chunk */
    struct pm_allowance allowance;
    uint8_t ends;           /* with `at`, those of the text at which hits start or end; else 0 */
    size_t continuations;   /* by how many bytes a literal is longer than it is in letters */
    bool starts_mid_letter; /* with a continuation byte, which starts a letter only at offset 0 */
    bool is_literal;
    const struct pm_narrowing *narrowing; /* NULL if a text's bytes are searched as they are */
    bool needs_view;
};

/* The ends of a text that a search with these options reads, or 0 for all of it. */
uint8_t pm_ends_read(const struct pm_options *options);

/* As pm_compile, with the options already parsed. */
pm_status pm_compile_parsed(const pm_host *host, pm_bytes letters, const struct pm_options *options,
                            pm_unit unit, pm_pattern **pattern, pm_error *error);

#endif
