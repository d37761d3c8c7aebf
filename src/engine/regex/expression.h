/* A regular expression, compiled. */
#ifndef PM_REGEX_EXPRESSION_H
#define PM_REGEX_EXPRESSION_H

#include "engine/regex/library.h"
#include "pattern/prefilter.h"

struct pm_expression {
    const struct pm_program *program; /* for a text that is folded, if it is a sequence */
    pm_bytes source;                  /* of that */
    unsigned flags;
    bool may_sweep; /* its steps don't bound its time */
    bool is_utf8;
    bool wants_all;
    bool is_indivisible; /* its attempts are tied, so one call must make them all */
    size_t look_behind;  /* bytes before a start that may be read */

    struct pm_prefilter prefilter; /* of starts; without probes if none would pay */

    /* An attempt passes up to `others` letters that are not `endless`. SIZE_MAX if that is no
     * help. */
    struct pm_letter_set endless;
    size_t others;
};

pm_status pm_expression_compile(struct pm_arena *arena, pm_bytes pattern,
                                const struct pm_options *options, pm_unit unit,
                                struct pm_expression *expression, pm_error *error);

#endif
