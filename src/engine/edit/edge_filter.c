/* A pigeonhole filter for partial hits, which tells what overlaps may fit at an edge of the text.
 *
 * Here the text is cut into pieces, from its edge inwards. An overlap with K errors covers K + 1 of
 * them, so one is unchanged. A probe compares one piece with many places in the pattern at once, as
 * Shift-Or does, by the low five bits of its letters. A place is numbered by how many letters of
 * the pattern remain from there towards the inside of the text. */
#include "engine/edit/internal.h"
#include "pattern/fast_paths.h"
#include "pattern/frequency.h"

enum {
    LONGEST_PIECE = 7,                     /* fits one place in 16,000 of random DNA */
    PLACES_PER_PROBE = 64 - LONGEST_PIECE, /* the lowest bits only hold the rest of a piece */
    MOST_PROBES = 1 << 10,
};

struct pm_edge_probe {
    size_t offset, length; /* of the piece */
    size_t gaps;           /* by which an overlap may differ from what the place implies */
    size_t first_place;    /* the place that bit LONGEST_PIECE stands for */
    uint64_t places;       /* at which the piece counts */
    uint64_t rejects[32];  /* by letter: the places that it does not match */
};

/* Beyond the pattern's end, nothing is rejected. */
static void fill_rejects(const struct pm_edge_filter *filter, struct pm_edge_probe *probe)
{
    const struct pm_shape *shape = filter->shape;
    for (size_t bit = 0; bit < 64; bit++) {
        size_t place = pm_sub_sat(probe->first_place + bit, LONGEST_PIECE);
        if (place == 0 || place >= shape->length)
            continue;
        size_t position = filter->edge == PM_TEXT_END ? place - 1 : shape->length - place;
        for (uint32_t others = ~pm_low_bits_of(&shape->at[position]->set); others;
             others &= others - 1)
            probe->rejects[pm_lowest_bit(others)] |= (uint64_t)1 << bit;
    }
}

/* Adds the probes for one piece. While the filter's `probes` is NULL, it only counts them. */
static void add_piece(struct pm_edge_filter *filter, struct pm_edge_probe probe,
                      struct pm_lengths overlaps)
{
    size_t last_place =
        pm_min(overlaps.longest + probe.gaps - probe.offset, filter->shape->length - 1);
    for (probe.first_place = pm_max(pm_sub_sat(overlaps.shortest, probe.offset + probe.gaps), 1);
         probe.first_place <= last_place; probe.first_place += PLACES_PER_PROBE) {
        probe.places = pm_low_bits(last_place + 1 - probe.first_place) << LONGEST_PIECE;
        if (filter->probes) {
            filter->probes[filter->probe_count] = probe;
            fill_rejects(filter, &filter->probes[filter->probe_count]);
        }
        filter->probe_count++;
    }
}

/* Adds the pieces for the overlaps from `*shortest` on that allow up to `most_errors`, and moves
 * `*shortest` past them. Returns false if the errors are too dense for pieces. */
static bool add_pieces(struct pm_edge_filter *filter, size_t *shortest, size_t most_errors)
{
    const struct pm_shape *shape = filter->shape;
    struct pm_lengths overlaps = {*shortest, *shortest - 1};
    struct pm_edge_probe probe = {.length = LONGEST_PIECE};
    for (struct pm_budget budget;
         *shortest < shape->length &&
         (budget = pm_budget_of_overlap(shape, *shortest)).total <= most_errors;
         overlaps.longest = (*shortest)++) {
        /* An exact overlap may be shorter than its piece, whose rest then passes. */
        if (budget.total > 0)
            probe.length = pm_min(probe.length, (*shortest - budget.gaps) / (budget.total + 1));
        probe.gaps = budget.gaps;
    }
    for (size_t piece = 0; overlaps.shortest <= overlaps.longest && probe.length > 0;
         overlaps.shortest++)
        for (; piece <= pm_budget_of_overlap(shape, overlaps.shortest).total; piece++) {
            probe.offset = piece * probe.length;
            add_piece(filter, probe, overlaps);
        }
    return probe.length > 0;
}

/* Overlaps with one or two errors have the shortest pieces, which would match longer overlaps too
 * often. So each of those budgets gets its own pieces. */
static bool add_all_pieces(struct pm_edge_filter *filter)
{
    size_t shortest = filter->overlaps.shortest;
    filter->probe_count = 0;
    return add_pieces(filter, &shortest, 0) && add_pieces(filter, &shortest, 1) &&
           add_pieces(filter, &shortest, 2) && add_pieces(filter, &shortest, SIZE_MAX);
}

pm_status pm_edge_filter_build(struct pm_arena *arena, const struct pm_shape *shape, uint8_t edge,
                               size_t fewest, struct pm_edge_filter *filter)
{
    *filter = (struct pm_edge_filter){shape, edge, .overlaps = {fewest, shape->length - 1}};
    if (!pm_is_enabled(arena->host, PM_FILTER_EDGES) || shape->budget.total > MOST_PROBES ||
        !add_all_pieces(filter) || filter->probe_count > MOST_PROBES)
        return PM_OK;
    filter->probes = PM_NEW(arena, struct pm_edge_probe, filter->probe_count);
    if (!filter->probes)
        return PM_NO_MEMORY;
    (void)add_all_pieces(filter);
    return PM_OK;
}

PM_ALWAYS_INLINE uint64_t places_of_piece(const struct pm_edge_probe *probe,
                                          const struct pm_subject *subject, bool at_end)
{
    const uint8_t *piece =
        subject->bytes + (at_end ? subject->size - 1 - probe->offset : probe->offset);
    size_t length = pm_min(probe->length, subject->size - probe->offset);
    uint64_t rejected = 0;
    _Pragma("GCC unroll 7") for (size_t i = 0; i < LONGEST_PIECE; i++)
    {
        if (i == length)
            break;
        rejected |= probe->rejects[(at_end ? *(piece - i) : piece[i]) % 32] << i;
    }
    return probe->places & ~rejected;
}

PM_ALWAYS_INLINE struct pm_lengths run_probes(const struct pm_edge_filter *filter,
                                              const struct pm_subject *subject, bool at_end)
{
    struct pm_lengths overlaps = {SIZE_MAX, 0};
    for (const struct pm_edge_probe *probe = filter->probes, *end = probe + filter->probe_count;
         probe < end; probe++) {
        uint64_t places =
            probe->offset < subject->size ? places_of_piece(probe, subject, at_end) : 0;
        if (!places)
            continue;
        size_t base = probe->first_place + probe->offset;
        overlaps.shortest = pm_min(overlaps.shortest, pm_sub_sat(base + pm_lowest_bit(places),
                                                                 LONGEST_PIECE + probe->gaps));
        overlaps.longest =
            pm_max(overlaps.longest, base + pm_top_bit(places) - LONGEST_PIECE + probe->gaps);
    }
    return overlaps;
}

bool pm_edge_filter_run(const struct pm_edge_filter *filter, const struct pm_subject *subject,
                        struct pm_lengths *overlaps)
{
    struct pm_lengths passed = !filter->probes               ? filter->overlaps
                               : filter->edge == PM_TEXT_END ? run_probes(filter, subject, true)
                                                             : run_probes(filter, subject, false);
    *overlaps = (struct pm_lengths){pm_max(passed.shortest, filter->overlaps.shortest),
                                    pm_min(passed.longest, filter->overlaps.longest)};
    return overlaps->shortest <= overlaps->longest;
}
