/* Sunday's algorithm for any scan order (1990): positions are compared in the given order, and the
 * shift is the larger of Quick Search's and that of a good-suffix rule made for the order.
 *
 * An order that needs statistics is planned by each scan, from the first text that it meets. */
#include "engine/published/internal.h"
#include "engine/published/window.h"

enum { SAMPLE_SIZE = 1 << 16 };

/* What follows from the order. Both arrays are indexed by the number of positions that agreed. */
struct plan {
    const struct pm_letter_shifts *quick_search;
    uint32_t *order;
    uint32_t *shift;
};

struct sunday {
    struct pm_letter_shifts quick_search;
    const struct pm_approach *approach;
    struct plan plan; /* empty if each scan has its own */
};

struct sunday_scan {
    struct pm_window_state window;
    struct plan plan;
    uint32_t arrays[]; /* of a plan of its own */
};

static struct plan plan_in(const struct sunday *sunday, uint32_t *arrays, size_t length)
{
    return (struct plan){&sunday->quick_search, arrays, arrays + length};
}

/* A shift suits a mismatch if all that agreed before still does, and the position that failed gets
 * another letter or falls off the left end. */
static pm_status plan_shifts(const struct pm_published *published, const struct plan *plan,
                             struct pm_meter *meter)
{
    const uint8_t *pattern = published->pattern;
    memset(plan->shift, 0, (published->length + 1) * sizeof *plan->shift);
    for (uint32_t shift = 1; shift <= published->length; shift++) {
        size_t agreed = 0;
        for (; agreed < published->length; agreed++) {
            size_t position = plan->order[agreed];
            if (position >= shift && pattern[position - shift] != pattern[position])
                break;
            if (position < shift && !plan->shift[agreed])
                plan->shift[agreed] = shift;
        }
        if (!plan->shift[agreed])
            plan->shift[agreed] = shift;
        PM_TRY(pm_meter_spend(meter, agreed));
    }
    return PM_OK;
}

PM_ALWAYS_INLINE bool sunday_step(const void *tables, struct pm_window *window)
{
    const struct plan *plan = tables;
    size_t agreed = 0;
    while (agreed < window->length &&
           window->pattern[plan->order[agreed]] == pm_letter_under(window, plan->order[agreed]))
        agreed++;
    pm_count_loop(window, agreed + (agreed < window->length));
    window->start += pm_max(plan->shift[agreed], pm_quick_search_shift(plan->quick_search, window));
    return agreed == window->length;
}

static pm_status adopt_plan(const struct pm_published *published, struct sunday_scan *scan,
                            struct pm_subject *subject)
{
    const struct sunday *sunday = (const struct sunday *)published->tables;
    struct plan plan = sunday->plan;
    if (!plan.order) {
        plan = plan_in(sunday, scan->arrays, published->length);
        pm_bytes sample = {subject->bytes, pm_min(subject->size, SAMPLE_SIZE)};
        PM_TRY(pm_order_from_sample(subject->meter.host, sunday->approach,
                                    (pm_bytes){published->pattern, published->length}, sample,
                                    plan.order));
        PM_TRY(plan_shifts(published, &plan, &subject->meter));
    }
    scan->plan = plan;
    return PM_OK;
}

PM_ALWAYS_INLINE pm_status search(const struct pm_matcher *matcher, struct sunday_scan *scan,
                                  struct pm_subject *subject, struct pm_span *hit, bool counted)
{
    const struct pm_published *published = (const struct pm_published *)matcher;
    if (subject->size < published->length)
        return PM_DONE;
    if (!scan->plan.order)
        PM_TRY(adopt_plan(published, scan, subject));
    return pm_slide_to_hit(published, &scan->window, subject, hit, sunday_step, &scan->plan,
                           counted);
}

static pm_status sunday_next(const struct pm_matcher *matcher, void *state,
                             struct pm_subject *subject, struct pm_span *hit)
{
    return search(matcher, state, subject, hit, false);
}

static pm_status sunday_next_counted(const struct pm_matcher *matcher, void *state,
                                     struct pm_subject *subject, struct pm_span *hit)
{
    return search(matcher, state, subject, hit, true);
}

pm_status pm_compile_sunday(const struct pm_request *request, const struct pm_matcher **matcher)
{
    static const struct pm_method method = {.rewind = pm_published_rewind,
                                            .next = sunday_next,
                                            .next_counted = sunday_next_counted,
                                            .explain = pm_published_explain};
    struct pm_published *published = pm_published_new(request, &method, sizeof(struct sunday));
    if (!published)
        return PM_NO_MEMORY;
    *matcher = &published->matcher;
    published->matcher.state_size = sizeof(struct sunday_scan);
    struct sunday *sunday = (struct sunday *)published->tables;
    PM_TRY(pm_prepare_quick_search(request, &sunday->quick_search));

    size_t words = 2 * request->length + 1;
    sunday->approach = pm_approach_named(pm_string_bytes(request->algorithm->info.name));
    if (sunday->approach && sunday->approach->needs != PM_NEEDS_NOTHING) {
        published->matcher.state_size += words * sizeof(uint32_t);
        return PM_OK;
    }
    uint32_t *arrays = PM_NEW(request->arena, uint32_t, words);
    if (!arrays)
        return PM_NO_MEMORY;
    sunday->plan = plan_in(sunday, arrays, request->length);
    struct pm_meter meter = {.host = request->arena->host};
    pm_bytes pattern = {request->pattern, request->length};
    PM_TRY(sunday->approach
               ? pm_order_by(meter.host, sunday->approach, pattern, NULL, sunday->plan.order)
               : pm_order_parse(meter.host, request->order, pattern, sunday->plan.order,
                                request->error));
    return plan_shifts(published, &sunday->plan, &meter);
}
