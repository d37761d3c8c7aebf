/* Six-frame search. Hits are wanted in the order of the forward strand, but a minus frame reads the
 * other way. So the text is taken in batches, and each frame's part of a batch is translated and
 * searched as a text of its own, with a margin on both sides.
 *
 * Most hits depend only on that margin. But under `nooverlap` a hit depends on earlier hits, and
 * with gaps on where its local minimum of the distance begins. In a repeat such a chain can reach
 * far back, so the search then starts before a break in every member's chain. */
#include "engine/frames/frames.h"
#include "pattern/batches.h"
#include "pattern/reading.h"

enum { USUAL_BATCH = 3 << 14, SPANS_IN_BATCH = 100 }; /* bases */

static const double translating_cost = 0.5; /* nanoseconds for a codon */

struct six_frames {
    struct pm_matcher matcher;
    const pm_host *host;
    struct pm_peptide_search search;
    struct pm_reading frames[PM_MOST_READINGS];
    size_t frame_count;
    bool drops_overlaps;
};

struct frames_scan {
    const struct six_frames *six;
    struct pm_batches batches;
    struct pm_fetcher fetcher;
    struct pm_buffer residues;
    pm_scan *peptide_scan;
    size_t lead_in; /* the most residues that a frame has needed before the present batch */

    uint64_t rounds;      /* stretches tested so far by back_out_of_chains */
    uint64_t *chained_in; /* by member: the last round up to which its chain was unbroken */
};

struct pm_options pm_peptide_options(const struct pm_options *options)
{
    struct pm_options inner = *options;
    inner.has[PM_OPTION_TRANSLATE] = inner.has[PM_OPTION_CODE] = inner.has[PM_OPTION_STRAND] =
        false;
    return inner;
}

pm_status pm_check_peptide(pm_bytes pattern, const struct pm_options *options, pm_error *error)
{
    if (options->has[PM_OPTION_PROSITE] && pattern.size > 0 &&
        (memchr(pattern.data, '<', pattern.size) || memchr(pattern.data, '>', pattern.size)))
        return PM_FAIL(error, "'translate' does not combine with '<' or '>', since a frame does "
                              "not show where a protein ends; leave one out");
    return PM_OK;
}

static void frames_rewind(const struct pm_matcher *matcher, void *state)
{
    struct frames_scan *scan = state;
    scan->six = (const struct six_frames *)matcher;
    scan->residues.host = scan->six->host;
    scan->lead_in = 0;
    pm_batches_rewind(&scan->batches, scan->six->host);
    pm_fetcher_rewind(&scan->fetcher, scan->six->host);
}

static void frames_release(const struct pm_matcher *matcher, void *state, const pm_host *host)
{
    struct frames_scan *scan = state;
    (void)matcher, (void)host;
    pm_buffer_free_if_large(&scan->batches.found.hits);
    pm_buffer_free_if_large(&scan->fetcher.fetched);
    pm_buffer_free_if_large(&scan->residues);
}

static void frames_discard(const struct pm_matcher *matcher, void *state)
{
    const struct six_frames *six = (const struct six_frames *)matcher;
    struct frames_scan *scan = state;
    pm_scan_free(scan->peptide_scan);
    pm_free(six->host, scan->chained_in);
    pm_buffer_free(&scan->batches.found.hits);
    pm_buffer_free(&scan->fetcher.fetched);
    pm_buffer_free(&scan->residues);
}

static pm_status start_search(struct frames_scan *scan, const struct pm_reading *frame, size_t from,
                              size_t until)
{
    const struct pm_peptide_search *search = &scan->six->search;
    if (!scan->peptide_scan)
        PM_TRY(search->new_scan(search->compiled, &scan->peptide_scan));
    until = pm_min(until, pm_reading_length(frame, scan->fetcher.subject->size));
    PM_TRY(pm_reading_copy(frame, &scan->fetcher, from, until, &scan->residues));
    pm_scan_start(scan->peptide_scan, pm_buffer_contents(&scan->residues));
    return PM_OK;
}

static pm_status next_peptide(struct frames_scan *scan, pm_hit *hit, size_t *member)
{
    struct pm_subject *subject = scan->fetcher.subject;
    PM_TRY(pm_meter_spend(&subject->meter, 32));
    pm_status status = pm_scan_next(scan->peptide_scan, hit);
    *member = scan->peptide_scan->member;
    if (status == PM_INVALID || status == PM_TOO_BIG)
        *subject->error = *pm_scan_error(scan->peptide_scan);
    return status;
}

/* Moves `*from` back, in growing steps, until every member's chain has broken in some stretch after
 * it. Under `nooverlap` any hit continues a chain; otherwise only an inexact hit at the stretch's
 * end does, since its local minimum may extend beyond the stretch. */
static pm_status back_out_of_chains(struct frames_scan *scan, const struct pm_reading *frame,
                                    size_t *from)
{
    enum { SLOWNESS = 64 }; /* of the steps' growth */
    const struct six_frames *six = scan->six;
    const struct pm_context *context = &six->search.context;
    size_t width = context->chains_ahead ? 4 * context->span : pm_sub_sat(2 * context->span, 1);
    size_t first = *from;
    if (!scan->chained_in)
        scan->chained_in = pm_allocate(six->host, six->search.members, sizeof *scan->chained_in);
    if (!scan->chained_in)
        return PM_NO_MEMORY;
    for (uint64_t first_round = scan->rounds + 1; *from > 0;
         *from = pm_sub_sat(*from, width + (first - *from) / SLOWNESS + 1)) {
        uint64_t round = ++scan->rounds;
        bool has_chain = false;
        pm_status status;
        pm_hit hit;
        size_t member;
        PM_TRY(start_search(scan, frame, *from, *from + width));
        while ((status = next_peptide(scan, &hit, &member)) == PM_OK)
            if ((six->drops_overlaps || (hit.end == scan->residues.size && hit.distance > 0)) &&
                (round == first_round || scan->chained_in[member] == round - 1)) {
                scan->chained_in[member] = round;
                has_chain = true;
            }
        if (status != PM_DONE || !has_chain)
            return status == PM_DONE ? PM_OK : status;
    }
    return PM_OK;
}

static pm_status gather_frame(struct frames_scan *scan, const struct pm_reading *frame)
{
    struct pm_batches *batches = &scan->batches;
    size_t size = scan->fetcher.subject->size, margin = scan->six->search.context.reach;
    size_t first = pm_reading_border(frame, size, frame->is_minus ? batches->until : batches->from),
           end = pm_reading_border(frame, size, frame->is_minus ? batches->from : batches->until);
    if (first == end)
        return PM_OK;
    bool chains_back = scan->six->search.context.chains_back;
    size_t from = pm_sub_sat(first, chains_back ? 2 * margin : margin);
    if (chains_back && from > 0)
        PM_TRY(back_out_of_chains(scan, frame, &from));
    scan->lead_in = pm_max(scan->lead_in, first - from);
    PM_TRY(start_search(scan, frame, from, end + margin));

    pm_status status;
    pm_hit hit;
    size_t member;
    while ((status = next_peptide(scan, &hit, &member)) == PM_OK) {
        struct pm_span place = pm_reading_place(frame, size, from + hit.start, from + hit.end);
        place.distance = hit.distance;
        place.variant = pm_joint_variant(member, frame->is_minus);
        if (place.start >= batches->from && place.start < batches->until)
            PM_TRY(pm_found_add_joint(&batches->found, place));
        /* Do not shrink a batch so far that most of its time goes on the lead-in. */
        if (pm_batch_is_crowded(batches) && end - first > 4 * pm_max(scan->lead_in, margin))
            return PM_DONE;
    }
    return status == PM_DONE ? PM_OK : status;
}

static pm_status gather_frames(void *context)
{
    struct frames_scan *scan = context;
    scan->lead_in = 0;
    for (size_t i = 0; i < scan->six->frame_count; i++)
        PM_TRY(gather_frame(scan, &scan->six->frames[i]));
    return PM_OK;
}

static pm_status frames_next(const struct pm_matcher *matcher, void *state,
                             struct pm_subject *subject, struct pm_span *hit)
{
    const struct six_frames *six = (const struct six_frames *)matcher;
    struct frames_scan *scan = state;
    scan->fetcher.subject = subject;
    size_t least = 3 * scan->lead_in,
           usual = pm_max(USUAL_BATCH, SPANS_IN_BATCH * six->search.context.span);
    scan->batches.size = pm_max(scan->batches.size, least);
    return pm_batches_next(&scan->batches, subject, pm_max(usual, least), gather_frames, scan, hit);
}

static void frames_explain(const struct pm_matcher *matcher, struct pm_line *line)
{
    const struct pm_matcher *inner = ((const struct six_frames *)matcher)->search.explained;
    pm_line_add(line, "translation, then ");
    inner->method->explain(inner, line);
}

pm_status pm_six_frames_compile(struct pm_arena *arena, const struct pm_options *options,
                                struct pm_peptide_search search, const struct pm_matcher **matcher)
{
    static const struct pm_method method = {.rewind = frames_rewind,
                                            .next = frames_next,
                                            .release = frames_release,
                                            .discard = frames_discard,
                                            .explain = frames_explain};
    struct six_frames *six = PM_NEW(arena, struct six_frames, 1);
    if (!six)
        return PM_NO_MEMORY;
    *six = (struct six_frames){.matcher = {&method, sizeof(struct frames_scan), PM_WHOLE_TEXT, 0},
                               .host = arena->host,
                               .search = search,
                               .drops_overlaps = options->has[PM_OPTION_NOOVERLAP]};
    six->frame_count = pm_readings_for(options, six->frames);
    six->matcher.cost = (double)six->frame_count / 3 * (translating_cost + search.cost);
    *matcher = &six->matcher;
    return PM_OK;
}
