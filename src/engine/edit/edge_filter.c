/* Here it is the text that is cut into pieces, from its edge inwards. A part with K errors covers
 * K + 1 of them, and so has one unchanged. Each piece is compared with 64 places of the pattern at
 * once, by the low five bits of its letters.
 *
 * A place is named by the letters of the pattern that are left there, and these run out inwards. */
#include "engine/edit/internal.h"
#include "pattern/fast_paths.h"
#include "pattern/frequency.h"

enum {
    LONGEST_PIECE = 7,                    /* fits one place in 16,000 of random DNA */
    PLACES_PER_TEST = 64 - LONGEST_PIECE, /* the lowest bits only hold the rest of a piece */
    MOST_TESTS = 1 << 10,
};

struct pm_edge_test {
    size_t offset, length; /* of the piece */
    size_t gaps;           /* by which a part's length may differ from what the place implies */
    size_t first_place;    /* that bit LONGEST_PIECE stands for */
    uint64_t places;       /* at which the piece counts */
    uint64_t rejects[32];  /* by letter: the places that it does not match */
};

struct builder {
    const struct pm_shape *shape;
    struct pm_edge_filter *filter; /* without `tests`, they are only counted */
};

/* Beyond the pattern's end, nothing is rejected. */
static void fill_rejects(const struct builder *builder, struct pm_edge_test *test)
{
    const struct pm_shape *shape = builder->shape;
    for (size_t bit = 0; bit < 64; bit++) {
        size_t place = pm_sub_sat(test->first_place + bit, LONGEST_PIECE);
        if (place == 0 || place >= shape->length)
            continue;
        size_t position = builder->filter->edge == PM_TEXT_END ? place - 1 : shape->length - place;
        for (uint32_t others = ~pm_low_bits_of(&shape->at[position]->set); others;
             others &= others - 1)
            test->rejects[pm_lowest_bit(others)] |= (uint64_t)1 << bit;
    }
}

static void add_piece(const struct builder *builder, struct pm_edge_test test,
                      struct pm_lengths parts)
{
    struct pm_edge_filter *filter = builder->filter;
    size_t last_place = pm_min(parts.longest + test.gaps - test.offset, builder->shape->length - 1);
    for (test.first_place = pm_max(pm_sub_sat(parts.shortest, test.offset + test.gaps), 1);
         test.first_place <= last_place; test.first_place += PLACES_PER_TEST) {
        test.places = pm_low_bits(last_place + 1 - test.first_place) << LONGEST_PIECE;
        if (filter->tests) {
            filter->tests[filter->test_count] = test;
            fill_rejects(builder, &filter->tests[filter->test_count]);
        }
        filter->test_count++;
    }
}

/* Adds the pieces for the parts from `*shortest` on that have up to so many errors, and passes
 * these. Returns false if their errors are too dense for pieces. */
static bool add_pieces(const struct builder *builder, size_t *shortest, size_t most_errors)
{
    const struct pm_shape *shape = builder->shape;
    struct pm_lengths parts = {*shortest, *shortest - 1};
    struct pm_edge_test test = {.length = LONGEST_PIECE};
    for (struct pm_budget budget;
         *shortest < shape->length &&
         (budget = pm_budget_of_part(shape, *shortest)).total <= most_errors;
         parts.longest = (*shortest)++) {
        /* An exact part that is shorter than its piece just runs out. */
        if (budget.total > 0)
            test.length = pm_min(test.length, (*shortest - budget.gaps) / (budget.total + 1));
        test.gaps = budget.gaps;
    }
    for (size_t piece = 0; parts.shortest <= parts.longest && test.length > 0; parts.shortest++)
        for (; piece <= pm_budget_of_part(shape, parts.shortest).total; piece++) {
            test.offset = piece * test.length;
            add_piece(builder, test, parts);
        }
    return test.length > 0;
}

/* The parts with one or two errors have the shortest pieces, which would fit too many places of
 * longer parts. So they get their own. */
static bool add_all_pieces(const struct builder *builder)
{
    size_t shortest = builder->filter->parts.shortest;
    builder->filter->test_count = 0;
    return add_pieces(builder, &shortest, 0) && add_pieces(builder, &shortest, 1) &&
           add_pieces(builder, &shortest, 2) && add_pieces(builder, &shortest, SIZE_MAX);
}

pm_status pm_edge_filter_build(struct pm_arena *arena, const struct pm_shape *shape, uint8_t edge,
                               size_t fewest, struct pm_edge_filter *filter)
{
    *filter = (struct pm_edge_filter){edge, .parts = {fewest, shape->length - 1}};
    struct builder builder = {shape, filter};
    if (!pm_is_enabled(arena->host, PM_FILTER_EDGES) || shape->budget.total > MOST_TESTS ||
        !add_all_pieces(&builder) || filter->test_count > MOST_TESTS)
        return PM_OK;
    filter->tests = PM_NEW(arena, struct pm_edge_test, filter->test_count);
    if (!filter->tests)
        return PM_NO_MEMORY;
    (void)add_all_pieces(&builder);
    return PM_OK;
}

PM_ALWAYS_INLINE uint64_t places_of_piece(const struct pm_edge_test *test,
                                          const struct pm_subject *subject, bool at_end)
{
    const uint8_t *piece =
        subject->bytes + (at_end ? subject->size - 1 - test->offset : test->offset);
    size_t length = pm_min(test->length, subject->size - test->offset);
    uint64_t rejected = 0;
    _Pragma("GCC unroll 7") for (size_t i = 0; i < LONGEST_PIECE; i++)
    {
        if (i == length)
            break;
        rejected |= test->rejects[(at_end ? *(piece - i) : piece[i]) % 32] << i;
    }
    return test->places & ~rejected;
}

PM_ALWAYS_INLINE struct pm_lengths run_tests(const struct pm_edge_filter *filter,
                                             const struct pm_subject *subject, bool at_end)
{
    struct pm_lengths parts = {SIZE_MAX, 0};
    for (const struct pm_edge_test *test = filter->tests, *end = test + filter->test_count;
         test < end; test++) {
        uint64_t places = test->offset < subject->size ? places_of_piece(test, subject, at_end) : 0;
        if (!places)
            continue;
        size_t base = test->first_place + test->offset;
        parts.shortest = pm_min(
            parts.shortest, pm_sub_sat(base + pm_lowest_bit(places), LONGEST_PIECE + test->gaps));
        parts.longest =
            pm_max(parts.longest, base + pm_top_bit(places) - LONGEST_PIECE + test->gaps);
    }
    return parts;
}

bool pm_edge_filter_run(const struct pm_edge_filter *filter, const struct pm_subject *subject,
                        struct pm_lengths *parts)
{
    struct pm_lengths passed = !filter->tests                ? filter->parts
                               : filter->edge == PM_TEXT_END ? run_tests(filter, subject, true)
                                                             : run_tests(filter, subject, false);
    *parts = (struct pm_lengths){pm_max(passed.shortest, filter->parts.shortest),
                                 pm_min(passed.longest, filter->parts.longest)};
    return parts->shortest <= parts->longest;
}
