/* The reading is copied into a window that stays in the cache. An attempt that runs into the
 * window's end is made again in a longer one.
 *
 * A call of PCRE2 cannot be interrupted, and its limit on steps holds for each start. So many
 * starts go into one call only with few steps each; where one needs more, it is closed in on. */
#include "regex/hunt.h"
#include "base/utf8.h"
#include "vector/kernels.h"

enum {
    USUAL_WINDOW = 1 << 15,
    STEPS_OF_A_CALL = 1 << 24,
    FEW_STEPS = 1 << 12,
    MOST_STEPS = 100000000, /* at one start */
};

void pm_hunt_begin(struct pm_hunt *hunt, struct pm_hunting *hunting,
                   const struct pm_reading *reading)
{
    hunt->hunting = hunting;
    hunt->reading = reading;
    hunt->length = pm_reading_length(reading, hunting->supply.subject->size);
    hunt->window.host = hunting->supply.subject->meter.host;
    pm_hunt_go_to(hunt, (struct pm_hunt_place){0, 0});
}

/* ---- The window ---- */

static size_t window_end(const struct pm_hunt *hunt)
{
    return hunt->window_from + hunt->window.size;
}

/* PCRE2 must not see what is no character, so ASCII's substitute takes the place of each such byte.
 */
static void mend_utf8(struct pm_buffer *window, bool is_cut)
{
    enum { SUBSTITUTE = 0x1a };
    if (window->host->kernels->is_ascii(window->bytes, window->size))
        return;
    for (size_t at = 0, width; at < window->size; at += pm_max(width, 1)) {
        width = window->bytes[at] < 0x80
                    ? 1
                    : pm_utf8_valid_width(window->bytes + at, window->size - at);
        if (width == 0 && is_cut && window->size - at < PM_LONGEST_CHARACTER)
            window->size = at;
        else if (width == 0)
            window->bytes[at] = SUBSTITUTE;
    }
}

/* Puts so many letters from the hunt's place on into the window, with those that it looks back on.
 */
static pm_status fill_window(struct pm_hunt *hunt, size_t ahead)
{
    const struct pm_expression *expression = hunt->hunting->expression;
    size_t next = hunt->place.next, behind = pm_min(expression->look_behind, next);
    ahead = expression->is_indivisible ? SIZE_MAX : pm_max(ahead, behind);
    size_t until = next + pm_min(ahead, hunt->length - next);
    hunt->window_from = next - behind;
    hunt->ready_until = 0;
    PM_TRY(pm_reading_copy(hunt->reading, &hunt->hunting->supply, hunt->window_from, until,
                           &hunt->window));
    if (expression->is_utf8)
        mend_utf8(&hunt->window, until < hunt->length);
    size_t probed = expression->prefilter.first + expression->prefilter.reach;
    hunt->ready_until = until < hunt->length ? window_end(hunt) - probed : until;
    pm_prefilter_rewind(&hunt->prefilter);
    hunt->has_candidate = false;
    return PM_OK;
}

/* Moves on to a start below `*until` that may match, and narrows that to it. False if there is
 * none. */
static bool find_candidate(struct pm_hunt *hunt, size_t *until)
{
    const struct pm_prefilter *prefilter = &hunt->hunting->expression->prefilter;
    struct pm_subject window = {hunt->window.bytes, .size = hunt->window.size};
    size_t next = hunt->place.next - hunt->window_from, end = hunt->ready_until - hunt->window_from,
           found = next;
    pm_prefilter_skip(&hunt->prefilter, next);
    while (!hunt->has_candidate &&
           pm_prefilter_next(prefilter, &hunt->prefilter, hunt->scratch, &window, end, &found))
        hunt->has_candidate = found >= next;
    hunt->place.next = hunt->window_from + (hunt->has_candidate ? found : end);
    if (hunt->place.next >= *until)
        return false;
    hunt->has_candidate = false;
    *until = hunt->place.next + 1;
    return true;
}

/* ---- Attempts ---- */

static pm_status refuse_to_go_on(const struct pm_hunt *hunt, bool lacks_steps)
{
    pm_error *error = hunt->hunting->supply.subject->error;
    return lacks_steps
               ? PM_REFUSE(error,
                           "the regular expression backtracks past the limit of %d steps at one "
                           "start; avoid repeats within repeats, as in (A+)+, or make them "
                           "possessive, as in A++",
                           MOST_STEPS)
               : PM_REFUSE(
                     error,
                     "the regular expression needs more than the limit of %d MiB for backtracking; "
                     "bound its repeated groups, or make them possessive, as in (CAG)++",
                     PM_LARGEST_REGEX_STACK >> 20);
}

/* Tries starts from the hunt's place on, below `until`, up to the first that matches or needs more
 * text. Running along a repeat takes no steps, so a long window counts as many. */
static pm_status try_starts(struct pm_hunt *hunt, size_t until, struct pm_attempt *attempt)
{
    const struct pm_expression *expression = hunt->hunting->expression;
    struct pm_subject *subject = hunt->hunting->supply.subject;
    size_t from = hunt->place.next - hunt->window_from, end = until - hunt->window_from;
    size_t steps = expression->is_indivisible ? MOST_STEPS
                                              : pm_max(FEW_STEPS, (hunt->window.size - from) / 16);
    attempt->text = pm_buffer_contents(&hunt->window);
    attempt->is_cut = window_end(hunt) < hunt->length;
    attempt->outcome = PM_NO_MATCH;
    while (from < end && attempt->outcome == PM_NO_MATCH) {
        if (expression->is_utf8 && pm_is_continuation(hunt->window.bytes[from])) {
            from++;
            continue;
        }
        size_t starts = end - from > 1 && !expression->is_indivisible
                            ? pm_max(STEPS_OF_A_CALL / steps, 1)
                            : SIZE_MAX;
        attempt->from = from;
        attempt->until = from + pm_min(starts, end - from);
        attempt->steps = (uint32_t)pm_min(steps, MOST_STEPS);
        PM_TRY(pm_runner_run(hunt->hunting->runner, expression->program, attempt, subject->error));
        size_t passed = attempt->outcome == PM_MATCH ? attempt->began + 1 : attempt->until;
        PM_TRY(pm_meter_spend(&subject->meter, attempt->steps / 16 * (passed - from)));
        if (attempt->outcome == PM_NEEDS_MORE_STACK ||
            (attempt->outcome == PM_NEEDS_MORE_STEPS && steps >= MOST_STEPS))
            return refuse_to_go_on(hunt, attempt->outcome == PM_NEEDS_MORE_STEPS);
        if (attempt->outcome == PM_NEEDS_MORE_STEPS) {
            attempt->outcome = PM_NO_MATCH;
            end = attempt->until;
            steps = pm_min(32 * pm_min(steps, MOST_STEPS), MOST_STEPS);
        } else {
            from = attempt->until;
        }
    }
    hunt->place.next = hunt->window_from + (attempt->outcome == PM_NO_MATCH ? end : attempt->began);
    return PM_OK;
}

/* A stray continuation byte belongs to the letter before it, so no row starts there. */
static bool starts_mid_letter(const struct pm_hunt *hunt, size_t start)
{
    const struct pm_subject *subject = hunt->hunting->supply.subject;
    return hunt->hunting->expression->is_utf8 && !subject->store && start > 0 &&
           pm_is_continuation(subject->bytes[start]);
}

/* Moves past a match, and tells whether it is a row. */
static bool take_match(struct pm_hunt *hunt, struct pm_span match)
{
    bool wants_all = hunt->hunting->expression->wants_all,
         is_new = match.start >= hunt->place.next_start;
    hunt->place.next = wants_all ? hunt->place.next + 1 : match.end;
    hunt->place.next_start = pm_max(hunt->place.next_start, match.start + 1);
    if (!wants_all && hunt->window.size > 4 * USUAL_WINDOW &&
        hunt->hunting->expression->look_behind < USUAL_WINDOW)
        hunt->ready_until = 0; /* it has grown for this match */
    return is_new && !starts_mid_letter(hunt, match.start);
}

pm_status pm_hunt_next(struct pm_hunt *hunt, size_t limit, struct pm_span *match)
{
    const struct pm_expression *expression = hunt->hunting->expression;
    while (hunt->place.next < limit) {
        if (hunt->place.next >= hunt->ready_until)
            PM_TRY(fill_window(hunt, USUAL_WINDOW));
        size_t until = expression->is_indivisible ? hunt->length : pm_min(limit, hunt->ready_until);
        if (expression->prefilter.probes > 0 && !find_candidate(hunt, &until))
            continue;
        struct pm_attempt attempt;
        PM_TRY(try_starts(hunt, until, &attempt));
        if (attempt.outcome == PM_NEEDS_MORE_TEXT)
            PM_TRY(
                fill_window(hunt, pm_max(USUAL_WINDOW, 2 * (window_end(hunt) - hunt->place.next))));
        if (attempt.outcome != PM_MATCH)
            continue;
        struct pm_span found = {hunt->window_from + attempt.start,
                                .end = hunt->window_from + attempt.end};
        if (take_match(hunt, found)) {
            *match = found;
            return PM_OK;
        }
    }
    return PM_DONE;
}

pm_status pm_hunt_reach(struct pm_hunt *hunt, size_t *position)
{
    const struct pm_expression *expression = hunt->hunting->expression;
    PM_TRY(fill_window(hunt, USUAL_WINDOW));
    size_t others = 0;
    for (*position = hunt->place.next; *position < window_end(hunt); ++*position) {
        others += !pm_letter_set_has(&expression->endless,
                                     hunt->window.bytes[*position - hunt->window_from]);
        if (others > expression->others)
            return PM_OK;
    }
    return PM_DONE;
}
