/* Lanes find the members that have no good seeds. A lane is a stretch of a variant, and one pass
 * over a text aligns hundreds of them at once (simd/lanes.h). */
#ifndef PM_SEARCH_SET_LANES_H
#define PM_SEARCH_SET_LANES_H

#include "search/set_seeds.h"
#include "simd/kernels.h"

enum { PM_MOST_GATES = 4 };

struct pm_lane_group {
    struct pm_lane_table table;
    struct pm_lane {
        uint32_t variant;
        uint32_t until; /* the position in the variant at which its rows end */
    } * lanes;
    size_t shortest_hit; /* of its variants, so that a shorter text can be skipped */

    /* Letters that allow no error and that the lanes have in common, such as a PAM. The group is
     * compared only where the text has them. An unused gate lets everything pass. */
    struct pm_gate {
        int32_t offset; /* from the letter at the last row */
        uint32_t letters;
    } gates[PM_MOST_GATES];
};

struct pm_lanes {
    struct pm_lane_group *groups;
    size_t group_count;
    size_t planes_per_letter; /* in every table */
    size_t lead;              /* the letters of the longest alignment */
    bool has_gaps;
    struct pm_cost cost; /* with the candidates */
    double rerun_rate;   /* passes for each letter, of the lanes whose region is all of the text */
};

/* An estimate of the rows that a variant's lanes will have, and of the time for so many rows. */
double pm_rows_needed(const pm_set *set, const struct pm_variant *variant);
double pm_cost_of_rows(const pm_set *set, double all_rows, double most_of_a_variant);

/* Builds lanes for the members whose ranks lie in a range. If `refused` is not NULL, members that
 * would pass too often are left out, and appended to it as uint32_t, in order. */
pm_status pm_lanes_build(struct pm_arena *arena, const pm_set *set, size_t lowest_rank,
                         size_t highest_rank, struct pm_buffer *refused, struct pm_lanes *lanes);

/* Visits the lanes that align within a part of the subject, whose letters must be bytes. A lane is
 * visited as if it were an empty seed that follows its last row. */
pm_status pm_lanes_find(const struct pm_lanes *lanes, struct pm_subject *subject, size_t from,
                        size_t until, pm_seed_visitor *visit, void *context);

#endif
