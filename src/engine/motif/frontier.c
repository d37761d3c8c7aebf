/* A place's best source within an element's range is the minimum of a sliding window. */
#include "engine/motif/motif.h"

enum { WORK_PER_PLACE = 8 };

/* Whether the element refuses the letter that leads to `place` from the one before. */
static int32_t misses_before(const struct pm_frontier *frontier, const struct pm_element *element,
                             const struct pm_subject *subject, size_t place)
{
    size_t position = frontier->leftwards ? frontier->anchor - place : frontier->anchor + place - 1;
    return !pm_letter_set_has(&element->set, subject->bytes[position]);
}

static void reach(struct pm_frontier *next, size_t place, struct pm_place how)
{
    if (next->from == next->until)
        next->from = next->until = place;
    for (; next->from > place; next->from--)
        next->places[next->from - 1].mismatches = PM_UNREACHED;
    for (; next->until <= place; next->until++)
        next->places[next->until].mismatches = PM_UNREACHED;
    if (how.mismatches < next->places[place].mismatches)
        next->places[place] = how;
}

/* Returns the number of places that it looked at. */
static size_t cross_letters(const struct pm_frontier *frontier, const struct pm_element *element,
                            const struct pm_subject *subject, int32_t budget,
                            struct pm_frontier *next)
{
    struct pm_waiting *head = frontier->queue,
                      *tail = head;           /* best first, and oldest among equals */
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
        struct pm_place how = pm_frontier_at(frontier, source);
        if (how.mismatches != PM_UNREACHED) {
            int32_t own = (int32_t)how.mismatches - misses_at_source;
            while (tail > head && tail[-1].mismatches > own)
                tail--;
            *tail++ = (struct pm_waiting){own, how.origin, (uint32_t)source};
        }
        if (head < tail && head->place + element->most < place)
            head++;
        if (head < tail && head->mismatches + misses <= budget)
            reach(next, place,
                  (struct pm_place){(uint32_t)(head->mismatches + misses), head->origin});
        else if (source >= frontier->until)
            break;
    }
    return place - frontier->from;
}

static void stay_at(const struct pm_frontier *frontier, size_t position, struct pm_frontier *next)
{
    size_t place = pm_place_of(frontier, position);
    if (pm_frontier_at(frontier, place).mismatches != PM_UNREACHED)
        reach(next, place, frontier->places[place]);
}

pm_status pm_frontier_cross(struct pm_frontier *frontier, const struct pm_motif *motif,
                            struct pm_subject *subject, size_t text_end)
{
    for (size_t i = 0; i < motif->count && frontier->from < frontier->until; i++) {
        const struct pm_element *element =
            &motif->elements[frontier->leftwards ? motif->count - 1 - i : i];
        struct pm_frontier next = *frontier;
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
