/* The strategy: every choice of how a pattern or a set is searched for. None changes an answer. */
#ifndef PM_SEARCH_STRATEGY_H
#define PM_SEARCH_STRATEGY_H

#include "engine/bitplane/bitplane.h"
#include "pattern/scan.h"

enum pm_engine {
    PM_REGEX_ENGINE,
    PM_MATRIX_ENGINE,
    PM_FRAMES_ENGINE,
    PM_PUBLISHED_ENGINE,
    PM_LITERAL_ENGINE,
    PM_GENERAL_ENGINES, /* the pattern is read as a motif, and pm_choose_for_motif goes on */
};

enum pm_engine pm_choose_engine(const pm_host *host, const struct pm_options *options,
                                pm_bytes letters, pm_unit unit);

typedef pm_status pm_motif_compiler(struct pm_arena *, const struct pm_motif *,
                                    const struct pm_matcher **);
pm_motif_compiler *pm_choose_for_motif(const struct pm_options *, const struct pm_motif *);

enum pm_set_way {
    PM_AS_MATRICES,  /* one matcher scores all members */
    PM_IN_FRAMES,    /* each frame is translated once, and searched by a set of peptides */
    PM_AT_ENDS,      /* seeds and a bit-parallel filter name the members to align at an end */
    PM_BY_AUTOMATON, /* Aho-Corasick, when it is asked for by name */
    PM_BY_SEEDS,     /* hashed k-mers, with each candidate verified on the spot */
    PM_BY_REGIONS,   /* hashed k-mers, with the member's own scan around each */
    PM_ONE_BY_ONE,   /* the general way: each member's own scan of all the text */
};

enum pm_set_way pm_choose_set_way(const pm_host *host, const struct pm_options *options);

/* The two ways that a set has for its members without seeds. */
struct pm_lane_costs {
    struct pm_cost in_lanes, one_by_one;
    double rerun_rate; /* the chance, for each letter, that a lane has all of the text searched */
};

bool pm_choose_lanes(const struct pm_lane_costs *costs, uint64_t letters);

bool pm_may_use_bitplanes(const pm_host *host, const struct pm_options *options);

enum { PM_LARGEST_BITPLANES = 2000000000 }; /* bytes */
enum { PM_START_COST = 40 };                /* nanoseconds, of starting a pattern's scan */

/* The two ways that a pattern or a set has of searching a text. */
struct pm_costs {
    struct pm_cost fallback;          /* of its own matchers, on a text in memory */
    struct pm_bitplane_recipe recipe; /* without targets if bit planes cannot serve */
    uint64_t bitplane_bytes;          /* that they will take, roughly */
    double bitplane_guess;            /* their cost for a letter, until they are built */
    double least_filters;             /* their work at best, in filters of a short pattern */
    size_t shortest_text;             /* in memory, for which they may pay; or SIZE_MAX */
};

/* Counts in one target of the bit-plane engine, which is a pattern on one strand. */
void pm_costs_add_target(struct pm_costs *costs, size_t length, struct pm_budget budget);

/* Follows the fallback's cost, the targets, and the recipe's reader. */
void pm_costs_finish(struct pm_costs *costs);

/* What a scan keeps. It starts out cleared. */
struct pm_bitplane_state {
    struct pm_bitplane *engine; /* NULL until it pays */
    double forgone;             /* nanoseconds that it might have saved so far */
};

pm_status pm_build_bitplanes_if_due(const struct pm_costs *costs, const pm_host *host,
                                    uint64_t letters, bool is_stored,
                                    struct pm_bitplane_state *state);

/* The faster way for a text. `built` is the scan's engine, or NULL. */
struct pm_estimate pm_estimate(const struct pm_costs *costs, const struct pm_bitplane *built,
                               uint64_t letters, bool is_stored);

#endif
