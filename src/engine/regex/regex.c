/* The regex matcher. It runs a regex scan over each strand or frame of a text, and merges their
 * matches a batch at a time. internal.h describes the parts, from PCRE2 upwards. */
#include "engine/regex/regex.h"
#include "engine/regex/internal.h"
#include "pattern/batches.h"

enum { USUAL_BATCH = 1 << 15 };

struct regex {
    struct pm_matcher matcher;
    const pm_host *host;
    struct pm_expression expression;
    struct pm_reading readings[PM_MOST_READINGS];
    size_t reading_count;
    uint8_t fold[256], fold_complement[256];
};

/* Gives the matches of one reading in the order of the forward strand. */
struct reader {
    struct pm_regex_scan forwards;
    struct pm_backwards backwards; /* on the minus strand */
    struct pm_span early; /* on the plus strand: a match for a later batch, unless its end is 0 */
};

struct text_scan {
    const struct regex *regex;
    struct pm_regex_shared shared;
    struct pm_batches batches;
    struct reader readers[];
};

static void regex_rewind(const struct pm_matcher *matcher, void *state)
{
    struct text_scan *scan = state;
    scan->regex = (const struct regex *)matcher;
    pm_batches_rewind(&scan->batches, scan->regex->host);
    pm_fetcher_rewind(&scan->shared.fetcher, scan->regex->host);
}

static void free_buffers(struct text_scan *scan, void (*free)(struct pm_buffer *))
{
    free(&scan->batches.found.hits);
    free(&scan->shared.fetcher.fetched);
    for (size_t i = 0; i < scan->regex->reading_count; i++) {
        free(&scan->readers[i].forwards.buffer);
        free(&scan->readers[i].backwards.marks);
        free(&scan->readers[i].backwards.kept);
        free(&scan->readers[i].backwards.spare);
    }
}

static void regex_release(const struct pm_matcher *matcher, void *state, const pm_host *host)
{
    struct text_scan *scan = state;
    (void)matcher, (void)host;
    free_buffers(scan, pm_buffer_free_if_large);
    if (scan->shared.runner)
        pm_runner_shrink(scan->shared.runner);
}

static void regex_discard(const struct pm_matcher *matcher, void *state)
{
    struct text_scan *scan = state;
    (void)matcher;
    free_buffers(scan, pm_buffer_free);
    pm_runner_free(scan->shared.runner);
    pm_arena_free(&scan->shared.arena);
}

static pm_status begin_readers(struct text_scan *scan)
{
    const struct regex *regex = scan->regex;
    struct pm_regex_shared *shared = &scan->shared;
    shared->expression = &regex->expression;
    if (!shared->runner && !(shared->runner = pm_runner_new(&shared->fetcher.subject->meter)))
        return PM_NO_MEMORY;
    for (size_t i = 0; i < regex->reading_count; i++) {
        pm_regex_begin(&scan->readers[i].forwards, shared, &regex->readings[i]);
        pm_backwards_begin(&scan->readers[i].backwards, &scan->readers[i].forwards);
        scan->readers[i].early.end = 0;
    }
    return PM_OK;
}

/* The next match that starts before `border` on the forward strand, or PM_DONE. */
static pm_status next_match(struct reader *reader, size_t border, struct pm_span *match)
{
    if (reader->forwards.reading->is_minus)
        return pm_backwards_next(&reader->backwards, &reader->forwards, border, match);
    if (reader->early.end == 0)
        PM_TRY(pm_regex_next(&reader->forwards, border, &reader->early));
    if (reader->early.start >= border)
        return PM_DONE;
    *match = reader->early;
    reader->early.end = 0;
    return PM_OK;
}

static pm_status gather_matches(void *context)
{
    struct text_scan *scan = context;
    size_t size = scan->shared.fetcher.subject->size;
    if (scan->batches.from == 0)
        PM_TRY(begin_readers(scan));
    for (size_t i = 0; i < scan->regex->reading_count; i++) {
        const struct pm_reading *reading = &scan->regex->readings[i];
        size_t border = pm_reading_border(reading, size, scan->batches.until);
        struct pm_span match;
        pm_status status;
        while ((status = next_match(&scan->readers[i], border, &match)) == PM_OK) {
            struct pm_span place = pm_reading_place(reading, size, match.start, match.end);
            place.variant = pm_joint_variant(0, reading->is_minus);
            PM_TRY(pm_found_add_joint(&scan->batches.found, place));
        }
        if (status != PM_DONE)
            return status;
    }
    return PM_OK;
}

static pm_status regex_next(const struct pm_matcher *matcher, void *state,
                            struct pm_subject *subject, struct pm_span *hit)
{
    struct text_scan *scan = state;
    (void)matcher;
    scan->shared.fetcher.subject = subject;
    return pm_batches_next(&scan->batches, subject, USUAL_BATCH, gather_matches, scan, hit);
}

static pm_status regex_count(const struct pm_matcher *matcher, void *state,
                             struct pm_subject *subject, uint64_t *count)
{
    struct text_scan *scan = state;
    scan->shared.fetcher.subject = subject;
    PM_TRY(begin_readers(scan));
    for (size_t i = 0; i < ((const struct regex *)matcher)->reading_count; i++)
        PM_TRY(pm_regex_count(&scan->readers[i].forwards, count));
    return PM_OK;
}

/* ---- Circles. Positions count in a strand's own direction, from the origin. ---- */

/* Lists the start and the length of each match that begins in the second of three rounds, where a
 * look-behind sees across the origin too. */
static pm_status list_round(struct reader *reader, size_t circle)
{
    const struct pm_reading *reading = reader->forwards.reading;
    size_t step = pm_reading_step(reading);
    struct pm_span match;
    pm_status status = PM_DONE;
    pm_regex_go_to(&reader->forwards,
                   (struct pm_regex_place){pm_reading_length(reading, circle + step - 1), 0});
    while (circle >= step &&
           (status = pm_regex_next(&reader->forwards,
                                   pm_reading_length(reading, 2 * circle + step - 1), &match)) ==
               PM_OK)
        PM_TRY(pm_entries_add(&reader->backwards.kept,
                              (reading->skipped + step * match.start) % circle,
                              step * (match.end - match.start)));
    return status == PM_DONE ? PM_OK : status;
}

/* Drops a match that lies within one that has crossed the origin, on its strand and in its frame.
 */
static pm_status gather_circle(void *context)
{
    struct text_scan *scan = context;
    const struct regex *regex = scan->regex;
    size_t circle = scan->shared.fetcher.circle, step = pm_reading_step(regex->readings), count;
    size_t covered[2][3] = {{0}}; /* by strand and frame */
    PM_TRY(begin_readers(scan));
    for (size_t i = 0; i < regex->reading_count; i++) {
        PM_TRY(list_round(&scan->readers[i], circle));
        const struct pm_entry *matches = pm_entries_of(&scan->readers[i].backwards.kept, &count);
        size_t end =
            count ? pm_sub_sat((size_t)matches[count - 1].key + matches[count - 1].value, circle)
                  : 0;
        if (end > 0 && !regex->expression.wants_all)
            covered[regex->readings[i].is_minus][end % step] = end;
    }
    for (size_t i = 0; i < regex->reading_count; i++) {
        const struct pm_entry *matches = pm_entries_of(&scan->readers[i].backwards.kept, &count);
        bool is_minus = regex->readings[i].is_minus;
        for (const struct pm_entry *match = matches; count-- > 0; match++) {
            size_t end = (size_t)match->key + match->value;
            size_t start = is_minus ? (2 * circle - end) % circle : (size_t)match->key;
            struct pm_span place = {start, start + match->value, 0, pm_joint_variant(0, is_minus)};
            if (end > covered[is_minus][end % step])
                PM_TRY(pm_found_add_joint(&scan->batches.found, place));
        }
    }
    return PM_OK;
}

static pm_status circle_next(const struct pm_matcher *matcher, void *state,
                             struct pm_subject *subject, struct pm_span *hit)
{
    struct text_scan *scan = state;
    (void)matcher;
    scan->shared.fetcher.subject = subject;
    scan->shared.fetcher.circle = subject->size;
    return pm_batches_next(&scan->batches, subject, subject->size, gather_circle, scan, hit);
}

/* ---- Compiling ---- */

static void regex_explain(const struct pm_matcher *matcher, struct pm_line *line)
{
    const struct regex *regex = (const struct regex *)matcher;
    if (regex->readings[0].code)
        pm_line_add(line, "translation, then ");
    pm_prefilter_explain(&regex->expression.prefilter, line);
    pm_line_add(line, "PCRE2");
}

static void list_readings(struct regex *regex, const struct pm_options *options)
{
    struct pm_letters alphabet = pm_letters_for(options);
    pm_letters_fold(&alphabet, regex->fold);
    for (size_t byte = 0; byte < 256; byte++)
        regex->fold_complement[byte] = regex->fold[pm_complement((uint8_t)byte)];
    regex->reading_count = pm_readings_for(options, regex->readings);
    for (size_t i = 0; i < regex->reading_count && alphabet.molecule != PM_PLAIN_TEXT; i++) {
        struct pm_reading *reading = &regex->readings[i];
        reading->recoding =
            reading->is_minus && !reading->code ? regex->fold_complement : regex->fold;
    }
}

pm_status pm_regex_compile(struct pm_arena *arena, pm_bytes pattern,
                           const struct pm_options *options, pm_unit unit,
                           const struct pm_matcher **matcher, pm_error *error)
{
    static const struct pm_method method = {.rewind = regex_rewind,
                                            .next = regex_next,
                                            .count_whole = regex_count,
                                            .release = regex_release,
                                            .discard = regex_discard,
                                            .explain = regex_explain};
    static const struct pm_method on_circle = {.rewind = regex_rewind,
                                               .next = circle_next,
                                               .release = regex_release,
                                               .discard = regex_discard,
                                               .explain = regex_explain};
    struct regex *regex = PM_NEW(arena, struct regex, 1);
    if (!regex)
        return PM_NO_MEMORY;
    regex->host = arena->host;
    list_readings(regex, options);
    PM_TRY(pm_expression_compile(arena, pattern, options, unit, &regex->expression, error));
    const struct pm_prefilter *prefilter = &regex->expression.prefilter;
    regex->matcher = (struct pm_matcher){
        options->has[PM_OPTION_CIRCULAR] ? &on_circle : &method,
        sizeof(struct text_scan) + regex->reading_count * sizeof(struct reader), PM_WHOLE_TEXT,
        (double)regex->reading_count * (prefilter->probes ? prefilter->cost : 2)};
    *matcher = &regex->matcher;
    return PM_OK;
}
