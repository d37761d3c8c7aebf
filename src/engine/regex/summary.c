/* Summarises an expression bottom-up, by concatenation, alternation and repetition of its parts. */
#include "engine/regex/internal.h"

enum { ALL_LENGTHS = (2 << PM_REGEX_PREFIX) - 1, MANY = 1 << 20 };
_Static_assert(2 * PM_REGEX_PREFIX < 64, "a sum of two lengths has a bit in a word");

static const struct pm_regex_summary of_nothing = {.lengths = 1};

static void unite(struct pm_letter_set *set, const struct pm_letter_set *more)
{
    for (size_t i = 0; i < PM_COUNT_OF(set->words); i++)
        set->words[i] |= more->words[i];
}

static struct pm_regex_summary of_anything(void)
{
    struct pm_regex_summary summary;
    memset(&summary, 0xff, sizeof summary);
    summary.lengths = ALL_LENGTHS;
    summary.others = 0;
    return summary;
}

static void allow_too(struct pm_regex_summary *summary, const struct pm_regex_summary *other)
{
    summary->lengths |= other->lengths;
    for (size_t i = 0; i < PM_REGEX_PREFIX; i++)
        unite(&summary->at[i], &other->at[i]);
    unite(&summary->endless, &other->endless);
    summary->others = pm_max(summary->others, other->others);
}

static void append(struct pm_regex_summary *summary, const struct pm_regex_summary *next)
{
    uint64_t lengths = 0;
    for (uint64_t left = summary->lengths; left; left &= left - 1) {
        size_t before = pm_lowest_bit(left);
        lengths |= next->lengths << before;
        for (size_t i = before; i < PM_REGEX_PREFIX; i++)
            unite(&summary->at[i], &next->at[i - before]);
    }
    summary->lengths = (lengths & ALL_LENGTHS) | (uint64_t)(lengths > ALL_LENGTHS)
                                                     << PM_REGEX_PREFIX;
    unite(&summary->endless, &next->endless);
    summary->others = next->others + summary->others;
}

/* The summary of `once` under the item's quantifier. `letters` are all that `once` can match. */
static struct pm_regex_summary repeated(struct pm_regex_summary once,
                                        const struct pm_letter_set *letters,
                                        const struct pm_item *item)
{
    struct pm_regex_summary summary = of_nothing;
    for (size_t i = 0; i < pm_min(item->most, PM_REGEX_PREFIX); i++) {
        once.lengths |= i >= item->least;
        append(&summary, &once);
    }
    bool is_endless = item->most > MANY / pm_max(once.others, 1);
    summary.others = is_endless ? 0 : once.others * item->most;
    if (is_endless)
        unite(&summary.endless, letters);
    return summary;
}

struct group {
    enum pm_item_kind kind;
    bool is_positive;
    struct pm_regex_summary earlier, present; /* the finished alternatives, and the open one */
    struct pm_letter_set letters;
};

static void add_letter(struct group *group, const struct pm_item *item, bool is_utf8)
{
    struct pm_regex_summary once = {.lengths = 2, .at = {item->letters}, .others = 1};
    if (is_utf8 && item->letters.words[3]) { /* one to four bytes */
        once.lengths = 0x1e;
        once.others = 4;
        once.at[1] = once.at[2] = once.at[3] = item->letters;
    }
    once = repeated(once, &item->letters, item);
    append(&group->present, &once);
    unite(&group->letters, &item->letters);
}

static void add_anything(struct group *group)
{
    struct pm_regex_summary anything = of_anything();
    append(&group->present, &anything);
    group->letters = anything.endless;
}

static void close_group(struct group *group, struct group *outer, const struct pm_item *closing)
{
    allow_too(&group->present, &group->earlier);
    group->present.lengths |= group->kind == PM_ITEM_CONDITION;
    struct pm_regex_summary whole = repeated(group->present, &group->letters, closing);
    if (group->kind == PM_ITEM_LOOK_AHEAD || group->kind == PM_ITEM_LOOK_BEHIND)
        whole = (struct pm_regex_summary){
            .lengths = 1, .endless = whole.endless, .others = whole.others};
    append(&outer->present, &whole);
    unite(&outer->letters, &group->letters);
}

pm_status pm_regex_summarise(struct pm_arena *scratch, const struct pm_items *items, bool is_utf8,
                             struct pm_regex_summary *summary)
{
    enum { DEEPEST = 32 };
    struct group *first = pm_arena_reserve(scratch, DEEPEST, sizeof *first), *group = first;
    if (!first)
        return PM_NO_MEMORY;
    *summary = of_anything();
    if (items->of_kind[PM_ITEM_VERB] > 0)
        return PM_OK;
    *first = (struct group){PM_ITEM_GROUP, .present = of_nothing};
    for (const struct pm_item *item = items->at; item < items->at + items->count; item++) {
        if (item->kind <= PM_ITEM_ANY) {
            add_letter(group, item, is_utf8);
        } else if (item->kind <= PM_ITEM_CALL) {
            add_anything(group);
        } else if (item->kind == PM_ITEM_BAR) {
            allow_too(&group->earlier, &group->present);
            group->present = of_nothing;
        } else if (item->kind == PM_ITEM_CLOSING && group > first) {
            /* A positive look-ahead at the very end needs its letters just as a plain group
             * does. */
            if (group->is_positive && item->most == 1 && item + 1 == items->at + items->count)
                group->kind = PM_ITEM_GROUP;
            close_group(group, group - 1, item);
            group--;
        } else if (item->kind >= PM_ITEM_GROUP && item->kind <= PM_ITEM_LOOK_BEHIND &&
                   group + 1 < first + DEEPEST) {
            bool is_positive = item->kind == PM_ITEM_LOOK_AHEAD &&
                               ((const uint8_t *)items->pattern.data)[item->at + 2] == '=';
            *++group = (struct group){item->kind, is_positive, .present = of_nothing};
        } else if (item->kind != PM_ITEM_EMPTY && item->kind != PM_ITEM_RESET) {
            return PM_OK;
        }
    }
    allow_too(&first->present, &first->earlier);
    if (group == first)
        *summary = first->present;
    return PM_OK;
}
