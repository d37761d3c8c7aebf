/* A compiled pattern, and the functions that make one. It is private to src/search. */
#ifndef PM_SEARCH_PATTERN_H
#define PM_SEARCH_PATTERN_H

#include "search/layers.h"
#include "search/strategy.h"

struct pm_pattern {
    struct pm_arena arena;     /* holds all of the pattern, this struct included */
    struct pm_options options; /* for the engines */
    struct pm_layers *layers;  /* for the others, or NULL */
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
    size_t shortest, span;               /* the lengths of any hit; a regex has no `span` */
    size_t lookahead;                    /* how far the matchers search beyond a chunk */
    struct pm_budget budget;
    uint8_t ends;           /* with `at`, the ends of the text that are searched */
    size_t continuations;   /* a literal's bytes, less its characters */
    bool starts_mid_letter; /* it starts with a continuation byte, so only a hit at 0 counts */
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

/* As pm_compile, with the options already parsed. */
pm_status pm_compile_parsed(const pm_host *host, pm_bytes letters, const struct pm_options *options,
                            pm_unit unit, pm_pattern **pattern, pm_error *error);

/* Completes a pattern whose options and unit are set. `span` is the matcher's longest hit. */
void pm_use_joint_matcher(pm_pattern *pattern, const struct pm_matcher *matcher, size_t span);

/* Gives a pattern a matcher for each strand, from the published, literal or general engines. */
pm_status pm_compile_strands(pm_pattern *pattern, enum pm_engine engine, pm_bytes letters,
                             pm_error *error);

/* What the scan keeps for its first matcher. */
void *pm_scan_state(pm_scan *scan);

/* Decides how a text that has been started is searched, as its first pm_scan_next would. */
pm_status pm_scan_decide(pm_scan *scan, bool *by_bitplanes);

#endif
