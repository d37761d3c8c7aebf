/* The reading is copied into a window that stays in the cache. Where attempts may run into the
 * window's end, PCRE2 is told to watch for that, and one that does is made again in a longer
 * window.
 *
 * A call of PCRE2 cannot be interrupted, and its limit on steps holds for each start. So many
 * starts go into one call only with few steps each; where one needs more, it is closed in on.
 * If one step of the expression can sweep over many letters, a stepped program takes over then. */
#include "base/utf8.h"
#include "engine/regex/internal.h"
#include "simd/kernels.h"

enum {
    USUAL_WINDOW = 1 << 15,
    STEPS_OF_A_CALL = 1 << 24,
    FEW_STEPS = 1 << 12,
    MORE_STEPS = 32,        /* times as many */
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

/* PCRE2 must not see what is no character, so ASCII's substitute takes the place of each such
 * byte. */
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

/* The starts from which no attempt can come to the window's end lie below this; or it is 0. Even an
 * anchor looks no more than two letters ahead. */
static size_t find_safe_starts(const struct pm_hunt *hunt)
{
    const struct pm_expression *expression = hunt->hunting->expression;
    size_t at = hunt->window.size, least = pm_sub_sat(at, USUAL_WINDOW / 8);
    for (size_t others = 0; expression->others < USUAL_WINDOW && at > least; at--) {
        others += !pm_letter_set_has(&expression->endless, hunt->window.bytes[at - 1]);
        if (others > expression->others + 2)
            return hunt->window_from + at - 1;
    }
    return 0;
}

/* Puts so many letters from the hunt's place on into the window, with those that it looks back
 * on. */
PM_NOINLINE pm_status fill_window(struct pm_hunt *hunt, size_t ahead)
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
    size_t safe_until = until < hunt->length ? find_safe_starts(hunt) : until;
    hunt->ready_until = until == hunt->length ? until
                                              : pm_min(safe_until ? safe_until : SIZE_MAX,
                                                       window_end(hunt) - PM_OUTLINED);
    hunt->attempt.text = pm_buffer_contents(&hunt->window);
    hunt->attempt.is_cut = safe_until == 0;
    pm_prefilter_rewind(&hunt->prefilter);
    hunt->has_candidate = hunt->holds_rest = false;
    return PM_OK;
}

pm_status pm_hunt_take_rest(struct pm_hunt *hunt)
{
    const struct pm_expression *expression = hunt->hunting->expression;
    if (expression->others < SIZE_MAX || expression->may_sweep ||
        expression->prefilter.probes == 0 || hunt->reading->code ||
        hunt->hunting->supply.subject->store)
        return PM_OK;
    pm_status status = fill_window(hunt, SIZE_MAX);
    hunt->holds_rest = status == PM_OK;
    return status == PM_NO_MEMORY ? PM_OK : status;
}

void pm_hunt_drop_window(struct pm_hunt *hunt)
{
    hunt->ready_until = 0;
    if (hunt->window.capacity > 4 * USUAL_WINDOW)
        pm_buffer_free(&hunt->window);
}

/* Moves on to a start below `*until` that may match, and narrows that to it. False if there is
 * none. */
PM_ALWAYS_INLINE bool find_candidate(struct pm_hunt *hunt, size_t *until)
{
    size_t next = hunt->place.next - hunt->window_from, end = hunt->ready_until - hunt->window_from,
           found = next;
    hunt->seen.bytes = hunt->window.bytes;
    hunt->seen.size = hunt->window.size;
    pm_prefilter_skip(&hunt->prefilter, next);
    bool has_candidate = hunt->has_candidate;
    while (!has_candidate &&
           pm_prefilter_next(&hunt->hunting->expression->prefilter, &hunt->prefilter, hunt->scratch,
                             &hunt->seen, end, &found))
        has_candidate = found >= next;
    hunt->place.next = hunt->window_from + (has_candidate ? found : end);
    hunt->has_candidate = has_candidate && hunt->place.next >= *until;
    if (hunt->place.next >= *until)
        return false;
    *until = hunt->place.next + 1;
    return true;
}

/* ---- Attempts ---- */

static pm_status refuse_to_go_on(const struct pm_hunt *hunt, bool lacks_steps)
{
    pm_error *error = hunt->hunting->supply.subject->error;
    if (lacks_steps)
        return PM_REFUSE(error,
                         "the regular expression backtracks past the limit of %d steps at one "
                         "start; avoid repeats within repeats, as in (A+)+, or make them "
                         "possessive, as in A++",
                         MOST_STEPS);
    return PM_REFUSE(error,
                     "the regular expression needs more than the limit of %d MiB for backtracking; "
                     "bound its repeated groups, or make them possessive, as in (CAG)++",
                     PM_LARGEST_REGEX_STACK >> 20);
}

/* Tries starts from the hunt's place on, below `until`, up to the first that matches or needs more
 * text. Moves the place there, or past those that were tried, or not at all if they need more
 * steps. */
PM_ALWAYS_INLINE pm_status try_starts(struct pm_hunt *hunt, const struct pm_program *program,
                                      size_t until, size_t steps)
{
    const struct pm_expression *expression = hunt->hunting->expression;
    struct pm_subject *subject = hunt->hunting->supply.subject;
    struct pm_attempt *attempt = &hunt->attempt;
    size_t from = hunt->place.next - hunt->window_from, starts = pm_max(STEPS_OF_A_CALL / steps, 1);
    attempt->from = from;
    attempt->until = until - hunt->window_from;
    /* A round number, so that the next call can keep it. */
    if (program == expression->program && !expression->is_indivisible)
        attempt->until = pm_min(attempt->until, pm_round_up(from + 1, starts));
    attempt->steps = (uint32_t)steps;
    while (expression->is_utf8 && attempt->from < attempt->until &&
           pm_is_continuation(hunt->window.bytes[attempt->from]))
        attempt->from++;
    attempt->outcome = PM_NO_MATCH;
    if (attempt->from < attempt->until)
        PM_TRY(pm_runner_run(hunt->hunting->runner, program, attempt, subject->error));
    size_t reached = attempt->outcome == PM_NO_MATCH          ? attempt->until
                     : attempt->outcome <= PM_NEEDS_MORE_TEXT ? attempt->began
                                                              : from;
    hunt->place.next = hunt->window_from + reached;
    size_t matched = attempt->outcome == PM_MATCH ? attempt->end - reached : 0;
    return pm_meter_spend(&subject->meter, (uint64_t)steps / 16 * (reached + 1 - from) + matched);
}

/* A stepped program is slow, but can be interrupted, and counts the letters that it sweeps over. */
static pm_status choose_program(struct pm_hunting *hunting, const struct pm_program **program)
{
    const struct pm_expression *expression = hunting->expression;
    if (expression->may_sweep && !expression->is_indivisible && !hunting->arena.host) {
        pm_error unused;
        hunting->arena.host = hunting->supply.subject->meter.host;
        if (pm_program_compile(&hunting->arena, expression->source,
                               expression->flags | PM_PROGRAM_STEPPED, &hunting->stepped,
                               &unused) == PM_NO_MEMORY) {
            pm_arena_free(&hunting->arena);
            hunting->arena.host = NULL;
            return PM_NO_MEMORY;
        }
    }
    *program = hunting->stepped ? hunting->stepped : expression->program;
    return PM_OK;
}

/* As try_starts, but it raises the steps until they are enough. */
PM_NOINLINE pm_status try_harder(struct pm_hunt *hunt, size_t until, size_t steps)
{
    const struct pm_attempt *attempt = &hunt->attempt;
    const struct pm_program *program;
    PM_TRY(choose_program(hunt->hunting, &program));
    steps = hunt->hunting->stepped ? MOST_STEPS : steps;
    do {
        PM_TRY(try_starts(hunt, program, until, steps));
        if (attempt->outcome == PM_NEEDS_MORE_STACK ||
            (attempt->outcome == PM_NEEDS_MORE_STEPS && steps == MOST_STEPS))
            return refuse_to_go_on(hunt, attempt->outcome == PM_NEEDS_MORE_STEPS);
        if (attempt->outcome == PM_NEEDS_MORE_STEPS) {
            until = hunt->window_from + attempt->until;
            steps = pm_min(steps, MOST_STEPS / MORE_STEPS) * MORE_STEPS;
        }
    } while (attempt->outcome == PM_NEEDS_MORE_STEPS ||
             (attempt->outcome == PM_NO_MATCH && hunt->place.next < until));
    return PM_OK;
}

/* In a long window, an attempt that is likely to be long gets more steps from the start. */
PM_ALWAYS_INLINE pm_status try_some(struct pm_hunt *hunt, size_t until)
{
    size_t steps = pm_min((window_end(hunt) - hunt->place.next) / 16, MOST_STEPS);
    if (hunt->hunting->expression->is_indivisible)
        return try_harder(hunt, hunt->length, MOST_STEPS);
    if (steps > FEW_STEPS)
        return try_harder(hunt, until, steps);
    PM_TRY(try_starts(hunt, hunt->hunting->expression->program, until, FEW_STEPS));
    return hunt->attempt.outcome <= PM_NEEDS_MORE_TEXT
               ? PM_OK
               : try_harder(hunt, hunt->window_from + hunt->attempt.until,
                            (size_t)FEW_STEPS * MORE_STEPS);
}

/* A stray continuation byte belongs to the letter before it, so no row starts there. */
static bool starts_mid_letter(const struct pm_hunt *hunt, size_t start)
{
    const struct pm_subject *subject = hunt->hunting->supply.subject;
    return hunt->hunting->expression->is_utf8 && !subject->store && start > 0 &&
           pm_is_continuation(subject->bytes[start]);
}

/* Moves past a match, and tells whether it is a row. */
PM_ALWAYS_INLINE bool take_match(struct pm_hunt *hunt, struct pm_span match)
{
    bool wants_all = hunt->hunting->expression->wants_all,
         is_new = match.start >= hunt->place.next_start;
    hunt->place.next = wants_all ? hunt->place.next + 1 : match.end;
    hunt->place.next_start = pm_max(hunt->place.next_start, match.start + 1);
    if (hunt->window.size > 4 * USUAL_WINDOW && !wants_all && !hunt->holds_rest &&
        hunt->hunting->expression->look_behind < USUAL_WINDOW)
        hunt->ready_until = 0; /* it has grown for this match */
    return is_new && !starts_mid_letter(hunt, match.start);
}

/* Without `match` it goes on to the limit, and adds the rows to `count`. */
PM_ALWAYS_INLINE pm_status hunt_on(struct pm_hunt *hunt, size_t limit, struct pm_span *match,
                                   uint64_t *count)
{
    const struct pm_attempt *attempt = &hunt->attempt;
    bool has_prefilter = hunt->hunting->expression->prefilter.probes > 0;
    while (hunt->place.next < limit) {
        if (hunt->place.next >= hunt->ready_until)
            PM_TRY(fill_window(hunt, USUAL_WINDOW));
        size_t until = pm_min(limit, hunt->ready_until);
        if (has_prefilter && !find_candidate(hunt, &until))
            continue;
        PM_TRY(try_some(hunt, until));
        if (attempt->outcome == PM_NEEDS_MORE_TEXT)
            PM_TRY(
                fill_window(hunt, pm_max(USUAL_WINDOW, 2 * (window_end(hunt) - hunt->place.next))));
        if (attempt->outcome != PM_MATCH)
            continue;
        struct pm_span found = {hunt->window_from + attempt->start,
                                .end = hunt->window_from + attempt->end};
        if (!take_match(hunt, found))
            continue;
        if (match) {
            *match = found;
            return PM_OK;
        }
        ++*count;
    }
    return PM_DONE;
}

pm_status pm_hunt_next(struct pm_hunt *hunt, size_t limit, struct pm_span *match)
{
    struct pm_span found;
    PM_TRY(hunt_on(hunt, limit, &found, NULL));
    *match = found;
    return PM_OK;
}

pm_status pm_hunt_count(struct pm_hunt *hunt, uint64_t *count)
{
    PM_TRY(pm_hunt_take_rest(hunt));
    pm_status status = hunt_on(hunt, hunt->length, NULL, count);
    pm_hunt_drop_window(hunt);
    return status == PM_DONE ? PM_OK : status;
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
