/* See backwards.h. */
#include "engine/regex/internal.h"

enum { USUAL_PIECE = 1 << 18, MOST_KEPT = 1 << 20, TRIES = 8 };

void pm_backwards_begin(struct pm_backwards *backwards, const struct pm_hunt *hunt)
{
    backwards->marks.host = backwards->kept.host = backwards->spare.host = hunt->window.host;
    backwards->marks.size = backwards->kept.size = 0;
    backwards->piece = (struct pm_piece_mark){{hunt->length, 0}, hunt->length};
}

/* Looks for the start of a piece a little after `from`, and below `until`. With `all` any will do.
 * Otherwise every hunt comes by a place that none of the matches before `from` reaches, if none
 * begins between the two. */
static pm_status find_start_near(struct pm_hunt *hunt, size_t from, size_t until,
                                 struct pm_piece_mark *start)
{
    for (size_t tries = 0; tries < TRIES && from < until; tries++) {
        size_t reach;
        struct pm_span match;
        pm_hunt_go_to(hunt, (struct pm_hunt_place){from, 0});
        PM_TRY(pm_hunt_reach(hunt, &reach));
        if (reach >= until)
            break;
        bool wants_all = hunt->hunting->expression->wants_all;
        pm_status status = wants_all ? PM_DONE : pm_hunt_next(hunt, reach, &match);
        if (status != PM_OK) {
            *start = (struct pm_piece_mark){{wants_all ? from : reach, 0}, reach};
            return status == PM_DONE ? PM_OK : status;
        }
        from = pm_max(match.end, reach);
    }
    return PM_DONE;
}

static pm_status find_start(struct pm_backwards *backwards, struct pm_hunt *hunt,
                            struct pm_piece_mark *start)
{
    struct pm_buffer *marks = &backwards->marks;
    size_t until = backwards->piece.place.next;
    if (marks->size > 0) {
        marks->size -= sizeof *start;
        memcpy(start, marks->bytes + marks->size, sizeof *start);
        return PM_OK;
    }
    for (size_t back = USUAL_PIECE; back < until && hunt->hunting->expression->others < SIZE_MAX;
         back *= 2) {
        pm_status status = find_start_near(hunt, until - back, until, start);
        if (status != PM_DONE)
            return status;
    }
    *start = (struct pm_piece_mark){{0, 0}, 0};
    return PM_OK;
}

/* What is left of the later piece stays, as matches of this one may end after those. */
static pm_status hunt_earlier_piece(struct pm_backwards *backwards, struct pm_hunt *hunt)
{
    struct pm_buffer *kept = &backwards->kept;
    size_t until = backwards->piece.place.next, left = kept->size;
    size_t most = MOST_KEPT / pm_reading_step(hunt->reading) * sizeof(struct pm_entry);
    struct pm_piece_mark start;
    PM_TRY(find_start(backwards, hunt, &start));
    pm_hunt_go_to(hunt, start.place);
    if (until == hunt->length)
        PM_TRY(pm_hunt_take_rest(hunt));
    for (struct pm_piece_mark here = start;; here.place = hunt->place) {
        struct pm_span match;
        pm_status status = pm_hunt_next(hunt, until, &match);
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
    pm_hunt_drop_window(hunt);
    backwards->piece = start;
    return hunt->hunting->expression->wants_all ? pm_entries_sort(kept, &backwards->spare) : PM_OK;
}

pm_status pm_backwards_next(struct pm_backwards *backwards, struct pm_hunt *hunt, size_t limit,
                            struct pm_span *match)
{
    for (;;) {
        size_t count;
        const struct pm_entry *kept = pm_entries_of(&backwards->kept, &count);
        size_t end = count ? (size_t)kept[count - 1].key : 0;
        if (pm_max(end, backwards->piece.earlier_end) <= limit)
            return PM_DONE;
        if (end >= backwards->piece.earlier_end) {
            *match = (struct pm_span){kept[count - 1].value, .end = end};
            backwards->kept.size -= sizeof *kept;
            return PM_OK;
        }
        PM_TRY(hunt_earlier_piece(backwards, hunt));
    }
}
