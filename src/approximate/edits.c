/* Search with edits. The prefilter finds pieces of the pattern, and Myers' algorithm runs over the
 * text around them. A hit ends where the distance is 0 or stops being at a local minimum.
 *
 * Hits are found by their ends and wanted by their starts, so they wait in a short queue. */
#include "approximate/edits.h"
#include "approximate/myers.h"
#include "prefilter/plan.h"

struct edits {
    struct pm_matcher matcher;
    size_t length, allowance;
    struct pm_prefilter prefilter;
    struct pm_myers_table forwards, backwards;
};

struct edits_scan {
    struct pm_prefilter_scan prefilter;
    size_t at, run_until; /* Myers has read up to the first, and must read up to the second */
    size_t distance; /* of the best substring that ends at `at`; capped just above the allowance */
    bool is_low;     /* the last change in that distance was a fall */
    struct pm_myers_column column, backward_column;
    struct pm_span *queue; /* sorted */
    size_t queued;
    uint64_t room[]; /* the prefilter's scratch, the two columns and the queue */
};

static void edits_rewind(const struct pm_matcher *matcher, void *state)
{
    const struct edits *edits = (const struct edits *)matcher;
    struct edits_scan *scan = state;
    pm_prefilter_rewind(&scan->prefilter);
    scan->at = scan->run_until = scan->queued = 0;
    scan->column.words =
        (struct pm_myers_word *)(scan->room + pm_prefilter_scratch(&edits->prefilter) / 8);
    scan->backward_column.words = scan->column.words + edits->forwards.words;
    scan->queue = (struct pm_span *)(scan->backward_column.words + edits->forwards.words);
}

static size_t difference(size_t a, size_t b)
{
    return a > b ? a - b : b - a;
}

/* Of the substrings at `distance` that end at `end`: the length nearest the pattern's, or the
 * longer. */
static pm_status measure_hit(const struct edits *edits, struct edits_scan *scan,
                             struct pm_subject *subject, size_t end, size_t distance, size_t *best)
{
    *best = distance == 0 ? edits->length : 0;
    pm_myers_begin(&edits->backwards, &scan->backward_column, distance);
    for (size_t length = 1; distance > 0 && length <= pm_min(edits->length + distance, end);
         length++) {
        const uint64_t *accepts = pm_myers_row(&edits->backwards, subject, end - length);
        if (pm_myers_advance(&edits->backwards, &scan->backward_column, accepts, 1, distance) ==
                distance &&
            difference(length, edits->length) <= difference(*best, edits->length))
            *best = length;
        PM_TRY(pm_meter_spend(&subject->meter, 4 * scan->backward_column.live));
    }
    return PM_OK;
}

static pm_status enqueue(const struct edits *edits, struct edits_scan *scan,
                         struct pm_subject *subject, size_t end, size_t distance)
{
    size_t length, place = scan->queued;
    PM_TRY(measure_hit(edits, scan, subject, end, distance, &length));
    for (; place > 0 && scan->queue[place - 1].start > end - length; place--)
        scan->queue[place] = scan->queue[place - 1];
    scan->queue[place] = (struct pm_span){end - length, end, .distance = distance};
    scan->queued++;
    return PM_OK;
}

/* Reads letters up to `until`, but stops after one at which the distance is within the allowance.
 * Returns the distance there. */
static size_t read_letters(const struct edits *edits, struct edits_scan *scan,
                           const struct pm_subject *subject, size_t until)
{
    const struct pm_myers_table *table = &edits->forwards;
    size_t at = scan->at, allowance = edits->allowance, distance;
    if (table->words == 1) {
        struct pm_myers_word word = scan->column.words[0];
        do
            pm_myers_step(&word, table->rows[table->row_of[subject->bytes[at++]]], 0,
                          (unsigned)table->length - 1);
        while (word.bottom > allowance && at < until);
        scan->column.words[0] = word;
        distance = word.bottom;
    } else {
        do
            distance = pm_myers_advance(table, &scan->column, pm_myers_row(table, subject, at++), 0,
                                        allowance);
        while (distance > allowance && at < until);
    }
    scan->at = at;
    return pm_min(distance, allowance + 1);
}

/* Whether an end is a hit shows only at the next letter, or at the end of the text. */
static pm_status run_on(const struct edits *edits, struct edits_scan *scan,
                        struct pm_subject *subject)
{
    enum { LONGEST_STRETCH = 128 }; /* keeps it within the margin beyond the chunk's end */
    size_t end = scan->at, before = scan->distance;
    size_t stretch = before <= edits->allowance ? 1 : LONGEST_STRETCH;
    size_t distance = read_letters(edits, scan, subject, pm_min(end + stretch, scan->run_until));
    if (before == 0 || (scan->is_low && distance > before))
        PM_TRY(enqueue(edits, scan, subject, end, before));
    scan->is_low = distance < before || (distance == before && scan->is_low);
    scan->distance = distance;
    if (scan->at == subject->size && scan->is_low)
        PM_TRY(enqueue(edits, scan, subject, scan->at, distance));
    return pm_meter_spend(&subject->meter, 4 * (scan->at - end) * scan->column.live);
}

/* Most candidates are false, and this shows it in half the steps of a run. In any hit, one half of
 * the pattern has fewer edits than pieces, so it has an untouched piece too, and the candidate of
 * that piece passes here. Only for a pattern of one word. */
static bool may_have_hit(const struct edits *edits, const struct pm_subject *subject, size_t window)
{
    const struct pm_myers_table *table = &edits->forwards;
    size_t left_length = edits->prefilter.middle, right_length = edits->length - left_length;
    size_t left_edits = edits->allowance / 2, right_edits = (edits->allowance - 1) / 2;
    size_t steps = pm_max(left_length + 2 * left_edits, right_length + 2 * right_edits);
    if (window < edits->allowance + left_edits ||
        window - edits->allowance + left_length + steps > subject->size)
        return true;
    const uint8_t *start = subject->bytes + (window - edits->allowance);
    const uint8_t *left_text = start - left_edits, *right_text = start + left_length - right_edits;

    struct pm_myers_word left = {UINT64_MAX, 0, left_length}, right = {UINT64_MAX, 0, right_length};
    bool passed = false;
    for (size_t i = 0; i < steps; i++) {
        pm_myers_step(&left, table->rows[table->row_of[left_text[i]]], 0,
                      (unsigned)left_length - 1);
        pm_myers_step(&right, table->rows[table->row_of[right_text[i]]] >> left_length, 0,
                      (unsigned)right_length - 1);
        passed |= (left.bottom <= left_edits) | (right.bottom <= right_edits);
    }
    return passed;
}

static bool next_candidate(const struct edits *edits, struct edits_scan *scan,
                           const struct pm_subject *subject, size_t *window)
{
    size_t slack = 2 * edits->allowance;
    size_t limit =
        pm_min(subject->chunk_end + slack, pm_less(subject->size + slack + 1, edits->length));
    while (pm_prefilter_next(&edits->prefilter, &scan->prefilter, (uint8_t *)scan->room, subject,
                             limit, window))
        if (edits->forwards.words > 1 || *window < scan->run_until ||
            may_have_hit(edits, subject, *window))
            return true;
    return false;
}

/* Sets up the run around the next candidate that could give a hit before the chunk's end. Runs that
 * touch are joined. Each goes one letter beyond the last end that its candidate allows. */
static bool extend_run(const struct edits *edits, struct edits_scan *scan,
                       const struct pm_subject *subject)
{
    size_t slack = 2 * edits->allowance, window = 0;
    if (edits->prefilter.probes && !next_candidate(edits, scan, subject, &window))
        return false;
    if (scan->run_until == 0 || pm_less(window, slack) > scan->at) {
        scan->at = pm_less(window, slack);
        scan->distance = edits->allowance + 1;
        scan->is_low = false;
        pm_myers_begin(&edits->forwards, &scan->column, edits->allowance);
    }
    scan->run_until =
        edits->prefilter.probes ? pm_min(window + edits->length + 1, subject->size) : subject->size;
    return true;
}

static pm_status edits_next(const struct pm_matcher *matcher, void *state,
                            struct pm_subject *subject, struct pm_span *hit)
{
    const struct edits *edits = (const struct edits *)matcher;
    struct edits_scan *scan = state;
    while (scan->at < subject->size) {
        size_t earliest_start = pm_less(scan->at, edits->length + edits->allowance);
        if (earliest_start >= subject->chunk_end ||
            (scan->queued && scan->queue[0].start <= earliest_start))
            break;
        if (scan->at < scan->run_until)
            PM_TRY(run_on(edits, scan, subject));
        else if (!extend_run(edits, scan, subject))
            break;
    }
    if (scan->queued == 0 || scan->queue[0].start >= subject->chunk_end)
        return PM_DONE;
    *hit = scan->queue[0];
    memmove(scan->queue, scan->queue + 1, --scan->queued * sizeof *hit);
    return PM_OK;
}

static void edits_explain(const struct pm_matcher *matcher, struct pm_line *line)
{
    pm_prefilter_explain(&((const struct edits *)matcher)->prefilter, line);
    pm_line_add(line, "Myers' bit vectors");
}

pm_status pm_edits_compile(struct pm_arena *arena, const struct pm_motif *motif,
                           const struct pm_matcher **matcher)
{
    static const struct pm_method method = {
        .rewind = edits_rewind, .next = edits_next, .explain = edits_explain};
    struct edits *edits = PM_NEW(arena, struct edits, 1);
    struct pm_factor whole;
    if (!edits)
        return PM_NO_MEMORY;
    edits->length = motif->longest;
    edits->allowance = motif->allowance;
    PM_TRY(pm_motif_factor(arena, motif, &whole));
    PM_TRY(pm_myers_table_build(arena, motif, &whole, false, &edits->forwards));
    PM_TRY(pm_myers_table_build(arena, motif, &whole, true, &edits->backwards));
    double cost_per_letter = edits->forwards.words == 1 ? 2 : 6 + (double)motif->allowance / 8;
    PM_TRY(pm_prefilter_for_pieces(arena, motif, &whole, cost_per_letter, &edits->prefilter));

    /* A hit is at least length - allowance long, so it waits for at most twice the allowance ends.
     */
    size_t room = pm_prefilter_scratch(&edits->prefilter) +
                  2 * edits->forwards.words * sizeof(struct pm_myers_word) +
                  (2 * motif->allowance + 2) * sizeof(struct pm_span);
    edits->matcher = (struct pm_matcher){&method, sizeof(struct edits_scan) + room,
                                         pm_prefilter_chunk_size(&edits->prefilter)};
    *matcher = &edits->matcher;
    return PM_OK;
}
