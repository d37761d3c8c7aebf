/* A bit-parallel filter for the anchored variants that have no seeds. Each variant has one bit of a
 * word, its lane, and all lanes of a group are aligned with an end of the text at once. */
#ifndef PM_SEARCH_SET_END_LANES_H
#define PM_SEARCH_SET_END_LANES_H

#include "search/set.h"

/* Two words, which compilers make one vector. */
enum { PM_END_LANE_WORDS = 2, PM_END_LANES = 64 * PM_END_LANE_WORDS };

struct pm_end_lane_bits {
    uint64_t words[PM_END_LANE_WORDS];
};

/* The variants for one end of the text. */
struct pm_end_lanes {
    uint8_t end;
    size_t rows;         /* how many of their letters are tested */
    size_t errors, gaps; /* the most that any of them allows */
    struct pm_end_lane_group *groups;
    size_t group_count;
    uint32_t *variants; /* by group and lane */
};

/* Takes the sought variants up to this rank whose hits are found from `end`. */
pm_status pm_end_lanes_build(pm_set *set, uint8_t end, size_t highest_rank,
                             struct pm_end_lanes *lanes);

enum { PM_MOST_END_ERRORS = 8, PM_MOST_END_ROWS = 12 + 3 * PM_MOST_END_ERRORS };

/* The low five bits of the letters at that end, from the edge inwards, with a margin for gaps on
 * either side. */
struct pm_end_lane_text {
    uint8_t letters[PM_MOST_END_ROWS + 2 * PM_MOST_END_ERRORS];
};

void pm_end_lanes_read(const struct pm_end_lanes *lanes, const struct pm_subject *subject,
                       struct pm_end_lane_text *text);

/* The lanes of a group that may have a hit. */
struct pm_end_lane_bits pm_end_lanes_judge(const struct pm_end_lanes *lanes, size_t group,
                                           const struct pm_end_lane_text *text);

#endif
