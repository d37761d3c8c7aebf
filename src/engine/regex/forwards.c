/* Runs PCRE2 forwards over one reading, through a buffer that stays in the cache. Where attempts
 * may reach the buffer's end, partial matching is on, and a partial match is tried again in a
 * longer buffer.
 *
 * A call of PCRE2 cannot be interrupted, and its step limit holds for each start. So a call gets
 * many starts with few steps each; when they need more, later calls get more steps and fewer
 * starts. If one step can pass many letters, a program with callouts takes over instead. */
#include "base/utf8.h"
#include "engine/regex/internal.h"
#include "simd/kernels.h"

enum {
    USUAL_BUFFER = 1 << 15,
    STEPS_OF_A_CALL = 1 << 24,
    FEW_STEPS = 1 << 12,
    MORE_STEPS = 32,        /* the factor by which the limit grows */
    MOST_STEPS = 100000000, /* at one start */
};

void pm_regex_begin(struct pm_regex_scan *scan, struct pm_regex_shared *shared,
                    const struct pm_reading *reading)
{
    scan->shared = shared;
    scan->reading = reading;
    scan->length = pm_reading_length(reading, pm_fetched_size(&shared->fetcher));
    scan->buffer.host = shared->fetcher.subject->meter.host;
    pm_regex_go_to(scan, (struct pm_regex_place){0, 0});
}

/* ---- The buffer ---- */

static size_t buffer_end(const struct pm_regex_scan *scan)
{
    return scan->buffer_from + scan->buffer.size;
}

/* Replaces invalid bytes with ASCII's SUB, as PCRE2 needs valid UTF-8. Drops a cut last letter. */
static void mend_utf8(struct pm_buffer *buffer, bool is_cut)
{
    enum { SUBSTITUTE = 0x1a };
    if (buffer->host->kernels->is_ascii(buffer->bytes, buffer->size))
        return;
    for (size_t at = 0, width; at < buffer->size; at += pm_max(width, 1)) {
        width = buffer->bytes[at] < 0x80
                    ? 1
                    : pm_utf8_valid_width(buffer->bytes + at, buffer->size - at);
        if (width == 0 && is_cut && buffer->size - at < PM_LONGEST_CHARACTER)
            buffer->size = at;
        else if (width == 0)
            buffer->bytes[at] = SUBSTITUTE;
    }
}

/* No attempt from a start below the result can reach the buffer's end; 0 if none is known. The 2
 * allows for anchors, which look up to two letters ahead. */
static size_t find_safe_starts(const struct pm_regex_scan *scan)
{
    const struct pm_expression *expression = scan->shared->expression;
    size_t at = scan->buffer.size, least = pm_sub_sat(at, USUAL_BUFFER / 8);
    for (size_t others = 0; expression->others < USUAL_BUFFER && at > least; at--) {
        others += !pm_letter_set_has(&expression->endless, scan->buffer.bytes[at - 1]);
        if (others > expression->others + 2)
            return scan->buffer_from + at - 1;
    }
    return 0;
}

/* Fills the buffer with `ahead` letters from the scan's place on, and with the look-behind. */
PM_NOINLINE pm_status fill_buffer(struct pm_regex_scan *scan, size_t ahead)
{
    const struct pm_expression *expression = scan->shared->expression;
    size_t next = scan->place.next, behind = pm_min(expression->look_behind, next);
    ahead = expression->needs_one_call ? SIZE_MAX : pm_max(ahead, behind);
    size_t until = next + pm_min(ahead, scan->length - next);
    scan->buffer_from = next - behind;
    scan->ready_until = 0;
    PM_TRY(pm_reading_copy(scan->reading, &scan->shared->fetcher, scan->buffer_from, until,
                           &scan->buffer));
    if (expression->is_utf8)
        mend_utf8(&scan->buffer, until < scan->length);
    size_t safe_until = until < scan->length ? find_safe_starts(scan) : until;
    scan->ready_until = until == scan->length ? until
                                              : pm_min(safe_until ? safe_until : SIZE_MAX,
                                                       buffer_end(scan) - PM_REGEX_PREFIX);
    scan->attempt.text = pm_buffer_contents(&scan->buffer);
    scan->attempt.is_cut = safe_until == 0;
    pm_prefilter_rewind(&scan->prefilter);
    scan->has_candidate = scan->holds_rest = false;
    return PM_OK;
}

pm_status pm_regex_load_rest(struct pm_regex_scan *scan)
{
    const struct pm_expression *expression = scan->shared->expression;
    if (expression->others < SIZE_MAX || expression->may_sweep ||
        expression->prefilter.probes == 0 || scan->reading->code ||
        scan->shared->fetcher.subject->store)
        return PM_OK;
    pm_status status = fill_buffer(scan, SIZE_MAX);
    scan->holds_rest = status == PM_OK;
    return status == PM_NO_MEMORY ? PM_OK : status;
}

void pm_regex_drop_buffer(struct pm_regex_scan *scan)
{
    scan->ready_until = 0;
    if (scan->buffer.capacity > 4 * USUAL_BUFFER)
        pm_buffer_free(&scan->buffer);
}

/* Moves to the next candidate below `*until`, and sets `*until` just past it. False if none. */
PM_ALWAYS_INLINE bool find_candidate(struct pm_regex_scan *scan, size_t *until)
{
    size_t next = scan->place.next - scan->buffer_from, end = scan->ready_until - scan->buffer_from,
           found = next;
    scan->seen.bytes = scan->buffer.bytes;
    scan->seen.size = scan->buffer.size;
    pm_prefilter_skip(&scan->prefilter, next);
    bool has_candidate = scan->has_candidate;
    while (!has_candidate &&
           pm_prefilter_next(&scan->shared->expression->prefilter, &scan->prefilter, scan->scratch,
                             &scan->seen, end, &found))
        has_candidate = found >= next;
    scan->place.next = scan->buffer_from + (has_candidate ? found : end);
    scan->has_candidate = has_candidate && scan->place.next >= *until;
    if (scan->place.next >= *until)
        return false;
    *until = scan->place.next + 1;
    return true;
}

/* ---- Attempts ---- */

static pm_status refuse_to_go_on(const struct pm_regex_scan *scan, bool lacks_steps)
{
    pm_error *error = scan->shared->fetcher.subject->error;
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

/* Tries starts from the scan's place on, below `until`, up to the first that matches or needs more
 * text. The place moves to that start, or past all that were tried. It stays if a limit was hit. */
PM_ALWAYS_INLINE pm_status try_starts(struct pm_regex_scan *scan, const struct pm_program *program,
                                      size_t until, size_t steps)
{
    const struct pm_expression *expression = scan->shared->expression;
    struct pm_subject *subject = scan->shared->fetcher.subject;
    struct pm_attempt *attempt = &scan->attempt;
    size_t from = scan->place.next - scan->buffer_from, starts = pm_max(STEPS_OF_A_CALL / steps, 1);
    attempt->from = from;
    attempt->until = until - scan->buffer_from;
    /* Rounded, so that the next call need not set PCRE2's offset limit again. */
    if (program == expression->program && !expression->needs_one_call)
        attempt->until = pm_min(attempt->until, pm_round_up(from + 1, starts));
    attempt->steps = (uint32_t)steps;
    while (expression->is_utf8 && attempt->from < attempt->until &&
           pm_is_continuation(scan->buffer.bytes[attempt->from]))
        attempt->from++;
    attempt->outcome = PM_NO_MATCH;
    if (attempt->from < attempt->until)
        PM_TRY(pm_runner_run(scan->shared->runner, program, attempt, subject->error));
    size_t reached = attempt->outcome == PM_NO_MATCH          ? attempt->until
                     : attempt->outcome <= PM_NEEDS_MORE_TEXT ? attempt->began
                                                              : from;
    scan->place.next = scan->buffer_from + reached;
    size_t matched = attempt->outcome == PM_MATCH ? attempt->end - reached : 0;
    return pm_meter_spend(&subject->meter, (uint64_t)steps / 16 * (reached + 1 - from) + matched);
}

/* A program with callouts is slow, but can be interrupted, and counts the letters that it
 * passes. */
static pm_status choose_program(struct pm_regex_shared *shared, const struct pm_program **program)
{
    const struct pm_expression *expression = shared->expression;
    if (expression->may_sweep && !expression->needs_one_call && !shared->arena.host) {
        pm_error unused;
        shared->arena.host = shared->fetcher.subject->meter.host;
        if (pm_program_compile(&shared->arena, expression->pattern,
                               expression->flags | PM_PROGRAM_CALLOUTS, &shared->with_callouts,
                               &unused) == PM_NO_MEMORY) {
            pm_arena_free(&shared->arena);
            shared->arena.host = NULL;
            return PM_NO_MEMORY;
        }
    }
    *program = shared->with_callouts ? shared->with_callouts : expression->program;
    return PM_OK;
}

/* As try_starts, but it raises the steps until they are enough. */
PM_NOINLINE pm_status try_harder(struct pm_regex_scan *scan, size_t until, size_t steps)
{
    const struct pm_attempt *attempt = &scan->attempt;
    const struct pm_program *program;
    PM_TRY(choose_program(scan->shared, &program));
    steps = scan->shared->with_callouts ? MOST_STEPS : steps;
    do {
        PM_TRY(try_starts(scan, program, until, steps));
        if (attempt->outcome == PM_NEEDS_MORE_STACK ||
            (attempt->outcome == PM_NEEDS_MORE_STEPS && steps == MOST_STEPS))
            return refuse_to_go_on(scan, attempt->outcome == PM_NEEDS_MORE_STEPS);
        if (attempt->outcome == PM_NEEDS_MORE_STEPS) {
            until = scan->buffer_from + attempt->until;
            steps = pm_min(steps, MOST_STEPS / MORE_STEPS) * MORE_STEPS;
        }
    } while (attempt->outcome == PM_NEEDS_MORE_STEPS ||
             (attempt->outcome == PM_NO_MATCH && scan->place.next < until));
    return PM_OK;
}

/* A long buffer suggests a long attempt, which then gets more steps from the outset. */
PM_ALWAYS_INLINE pm_status try_some(struct pm_regex_scan *scan, size_t until)
{
    size_t steps = pm_min((buffer_end(scan) - scan->place.next) / 16, MOST_STEPS);
    if (scan->shared->expression->needs_one_call)
        return try_harder(scan, scan->length, MOST_STEPS);
    if (steps > FEW_STEPS)
        return try_harder(scan, until, steps);
    PM_TRY(try_starts(scan, scan->shared->expression->program, until, FEW_STEPS));
    return scan->attempt.outcome <= PM_NEEDS_MORE_TEXT
               ? PM_OK
               : try_harder(scan, scan->buffer_from + scan->attempt.until,
                            (size_t)FEW_STEPS * MORE_STEPS);
}

/* A match that goes more than once round a circle is tried again, with only one round to see. */
PM_NOINLINE pm_status keep_to_one_round(struct pm_regex_scan *scan)
{
    struct pm_attempt *attempt = &scan->attempt;
    size_t end = attempt->began + scan->shared->fetcher.circle / pm_reading_step(scan->reading);
    if (attempt->end <= end)
        return PM_OK;
    attempt->text.size = end;
    attempt->is_cut = false;
    scan->ready_until = 0;
    return try_harder(scan, scan->place.next + 1, MOST_STEPS);
}

/* A stray continuation byte belongs to the letter before it, so no row starts there. */
static bool starts_mid_letter(const struct pm_regex_scan *scan, size_t start)
{
    const struct pm_subject *subject = scan->shared->fetcher.subject;
    return scan->shared->expression->is_utf8 && !subject->store && start % subject->size > 0 &&
           pm_is_continuation(subject->bytes[start % subject->size]);
}

/* Moves past a match, and tells whether it is a row. */
PM_ALWAYS_INLINE bool take_match(struct pm_regex_scan *scan, struct pm_span match)
{
    bool wants_all = scan->shared->expression->wants_all,
         is_new = match.start >= scan->place.next_start;
    scan->place.next = wants_all ? scan->place.next + 1 : match.end;
    scan->place.next_start = pm_max(scan->place.next_start, match.start + 1);
    if (scan->buffer.size > 4 * USUAL_BUFFER && !wants_all && !scan->holds_rest &&
        scan->shared->expression->look_behind < USUAL_BUFFER)
        scan->ready_until = 0; /* it has grown for this match */
    return is_new && !starts_mid_letter(scan, match.start);
}

/* Gives the next row in `match`. If `match` is NULL, counts the rows up to `limit` instead. */
PM_ALWAYS_INLINE pm_status scan_on(struct pm_regex_scan *scan, size_t limit, struct pm_span *match,
                                   uint64_t *count)
{
    const struct pm_attempt *attempt = &scan->attempt;
    bool has_prefilter = scan->shared->expression->prefilter.probes > 0;
    while (scan->place.next < limit) {
        if (scan->place.next >= scan->ready_until)
            PM_TRY(fill_buffer(scan, USUAL_BUFFER));
        size_t until = pm_min(limit, scan->ready_until);
        if (has_prefilter && !find_candidate(scan, &until))
            continue;
        PM_TRY(try_some(scan, until));
        if (attempt->outcome == PM_NEEDS_MORE_TEXT)
            PM_TRY(
                fill_buffer(scan, pm_max(USUAL_BUFFER, 2 * (buffer_end(scan) - scan->place.next))));
        if (attempt->outcome == PM_MATCH && scan->shared->fetcher.circle)
            PM_TRY(keep_to_one_round(scan));
        if (attempt->outcome != PM_MATCH)
            continue;
        struct pm_span found = {scan->buffer_from + attempt->start,
                                .end = scan->buffer_from + attempt->end};
        if (!take_match(scan, found))
            continue;
        if (match) {
            *match = found;
            return PM_OK;
        }
        ++*count;
    }
    return PM_DONE;
}

pm_status pm_regex_next(struct pm_regex_scan *scan, size_t limit, struct pm_span *match)
{
    struct pm_span found;
    PM_TRY(scan_on(scan, limit, &found, NULL));
    *match = found;
    return PM_OK;
}

pm_status pm_regex_count(struct pm_regex_scan *scan, uint64_t *count)
{
    PM_TRY(pm_regex_load_rest(scan));
    pm_status status = scan_on(scan, scan->length, NULL, count);
    pm_regex_drop_buffer(scan);
    return status == PM_DONE ? PM_OK : status;
}

pm_status pm_regex_reach(struct pm_regex_scan *scan, size_t *position)
{
    const struct pm_expression *expression = scan->shared->expression;
    PM_TRY(fill_buffer(scan, USUAL_BUFFER));
    size_t others = 0;
    for (*position = scan->place.next; *position < buffer_end(scan); ++*position) {
        others += !pm_letter_set_has(&expression->endless,
                                     scan->buffer.bytes[*position - scan->buffer_from]);
        if (others > expression->others)
            return PM_OK;
    }
    return PM_DONE;
}
