/* A compiled pattern, as the rest of the core sees it. */
#ifndef PM_SEARCH_PATTERN_H
#define PM_SEARCH_PATTERN_H

#include "pattern/scan.h"
#include "search/strategy.h"

struct pm_pattern {
    struct pm_arena arena; /* holds all of the pattern, this struct included */
    struct pm_options options;
    pm_unit unit;
    struct {
        const struct pm_matcher *matcher;
        char sign;
    } strands[2]; /* plus before minus */
    size_t strand_count;
    bool is_joint;  /* its one matcher serves both strands */
    bool is_of_set; /* its one matcher serves the members of a set, and names them in its hits */
    size_t chunk_size;
    struct pm_costs costs;
    struct pm_context context;
    pm_bytes letters;  /* as they were written, if bit planes may need them */
    const char *doubt; /* for pm_explain: what the user may have meant instead; or NULL */

    size_t fewest_letters, most_letters; /* of an exact hit */
    size_t shortest, span; /* of any hit, in the matchers' letters; a regex has no `span` */
    size_t lookahead;      /* by which the matchers search beyond a chunk */
    struct pm_budget budget;
    uint8_t ends;           /* with `at`, those of the text at which hits start or end; else 0 */
    size_t continuations;   /* by how many bytes a literal is longer than it is in letters */
    bool starts_mid_letter; /* with a continuation byte, which starts a letter only at offset 0 */
    bool is_literal;
    const struct pm_narrowing *narrowing; /* NULL if a text's bytes are searched as they are */
    bool needs_view;
};

/* The ends of a text that a search with these options reads, or 0 for all of it. */
static inline uint8_t pm_ends_read(const struct pm_options *options)
{
    uint8_t anchors = (uint8_t)options->value[PM_OPTION_AT];
    return (pm_wants_strand(options, '+') ? pm_end_read(anchors) : 0) |
           (pm_wants_strand(options, '-') ? pm_end_read(pm_mirror_ends(anchors)) : 0);
}

/* ---- compile.c: Making a pattern, as the rest of the core sees it. */

/* As pm_compile, with the options already parsed. */
pm_status pm_compile_parsed(const pm_host *host, pm_bytes letters, const struct pm_options *options,
                            pm_unit unit, pm_pattern **pattern, pm_error *error);

/* Makes a pattern, whose options and unit are set, run a joint matcher with hits of up to
 * `span`. */
void pm_use_joint_matcher(pm_pattern *pattern, const struct pm_matcher *matcher, size_t span);

/* ---- strands.c: Gives a pattern a matcher for each strand. */

/* For the published, the literal or the general engines. */
pm_status pm_compile_strands(pm_pattern *pattern, enum pm_engine engine, pm_bytes letters,
                             pm_error *error);

/* ---- pattern_scan.c: What a set needs of a pattern's scan, beyond pattern/scan.h. */

/* Decides how a text that has been started is searched, as its first pm_scan_next would. */
pm_status pm_scan_decide(pm_scan *scan, bool *by_bitplanes);

#endif
