/* Gives the matches of a minus reading last first, which is their order on the forward strand.
 *
 * A scan only goes forwards, so the reading is cut into sections, and the matches of one section
 * are kept at a time. A section must start at a place that a scan from the very start would visit.
 * If matches have a bounded reach, such a place is found near the end. Otherwise one scan goes all
 * the way first, and leaves a mark whenever it has found as many matches as may be kept. */
#include "engine/regex/internal.h"

enum { USUAL_SECTION = 1 << 18, MOST_KEPT = 1 << 20, TRIES = 8 };

void pm_backwards_begin(struct pm_backwards *backwards, const struct pm_regex_scan *scan)
{
    backwards->marks.host = backwards->kept.host = backwards->spare.host = scan->buffer.host;
    backwards->marks.size = backwards->kept.size = 0;
    backwards->section = (struct pm_regex_mark){{scan->length, 0}, scan->length};
}

/* Looks for a section's start a little after `from`, and below `until`. With `all` any place will
 * do. Otherwise it takes the first place that no match from before `from` can reach: if no match
 * begins between the two, every scan visits that place. */
static pm_status find_start_near(struct pm_regex_scan *scan, size_t from, size_t until,
                                 struct pm_regex_mark *start)
{
    for (size_t tries = 0; tries < TRIES && from < until; tries++) {
        size_t reach;
        struct pm_span match;
        pm_regex_go_to(scan, (struct pm_regex_place){from, 0});
        PM_TRY(pm_regex_reach(scan, &reach));
        if (reach >= until)
            break;
        bool wants_all = scan->shared->expression->wants_all;
        pm_status status = wants_all ? PM_DONE : pm_regex_next(scan, reach, &match);
        if (status != PM_OK) {
            *start = (struct pm_regex_mark){{wants_all ? from : reach, 0}, reach};
            return status == PM_DONE ? PM_OK : status;
        }
        from = pm_max(match.end, reach);
    }
    return PM_DONE;
}

static pm_status find_start(struct pm_backwards *backwards, struct pm_regex_scan *scan,
                            struct pm_regex_mark *start)
{
    struct pm_buffer *marks = &backwards->marks;
    size_t until = backwards->section.place.next;
    if (marks->size > 0) {
        marks->size -= sizeof *start;
        memcpy(start, marks->bytes + marks->size, sizeof *start);
        return PM_OK;
    }
    for (size_t back = USUAL_SECTION; back < until && scan->shared->expression->others < SIZE_MAX;
         back *= 2) {
        pm_status status = find_start_near(scan, until - back, until, start);
        if (status != PM_DONE)
            return status;
    }
    *start = (struct pm_regex_mark){{0, 0}, 0};
    return PM_OK;
}

/* The later section's remaining matches stay in `kept`, as this section's may end after them. */
static pm_status scan_earlier_section(struct pm_backwards *backwards, struct pm_regex_scan *scan)
{
    struct pm_buffer *kept = &backwards->kept;
    size_t until = backwards->section.place.next, left = kept->size;
    size_t most = MOST_KEPT / pm_reading_step(scan->reading) * sizeof(struct pm_entry);
    struct pm_regex_mark start;
    PM_TRY(find_start(backwards, scan, &start));
    pm_regex_go_to(scan, start.place);
    if (until == scan->length)
        PM_TRY(pm_regex_load_rest(scan));
    for (struct pm_regex_mark here = start;; here.place = scan->place) {
        struct pm_span match;
        pm_status status = pm_regex_next(scan, until, &match);
        if (status == PM_DONE)
            break;
        PM_TRY(status);
        if (kept->size - left >= most) {
            PM_TRY(pm_buffer_append(&backwards->marks, &start, sizeof start));
            start = here;
            kept->size = left;
        }
        PM_TRY(pm_entries_add(kept, match.end, match.start));
        here.earlier_end = pm_max(here.earlier_end, match.end);
    }
    pm_regex_drop_buffer(scan);
    backwards->section = start;
    return scan->shared->expression->wants_all ? pm_entries_sort(kept, &backwards->spare) : PM_OK;
}

pm_status pm_backwards_next(struct pm_backwards *backwards, struct pm_regex_scan *scan,
                            size_t limit, struct pm_span *match)
{
    for (;;) {
        size_t count;
        const struct pm_entry *kept = pm_entries_of(&backwards->kept, &count);
        size_t end = count ? (size_t)kept[count - 1].key : 0;
        if (pm_max(end, backwards->section.earlier_end) <= limit)
            return PM_DONE;
        if (end >= backwards->section.earlier_end) {
            *match = (struct pm_span){kept[count - 1].value, .end = end};
            backwards->kept.size -= sizeof *kept;
            return PM_OK;
        }
        PM_TRY(scan_earlier_section(backwards, scan));
    }
}
