/* See replay.h. */
#include "support/replay.h"

enum { MOST_STEPS = 2 * MOST_ITEMS };

/* One letter a step, as the pattern reads. Gives 0 for a CIGAR that is badly written. */
static size_t expand(pm_bytes cigar, bool is_reversed, char *steps)
{
    size_t count = 0, run = 0;
    for (const char *at = cigar.data, *end = at + cigar.size; at < end; at++) {
        if (*at >= '0' && *at <= '9') {
            run = 10 * run + (size_t)(*at - '0');
            continue;
        }
        if (run == 0 || count + run > MOST_STEPS || !strchr("=XIDS", *at) ||
            (count && steps[count - 1] == *at))
            return 0;
        for (; run > 0; run--)
            steps[count++] = *at;
    }
    for (size_t i = 0; is_reversed && i < count / 2; i++) {
        char first = steps[i];
        steps[i] = steps[count - 1 - i];
        steps[count - 1 - i] = first;
    }
    return run ? 0 : count;
}

static size_t count_of(const char *steps, size_t count, char step)
{
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += steps[i] == step;
    return found;
}

/* Clipped letters are one run, at an end of the text, and leave enough. */
static bool is_clipped_rightly(const struct search *search, struct text text, const pm_hit *hit,
                               const char *steps, size_t count)
{
    size_t clipped = count_of(steps, count, 'S');
    bool is_leading = steps[0] == 'S';
    size_t fewest = is_leading ? search->partial5 : search->partial3;
    return clipped == 0 ||
           (count_of(steps + (is_leading ? 0 : count - clipped), clipped, 'S') == clipped &&
            fewest > 0 && search->count - clipped >= fewest &&
            (is_leading == (hit->strand == '+') ? hit->start == 0 : hit->end == text.length));
}

static bool keeps_limits(const struct search *search, const pm_hit *hit, const char *steps,
                         size_t count)
{
    size_t whole = search->count, part = whole - count_of(steps, count, 'S');
    size_t mismatches = count_of(steps, count, 'X'),
           gaps = count_of(steps, count, 'I') + count_of(steps, count, 'D');
    bool is_within = search->edits ? mismatches + gaps <= search->edits * part / whole
                                   : mismatches <= search->mismatches * part / whole &&
                                         gaps <= search->gaps * part / whole;
    return is_within && mismatches + gaps == hit->distance &&
           count_of(steps, search->exact5, '=') == search->exact5 &&
           count_of(steps + count - search->exact3, search->exact3, '=') == search->exact3;
}

bool replay_cigar(const struct search *given, struct text text, const pm_hit *hit, pm_bytes cigar,
                  struct text *lines)
{
    static uint32_t matched[MOST_STEPS];
    static char steps[MOST_STEPS];
    const struct search *search = in_numbers(given);
    size_t length = letters_by_contract(search, text, hit, PM_MATCHED, matched);
    size_t count = expand(cigar, hit->strand == '-', steps), item = 0, letter = 0;
    uint32_t *top = lines->letters, *middle = top + count + 1, *bottom = middle + count + 1;
    top[count] = middle[count] = '\n';
    lines->length = 3 * count + 2;
    for (size_t i = 0; i < count; i++) {
        bool has_item = steps[i] != 'D', has_letter = steps[i] != 'I' && steps[i] != 'S';
        if ((has_item && item == search->count) || (has_letter && letter == length) ||
            (has_item && has_letter &&
             accepts(search, &search->items[item], matched[letter]) != (steps[i] == '=')))
            return false;
        top[i] = has_item ? search->items[item++].letters[0] : '-';
        middle[i] = steps[i] == '=' ? '|' : steps[i] == 'X' ? '.' : ' ';
        bottom[i] = has_letter ? matched[letter++] : '-';
    }
    return item > 0 && item == search->count && letter == length &&
           is_clipped_rightly(search, text, hit, steps, count) &&
           keeps_limits(search, hit, steps, count);
}
