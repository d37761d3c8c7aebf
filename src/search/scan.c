/* Runs a pattern's matcher over a text and turns what it finds into hits.
 *
 * The text is searched a slice at a time, and between slices the host may interrupt. */
#include "base/utf8.h"
#include "search/pattern.h"
#include "vector/kernels.h"

struct pm_scan {
    const pm_pattern *pattern;
    struct pm_subject subject;
    bool counts_in_bulk; /* the matcher can count, and none of its hits is dropped */
    size_t kept_end;     /* of the last hit, for nooverlap */
    struct {
        size_t offset, letter;
    } ruler; /* a known position, from which the next hit's is counted */
    pm_memo own_memo;
    pm_error error;
    uint64_t state[]; /* the matcher's */
};

pm_status pm_scan_new(const pm_pattern *pattern, pm_scan **scan)
{
    const pm_host *host = pattern->arena.host;
    pm_scan *made = pm_allocate(host, sizeof *made + pattern->matcher->state_size, 1);
    *scan = made;
    if (!made)
        return PM_NO_MEMORY;
    made->pattern = pattern;
    made->counts_in_bulk = pattern->matcher->method->count && !pattern->starts_mid_letter &&
                           !pattern->options.has[PM_OPTION_NOOVERLAP];
    made->subject =
        (struct pm_subject){.pace = {.host = host}, .error = &made->error, .memo = &made->own_memo};
    pm_scan_start(made, (pm_bytes){NULL, 0});
    return PM_OK;
}

void pm_scan_stop(pm_scan *scan)
{
    const struct pm_matcher *matcher = scan->pattern->matcher;
    if (matcher->method->release)
        matcher->method->release(matcher, scan->state, scan->subject.pace.host);
}

void pm_scan_free(pm_scan *scan)
{
    if (!scan)
        return;
    pm_scan_stop(scan);
    pm_memo_clear(&scan->own_memo);
    pm_free(scan->subject.pace.host, scan);
}

void pm_memo_clear(pm_memo *memo)
{
    if (memo->contents)
        memo->free(memo->contents);
    *memo = (pm_memo){0};
}

void pm_scan_share(pm_scan *scan, pm_memo *memo)
{
    scan->subject.memo = memo;
}

const pm_error *pm_scan_error(const pm_scan *scan)
{
    return &scan->error;
}

static void set_subject(pm_scan *scan, pm_bytes text)
{
    scan->subject.bytes = text.data;
    scan->subject.size = text.size;
    scan->subject.horizon = pm_min(text.size, scan->pattern->matcher->slice);
}

void pm_scan_start(pm_scan *scan, pm_bytes text)
{
    const struct pm_matcher *matcher = scan->pattern->matcher;
    set_subject(scan, text);
    scan->kept_end = 0;
    scan->ruler.offset = scan->ruler.letter = 0;
    matcher->method->rewind(matcher, scan->state);
}

void pm_scan_move(pm_scan *scan, const void *copy)
{
    scan->subject.bytes = copy;
}

/* Opens the next slice, or gives PM_DONE at the end of the text. */
static pm_status advance_horizon(pm_scan *scan)
{
    struct pm_subject *subject = &scan->subject;
    if (subject->horizon == subject->size)
        return PM_DONE;
    subject->horizon += pm_min(subject->size - subject->horizon, scan->pattern->matcher->slice);
    return pm_pace_spend(&subject->pace, PM_WORK_PER_SLICE);
}

static bool keep_span(pm_scan *scan, const struct pm_span *span)
{
    const pm_pattern *pattern = scan->pattern;
    if (pattern->options.has[PM_OPTION_NOOVERLAP] && span->start < scan->kept_end)
        return false;
    if (pattern->starts_mid_letter && span->start > 0)
        return false;
    scan->kept_end = span->end;
    return true;
}

static pm_status next_span(pm_scan *scan, pm_next_span *next, struct pm_span *span)
{
    const struct pm_matcher *matcher = scan->pattern->matcher;
    for (;;) {
        pm_status status = next(matcher, scan->state, &scan->subject, span);
        if (status == PM_DONE)
            PM_TRY(advance_horizon(scan));
        else if (status != PM_OK || keep_span(scan, span))
            return status;
    }
}

/* Hits come in order, so the letters before each are counted only once. */
static size_t letter_at(pm_scan *scan, size_t offset)
{
    if (scan->pattern->unit == PM_BYTES)
        return offset;
    scan->ruler.letter +=
        pm_utf8_length(scan->subject.pace.host, scan->subject.bytes + scan->ruler.offset,
                       offset - scan->ruler.offset);
    scan->ruler.offset = offset;
    return scan->ruler.letter;
}

pm_status pm_scan_next(pm_scan *scan, pm_hit *hit)
{
    struct pm_span span;
    PM_TRY(next_span(scan, scan->pattern->matcher->method->next, &span));
    size_t start = letter_at(scan, span.start);
    *hit = (pm_hit){.start = start,
                    .end = start + (span.end - span.start) - scan->pattern->continuations,
                    .offset = span.start,
                    .distance = span.distance,
                    .strand = '+'};
    return PM_OK;
}

PM_OUT_OF_LINE pm_status count_one_by_one(pm_scan *scan, pm_next_span *next, pm_bytes text,
                                          uint64_t *count)
{
    pm_status status;
    struct pm_span span;
    pm_scan_start(scan, text);
    for (*count = 0; (status = next_span(scan, next, &span)) == PM_OK;)
        ++*count;
    pm_scan_stop(scan);
    return status == PM_DONE ? PM_OK : status;
}

PM_OUT_OF_LINE pm_status count_later_slices(pm_scan *scan, uint64_t *count)
{
    const struct pm_matcher *matcher = scan->pattern->matcher;
    for (size_t from; (from = scan->subject.horizon) < scan->subject.size;) {
        PM_TRY(advance_horizon(scan));
        *count += matcher->method->count(matcher, scan->state, &scan->subject, from);
    }
    return PM_OK;
}

pm_status pm_scan_count(pm_scan *scan, pm_bytes text, uint64_t *count)
{
    const struct pm_matcher *matcher = scan->pattern->matcher;
    if (!scan->counts_in_bulk)
        return count_one_by_one(scan, matcher->method->next, text, count);
    set_subject(scan, text);
    *count = matcher->method->count(matcher, scan->state, &scan->subject, 0);
    return scan->subject.horizon == scan->subject.size ? PM_OK : count_later_slices(scan, count);
}

pm_status pm_scan_profile(pm_scan *scan, pm_bytes text, pm_counts *counts)
{
    pm_next_span *next = scan->pattern->matcher->method->next_counted;
    if (!next)
        return PM_FAIL(&scan->error, "only published algorithms are counted; give a name from "
                                     "pm_algorithms, such as 'ssabs', or an 'order='");
    scan->subject.counts = (pm_counts){0};
    PM_TRY(count_one_by_one(scan, next, text, &scan->subject.counts.matches));
    *counts = scan->subject.counts;
    return PM_OK;
}

pm_status pm_scan_letters(pm_scan *scan, const pm_hit *hit, pm_part part, pm_bytes *letters)
{
    const struct pm_options *options = &scan->pattern->options;
    if (part != PM_MATCHED && !options->has[PM_OPTION_FLANK])
        return PM_DONE;
    const uint8_t *text = scan->subject.bytes;
    size_t size = scan->subject.size, flank = options->value[PM_OPTION_FLANK];
    bool utf8 = scan->pattern->unit == PM_UTF8;

    size_t from = hit->offset, until = hit->offset;
    if (part == PM_UPSTREAM) {
        from = utf8 ? pm_utf8_backward(text, until, flank) : pm_less(until, flank);
    } else {
        until = utf8 ? pm_utf8_forward(text, size, from, hit->end - hit->start) : hit->end;
        if (part == PM_DOWNSTREAM) {
            from = until;
            until = utf8 ? pm_utf8_forward(text, size, from, flank) : pm_min(from + flank, size);
        }
    }
    *letters = (pm_bytes){text + from, until - from};
    return PM_OK;
}
