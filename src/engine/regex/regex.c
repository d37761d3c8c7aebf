/* Hunts an expression in each strand or frame of a text, and merges the matches a batch at a time.
 *
 *   library.c      PCRE2, which parses the expression and runs it
 *   items.c        its parts, from which codes.c makes classes of the letters
 *   outline.c      how its matches start, and how far they reach
 *   expression.c   those steps in turn
 *   hunt.c         its matches in one reading; backwards.c gives them last first */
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

struct feed {
    struct pm_hunt hunt;
    struct pm_backwards backwards; /* on the minus strand */
    struct pm_span early; /* on the other: a match that starts in a later batch, or nothing */
};

struct regex_scan {
    const struct regex *regex;
    struct pm_hunting hunting;
    struct pm_batches batches;
    struct feed feeds[];
};

static void regex_rewind(const struct pm_matcher *matcher, void *state)
{
    struct regex_scan *scan = state;
    scan->regex = (const struct regex *)matcher;
    pm_batches_rewind(&scan->batches, scan->regex->host);
    pm_supply_rewind(&scan->hunting.supply, scan->regex->host);
}

static void free_buffers(struct regex_scan *scan, void (*free)(struct pm_buffer *))
{
    free(&scan->batches.found.hits);
    free(&scan->hunting.supply.fetched);
    for (struct feed *feed = scan->feeds; feed < scan->feeds + scan->regex->reading_count; feed++) {
        free(&feed->hunt.window);
        free(&feed->backwards.marks);
        free(&feed->backwards.kept);
        free(&feed->backwards.spare);
    }
}

static void regex_release(const struct pm_matcher *matcher, void *state, const pm_host *host)
{
    struct regex_scan *scan = state;
    (void)matcher, (void)host;
    free_buffers(scan, pm_buffer_free_if_large);
    if (scan->hunting.runner)
        pm_runner_shrink(scan->hunting.runner);
}

static void regex_discard(const struct pm_matcher *matcher, void *state)
{
    struct regex_scan *scan = state;
    (void)matcher;
    free_buffers(scan, pm_buffer_free);
    pm_runner_free(scan->hunting.runner);
    pm_arena_free(&scan->hunting.arena);
}

static pm_status begin_feeds(struct regex_scan *scan)
{
    const struct regex *regex = scan->regex;
    struct pm_hunting *hunting = &scan->hunting;
    hunting->expression = &regex->expression;
    if (!hunting->runner && !(hunting->runner = pm_runner_new(&hunting->supply.subject->meter)))
        return PM_NO_MEMORY;
    for (size_t i = 0; i < regex->reading_count; i++) {
        pm_hunt_begin(&scan->feeds[i].hunt, hunting, &regex->readings[i]);
        pm_backwards_begin(&scan->feeds[i].backwards, &scan->feeds[i].hunt);
        scan->feeds[i].early.end = 0;
    }
    return PM_OK;
}

/* The next match that lies on this side of the border, as the forward strand goes. */
static pm_status next_match(struct feed *feed, size_t border, struct pm_span *match)
{
    if (feed->hunt.reading->is_minus)
        return pm_backwards_next(&feed->backwards, &feed->hunt, border, match);
    if (feed->early.end == 0)
        PM_TRY(pm_hunt_next(&feed->hunt, border, &feed->early));
    if (feed->early.start >= border)
        return PM_DONE;
    *match = feed->early;
    feed->early.end = 0;
    return PM_OK;
}

static pm_status gather_matches(void *context)
{
    struct regex_scan *scan = context;
    size_t size = scan->hunting.supply.subject->size;
    if (scan->batches.from == 0)
        PM_TRY(begin_feeds(scan));
    for (struct feed *feed = scan->feeds; feed < scan->feeds + scan->regex->reading_count; feed++) {
        const struct pm_reading *reading = feed->hunt.reading;
        size_t border = pm_reading_border(reading, size, scan->batches.until);
        struct pm_span match;
        pm_status status;
        while ((status = next_match(feed, border, &match)) == PM_OK) {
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
    struct regex_scan *scan = state;
    (void)matcher;
    scan->hunting.supply.subject = subject;
    return pm_batches_next(&scan->batches, subject, USUAL_BATCH, gather_matches, scan, hit);
}

static pm_status regex_count(const struct pm_matcher *matcher, void *state,
                             struct pm_subject *subject, uint64_t *count)
{
    struct regex_scan *scan = state;
    scan->hunting.supply.subject = subject;
    PM_TRY(begin_feeds(scan));
    for (size_t i = 0; i < ((const struct regex *)matcher)->reading_count; i++)
        PM_TRY(pm_hunt_count(&scan->feeds[i].hunt, count));
    return PM_OK;
}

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
    struct regex *regex = PM_NEW(arena, struct regex, 1);
    if (!regex)
        return PM_NO_MEMORY;
    regex->host = arena->host;
    list_readings(regex, options);
    PM_TRY(pm_expression_compile(arena, pattern, options, unit, &regex->expression, error));
    const struct pm_prefilter *prefilter = &regex->expression.prefilter;
    regex->matcher = (struct pm_matcher){
        &method, sizeof(struct regex_scan) + regex->reading_count * sizeof(struct feed),
        PM_WHOLE_TEXT, (double)regex->reading_count * (prefilter->probes ? prefilter->cost : 2)};
    *matcher = &regex->matcher;
    return PM_OK;
}
