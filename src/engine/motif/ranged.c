/* The matcher for motifs with ranges or anchors, by dynamic programming over their elements.
 *
 * The prefilter finds the motif's most selective factor (letters that every hit has side by side).
 * Around each occurrence, a frontier moves leftwards from all possible ends, which decides a whole
 * batch of starts at once and gives each its greedy end. With `all`, a second frontier then moves
 * rightwards from each start that has a hit. */
#include "engine/motif/motif.h"
#include "pattern/prefilter.h"

#include <math.h>

/* ---- Frontiers ----
 *
 * A frontier is one row of the table: the places in the text that the elements so far can reach,
 * each with its fewest mismatches. It moves away from its anchor one element at a time, in time
 * linear in its width, whatever the element's range. */

#define UNREACHED UINT32_MAX
enum { WORK_PER_PLACE = 8 };

/* A place between two letters, named by its number of steps from the anchor. */
struct place {
    uint32_t mismatches; /* or UNREACHED */
    uint32_t origin;     /* the place from which the first element set out */
};

struct queued_place {
    int32_t mismatches; /* minus the mismatches of the letters before it */
    uint32_t origin, place;
};

struct frontier {
    size_t anchor;
    bool leftwards;
    size_t farthest;    /* the last place that may be reached */
    size_t from, until; /* no place outside these is reached; `places` is valid only within them */
    struct place *places, *spare; /* these three have room for all places up to the farthest */
    struct queued_place *queue;   /* best first, and oldest among equals */
};

/* The place of a text position; beyond `farthest` if it lies behind the anchor. */
static size_t place_of(const struct frontier *frontier, size_t position)
{
    return frontier->leftwards ? frontier->anchor - position : position - frontier->anchor;
}

static struct place frontier_at(const struct frontier *frontier, size_t place)
{
    bool within = place >= frontier->from && place < frontier->until;
    return within ? frontier->places[place] : (struct place){UNREACHED, 0};
}

/* Whether the element refuses the letter that leads to `place` from the one before. */
static int32_t misses_before(const struct frontier *frontier, const struct pm_element *element,
                             const struct pm_subject *subject, size_t place)
{
    size_t position = frontier->leftwards ? frontier->anchor - place : frontier->anchor + place - 1;
    return !pm_letter_set_has(&element->set, subject->bytes[position]);
}

static void reach(struct frontier *next, size_t place, struct place how)
{
    if (next->from == next->until)
        next->from = next->until = place;
    for (; next->from > place; next->from--)
        next->places[next->from - 1].mismatches = UNREACHED;
    for (; next->until <= place; next->until++)
        next->places[next->until].mismatches = UNREACHED;
    if (how.mismatches < next->places[place].mismatches)
        next->places[place] = how;
}

/* Moves over one element, into `next`. The best source for each place is a sliding-window minimum,
 * kept in a monotonic queue. Returns the number of places visited. */
static size_t cross_letters(const struct frontier *frontier, const struct pm_element *element,
                            const struct pm_subject *subject, int32_t budget, struct frontier *next)
{
    struct queued_place *head = frontier->queue, *tail = head;
    int32_t misses = 0, misses_at_source = 0; /* both counted from `from` */
    size_t last = pm_min(frontier->until - 1 + element->most, frontier->farthest);
    size_t place = frontier->from;
    for (; place <= last; place++) {
        if (place > frontier->from)
            misses += misses_before(frontier, element, subject, place);
        if (place < frontier->from + element->least)
            continue;

        size_t source = place - element->least;
        if (source > frontier->from)
            misses_at_source += misses_before(frontier, element, subject, source);
        struct place how = frontier_at(frontier, source);
        if (how.mismatches != UNREACHED) {
            int32_t own = (int32_t)how.mismatches - misses_at_source;
            while (tail > head && tail[-1].mismatches > own)
                tail--;
            *tail++ = (struct queued_place){own, how.origin, (uint32_t)source};
        }
        if (head < tail && head->place + element->most < place)
            head++;
        if (head < tail && head->mismatches + misses <= budget)
            reach(next, place, (struct place){(uint32_t)(head->mismatches + misses), head->origin});
        else if (source >= frontier->until)
            break;
    }
    return place - frontier->from;
}

static void stay_at(const struct frontier *frontier, size_t position, struct frontier *next)
{
    size_t place = place_of(frontier, position);
    if (frontier_at(frontier, place).mismatches != UNREACHED)
        reach(next, place, frontier->places[place]);
}

/* Moves over the whole motif. Of equally good paths to a place, it keeps the one whose latest
 * element took the most letters. `text_end` is where '>' matches. */
static pm_status cross_motif(struct frontier *frontier, const struct pm_motif *motif,
                             struct pm_subject *subject, size_t text_end)
{
    for (size_t i = 0; i < motif->count && frontier->from < frontier->until; i++) {
        const struct pm_element *element =
            &motif->elements[frontier->leftwards ? motif->count - 1 - i : i];
        struct frontier next = *frontier;
        next.places = frontier->spare;
        next.spare = frontier->places;
        next.from = next.until = 0;
        size_t work =
            cross_letters(frontier, element, subject, (int32_t)motif->budget.total, &next);
        if (element->or_edges & PM_TEXT_START)
            stay_at(frontier, 0, &next);
        if (element->or_edges & PM_TEXT_END)
            stay_at(frontier, text_end, &next);
        *frontier = next;
        PM_TRY(pm_meter_spend(&subject->meter, WORK_PER_PLACE * (work + 1)));
    }
    return PM_OK;
}

/* ---- The matcher ---- */

struct ranged {
    struct pm_matcher matcher;
    struct pm_motif motif;
    struct pm_factor factor;
    struct pm_prefilter prefilter;
};

struct ranged_scan {
    struct pm_prefilter_scan prefilter;
    size_t start;            /* the first start that is not yet dealt with */
    size_t decided_until;    /* the end of the batch in `starts` */
    size_t candidates_until; /* the end of the starts that the last candidate allows */
    size_t kept_end;         /* of the last greedy hit */
    struct frontier starts, ends;
    uint64_t room[]; /* the prefilter's scratch, then the frontiers' arrays */
};

/* Where candidates are dense, a batch has as many starts as the longest hit has letters. */
static size_t most_places(const struct ranged *ranged)
{
    return 2 * ranged->motif.longest;
}

static void ranged_rewind(const struct pm_matcher *matcher, void *state)
{
    struct ranged_scan *scan = state;
    (void)matcher;
    pm_prefilter_rewind(&scan->prefilter);
    scan->start = scan->decided_until = scan->candidates_until = scan->kept_end = 0;
    scan->ends.from = scan->ends.until = 0;
}

/* '>' ignores the '*' with which translators mark the stop codon. */
static size_t text_end(const struct pm_subject *subject, size_t read_until)
{
    bool is_near = read_until + 1 >= subject->size;
    return subject->size - (is_near && subject->bytes[subject->size - 1] == '*');
}

static pm_status decide_batch(const struct ranged *ranged, struct ranged_scan *scan,
                              struct pm_subject *subject)
{
    const struct pm_motif *motif = &ranged->motif;
    size_t longest = pm_min(motif->longest, subject->longest_hit), count = most_places(ranged);
    /* On a small circle, each start has its own bound on the end. */
    bool is_alone = motif->anchors & PM_TEXT_START || longest < motif->longest;
    size_t candidates = scan->candidates_until - scan->start;
    bool follows_batch = scan->decided_until > 0 && scan->start < scan->decided_until + longest;
    scan->decided_until = scan->start + (is_alone        ? 1
                                         : follows_batch ? longest
                                                         : pm_min(candidates, longest));
    size_t anchor = pm_min(scan->decided_until - 1 + longest, subject->size);
    size_t end = text_end(subject, anchor), farthest = anchor - scan->start;
    PM_ASSERT(farthest < count);

    struct place *places =
        (struct place *)(scan->room + pm_prefilter_scratch(&ranged->prefilter) / 8);
    struct frontier *starts = &scan->starts;
    *starts = (struct frontier){.anchor = anchor,
                                .leftwards = true,
                                .farthest = farthest,
                                .until = pm_sub_sat(farthest + 1, motif->shortest),
                                .places = places,
                                .spare = places + count,
                                .queue = (struct queued_place *)(places + 3 * count)};
    if (motif->anchors & PM_TEXT_END) {
        starts->from = pm_min(place_of(starts, end), starts->until);
        starts->until = pm_min(starts->from + 1, starts->until);
    }
    for (size_t place = starts->from; place < starts->until; place++)
        places[place] = (struct place){0, (uint32_t)place};
    scan->ends = (struct frontier){.places = places + 2 * count, .queue = starts->queue};
    PM_TRY(cross_motif(starts, motif, subject, end));
    scan->ends.spare = starts->spare;
    return PM_OK;
}

static pm_status find_ends(const struct ranged *ranged, struct ranged_scan *scan,
                           struct pm_subject *subject, size_t start)
{
    struct frontier *ends = &scan->ends;
    ends->anchor = start;
    ends->farthest =
        pm_min(pm_min(ranged->motif.longest, subject->longest_hit), subject->size - start);
    ends->from = 0;
    ends->until = 1;
    ends->places[0] = (struct place){0, 0};
    size_t end = text_end(subject, start + ends->farthest);
    PM_TRY(cross_motif(ends, &ranged->motif, subject, end));
    ends->from = pm_max(ends->from, 1); /* no hit is empty */
    if (ranged->motif.anchors & PM_TEXT_END) {
        ends->from = pm_max(ends->from, end - start);
        ends->until = pm_min(ends->until, end - start + 1);
    }
    return PM_OK;
}

static bool take_end(struct frontier *ends, struct pm_span *hit)
{
    while (ends->from < ends->until) {
        uint32_t mismatches = ends->places[ends->from].mismatches;
        *hit = (struct pm_span){ends->anchor, ends->anchor + ends->from++, .distance = mismatches};
        if (mismatches != UNREACHED)
            return true;
    }
    return false;
}

/* Moves `start` to one that may have a hit, if there is any below `limit`. */
static bool find_candidate(const struct ranged *ranged, struct ranged_scan *scan,
                           const struct pm_subject *subject, size_t limit)
{
    const struct pm_factor *factor = &ranged->factor;
    if (ranged->motif.anchors & PM_TEXT_END)
        scan->start = pm_max(scan->start, pm_sub_sat(subject->size, ranged->motif.longest + 1));
    if (scan->start >= limit || scan->start < scan->candidates_until)
        return scan->start < limit;
    size_t found;
    pm_prefilter_skip(&scan->prefilter, scan->start + factor->earliest);
    do {
        if (!pm_prefilter_next(&ranged->prefilter, &scan->prefilter, (uint8_t *)scan->room, subject,
                               limit + factor->latest, &found))
            return false;
    } while (found < scan->start + factor->earliest);
    scan->start = pm_max(scan->start, pm_sub_sat(found, factor->latest));
    scan->candidates_until = found - factor->earliest + 1;
    return true;
}

static pm_status ranged_next(const struct pm_matcher *matcher, void *state,
                             struct pm_subject *subject, struct pm_span *hit)
{
    const struct ranged *ranged = (const struct ranged *)matcher;
    const struct pm_motif *motif = &ranged->motif;
    struct ranged_scan *scan = state;
    size_t limit = pm_start_limit(subject, pm_max(motif->shortest, 1));
    if (motif->anchors & PM_TEXT_START)
        limit = pm_min(limit, 1);
    while (!take_end(&scan->ends, hit)) {
        if (scan->start >= scan->decided_until && find_candidate(ranged, scan, subject, limit))
            PM_TRY(decide_batch(ranged, scan, subject));
        if (scan->start >= pm_min(scan->decided_until, limit))
            return PM_DONE;

        size_t start = scan->start++;
        struct place best = frontier_at(&scan->starts, place_of(&scan->starts, start));
        if (best.mismatches == UNREACHED)
            continue;
        size_t end = scan->starts.anchor - best.origin;
        if (motif->wants_all) {
            PM_TRY(find_ends(ranged, scan, subject, start));
        } else if (end > start && (motif->wants_enclosed || end > scan->kept_end)) {
            *hit = (struct pm_span){start, scan->kept_end = end, .distance = 0};
            break;
        }
    }
    return PM_OK;
}

static void ranged_explain(const struct pm_matcher *matcher, struct pm_line *line)
{
    pm_prefilter_explain(&((const struct ranged *)matcher)->prefilter, line);
    pm_line_add(line, "dynamic programming over the ranges");
}

pm_status pm_ranged_compile(struct pm_arena *arena, const struct pm_motif *motif,
                            const struct pm_matcher **matcher)
{
    static const struct pm_method method = {
        .rewind = ranged_rewind, .next = ranged_next, .explain = ranged_explain};
    struct ranged *ranged = PM_NEW(arena, struct ranged, 1);
    if (!ranged)
        return PM_NO_MEMORY;
    ranged->motif = *motif;
    PM_TRY(pm_motif_factor(arena, motif, &ranged->factor));
    double batch_cost = 8 * (double)most_places(ranged) * (double)motif->count;
    PM_TRY(
        pm_prefilter_for_mismatches(arena, motif, &ranged->factor, batch_cost, &ranged->prefilter));
    size_t arrays = most_places(ranged) * (3 * sizeof(struct place) + sizeof(struct queued_place));
    ranged->matcher = (struct pm_matcher){
        &method, sizeof(struct ranged_scan) + pm_prefilter_scratch(&ranged->prefilter) + arrays,
        pm_prefilter_chunk_size(&ranged->prefilter),
        fmin(ranged->prefilter.cost, 8 * (double)motif->count)};
    *matcher = &ranged->matcher;
    return PM_OK;
}
