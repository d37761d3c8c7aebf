/* Wu and Manber's automaton for edits, with a bit for each variant in place of each position. It
 * goes through the pattern a letter (row) at a time, and keeps the lanes that reach each diagonal
 * with each number of errors. All kinds of error are pooled, but the gaps bound the diagonals. A
 * variant accepts anything in the rows beyond its end. */
#include "search/set_end_lanes.h"
#include "pattern/fast_paths.h"
#include "pattern/frequency.h"

struct pm_end_lane_group {
    struct pm_end_lane_bits allowing[PM_MOST_END_ERRORS + 1]; /* at least so many errors */
    struct pm_end_lane_bits (*accepting)[32];                 /* by row and letter */
};

static bool belongs(const pm_set *set, const struct pm_variant *variant, uint8_t end,
                    size_t highest_rank)
{
    return variant->sought && variant->rank <= highest_rank &&
           pm_end_read(pm_anchors_of(set, variant)) == end;
}

/* A variant with more errors than the filter can count always passes. */
static bool is_judged(const pm_set *set, const struct pm_variant *variant)
{
    return variant->budget <= PM_MOST_END_ERRORS &&
           pm_is_enabled(set->arena.host, PM_FILTER_SET_LANES);
}

static void set_lane(struct pm_end_lane_bits *bits, size_t lane)
{
    bits->words[lane / 64] |= (uint64_t)1 << lane % 64;
}

static void enter(const pm_set *set, const struct pm_end_lanes *lanes,
                  const struct pm_variant *variant, struct pm_end_lane_group *group, size_t lane)
{
    for (size_t errors = 0; errors <= pm_min(variant->budget, lanes->errors); errors++)
        set_lane(&group->allowing[errors], lane);
    for (size_t row = 0; row < lanes->rows; row++) {
        uint32_t letters = UINT32_MAX;
        if (row < variant->length && is_judged(set, variant)) {
            size_t position = lanes->end == PM_TEXT_START ? row : variant->length - 1 - row;
            letters = pm_low_bits_of(&set->accepts[variant->letters[position]]);
        }
        for (; letters; letters &= letters - 1)
            set_lane(&group->accepting[row][pm_lowest_bit(letters)], lane);
    }
}

/* Settles the rows, errors and gaps, and counts the variants. */
static size_t survey(const pm_set *set, size_t highest_rank, struct pm_end_lanes *lanes)
{
    size_t count = 0, longest = 0;
    for (size_t at = 0; at < set->variants.size; at = pm_variant_after(set, at)) {
        const struct pm_variant *variant = pm_variant_at(set, at);
        if (!belongs(set, variant, lanes->end, highest_rank))
            continue;
        count++;
        if (is_judged(set, variant)) {
            longest = pm_max(longest, variant->length);
            lanes->errors = pm_max(lanes->errors, variant->budget);
            lanes->gaps = pm_max(lanes->gaps, pm_budget_of(set, variant).gaps);
        }
    }
    /* This many random bases match about one variant in a million. */
    lanes->rows = pm_min(longest, 12 + 3 * lanes->errors);
    return count;
}

pm_status pm_end_lanes_build(pm_set *set, uint8_t end, size_t highest_rank,
                             struct pm_end_lanes *lanes)
{
    *lanes = (struct pm_end_lanes){.end = end};
    size_t count = survey(set, highest_rank, lanes), entered = 0;
    struct pm_meter meter = {.host = set->arena.host};
    lanes->group_count = (count + PM_END_LANES - 1) / PM_END_LANES;
    lanes->groups = PM_NEW(&set->arena, struct pm_end_lane_group, lanes->group_count);
    lanes->variants = PM_NEW(&set->arena, uint32_t, count);
    if (!lanes->groups || !lanes->variants)
        return PM_NO_MEMORY;
    for (size_t at = 0; entered < count; at = pm_variant_after(set, at)) {
        const struct pm_variant *variant = pm_variant_at(set, at);
        struct pm_end_lane_group *group = &lanes->groups[entered / PM_END_LANES];
        if (!belongs(set, variant, end, highest_rank))
            continue;
        if (!group->accepting && !(group->accepting = pm_arena_allocate(&set->arena, lanes->rows,
                                                                        sizeof *group->accepting)))
            return PM_NO_MEMORY;
        enter(set, lanes, variant, group, entered % PM_END_LANES);
        lanes->variants[entered++] = (uint32_t)at;
        PM_TRY(pm_meter_spend(&meter, 32 * lanes->rows));
    }
    return PM_OK;
}

/* Any letter will do beyond the text, as that only lets more pass. */
void pm_end_lanes_read(const struct pm_end_lanes *lanes, const struct pm_subject *subject,
                       struct pm_end_lane_text *text)
{
    size_t count = pm_min(lanes->rows + lanes->gaps, subject->size);
    const uint8_t *bytes = subject->bytes;
    *text = (struct pm_end_lane_text){{0}};
    for (size_t i = 0; i < count; i++)
        text->letters[PM_MOST_END_ERRORS + i] =
            bytes[lanes->end == PM_TEXT_START ? i : subject->size - 1 - i] % 32;
}

PM_ALWAYS_INLINE struct pm_end_lane_bits either(struct pm_end_lane_bits a,
                                                struct pm_end_lane_bits b)
{
    for (size_t i = 0; i < PM_END_LANE_WORDS; i++)
        a.words[i] |= b.words[i];
    return a;
}

PM_ALWAYS_INLINE struct pm_end_lane_bits both(struct pm_end_lane_bits a, struct pm_end_lane_bits b)
{
    for (size_t i = 0; i < PM_END_LANE_WORDS; i++)
        a.words[i] &= b.words[i];
    return a;
}

/* Diagonal 0 has the index MIDDLE, and a letter's index in the text is offset by as much. */
enum { MIDDLE = PM_MOST_END_ERRORS, DIAGONALS = 2 * MIDDLE + 1 };

#define UNROLLED _Pragma("GCC unroll 5")

PM_ALWAYS_INLINE bool is_within(size_t diagonal, size_t reach)
{
    return diagonal + reach >= MIDDLE && diagonal <= MIDDLE + reach;
}

PM_ALWAYS_INLINE struct pm_end_lane_bits judge(const struct pm_end_lane_group *group,
                                               const uint8_t *letters, size_t rows,
                                               size_t most_errors, size_t gaps)
{
    struct pm_end_lane_bits cells[PM_MOST_END_ERRORS + 1][DIAGONALS], passed = {{0}};
    UNROLLED
    for (size_t errors = 0; errors <= most_errors; errors++) {
        UNROLLED
        for (size_t k = MIDDLE - pm_min(errors, gaps); k <= MIDDLE + pm_min(errors, gaps); k++)
            cells[errors][k] = k >= MIDDLE ? group->allowing[0] : passed;
    }
    for (size_t row = 0; row < rows; row++) {
        /* Matches, mismatches and insertions read the row before, so update the cells with the most
         * errors first. */
        UNROLLED
        for (size_t errors = most_errors + 1; errors-- > 0;) {
            size_t reach = pm_min(errors, gaps), lesser = pm_min(errors - 1, gaps);
            UNROLLED
            for (size_t k = MIDDLE - reach; k <= MIDDLE + reach; k++) {
                struct pm_end_lane_bits cell =
                    both(cells[errors][k], group->accepting[row][letters[row + k]]);
                if (errors && is_within(k, lesser))
                    cell = either(cell, cells[errors - 1][k]);
                if (errors && is_within(k + 1, lesser))
                    cell = either(cell, cells[errors - 1][k + 1]);
                cells[errors][k] = cell;
            }
        }
        /* Deletions stay within the row. */
        UNROLLED
        for (size_t errors = 1; errors <= most_errors; errors++) {
            size_t lesser = pm_min(errors - 1, gaps);
            UNROLLED
            for (size_t k = MIDDLE - lesser; k < MIDDLE + pm_min(errors, gaps); k++)
                cells[errors][k + 1] = either(cells[errors][k + 1], cells[errors - 1][k]);
        }
    }
    UNROLLED
    for (size_t errors = 0; errors <= most_errors; errors++) {
        UNROLLED
        for (size_t k = MIDDLE - pm_min(errors, gaps); k <= MIDDLE + pm_min(errors, gaps); k++)
            passed = either(passed, both(cells[errors][k], group->allowing[errors]));
    }
    return passed;
}

struct pm_end_lane_bits pm_end_lanes_judge(const struct pm_end_lanes *lanes, size_t group,
                                           const struct pm_end_lane_text *text)
{
    const struct pm_end_lane_group *chosen = &lanes->groups[group];
    size_t rows = lanes->rows, errors = lanes->errors, gaps = lanes->gaps;
    /* With constant bounds, the cells of the usual barcodes stay in registers. */
    if (errors == 0)
        return judge(chosen, text->letters, rows, 0, 0);
    if (errors == 1)
        return gaps ? judge(chosen, text->letters, rows, 1, 1)
                    : judge(chosen, text->letters, rows, 1, 0);
    if (errors == 2 && gaps == 2)
        return judge(chosen, text->letters, rows, 2, 2);
    return judge(chosen, text->letters, rows, errors, gaps);
}
