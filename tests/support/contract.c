/* See contract.h. */
#include "support/contract.h"

#include <ctype.h>
#include <stdlib.h>

enum { NO_MATCH = 1 << 20 };

static uint32_t upper(uint32_t letter)
{
    return letter < 128 ? (uint32_t)toupper((int)letter) : letter;
}

/* A bit for each base or residue that the letter may be. */
static uint32_t meaning(const struct search *search, uint32_t letter)
{
    static const char *const bases[] = {"AA",   "CC",   "GG",   "TT",   "UT",  "RAG",
                                        "YCT",  "SCG",  "WAT",  "KGT",  "MAC", "BCGT",
                                        "DAGT", "HACT", "VACG", "NACGT"};
    static const char *const residues[] = {"BDN", "ZEQ", "JIL", "XACDEFGHIKLMNOPQRSTUVWY"};
    letter = upper(letter);
    if (letter < 'A' || letter > 'Z')
        return 0;
    char itself[2] = {(char)letter};
    const char *members = search->dna ? "" : itself;
    for (size_t i = 0; i < (search->dna ? PM_COUNT_OF(bases) : PM_COUNT_OF(residues)); i++) {
        const char *code = search->dna ? bases[i] : residues[i];
        members = code[0] == itself[0] ? code + 1 : members;
    }
    uint32_t bits = 0;
    for (; *members; members++)
        bits |= 1U << (*members - 'A') | (search->il && strchr("IL", *members) ? 0x900 : 0);
    return bits;
}

static uint32_t complement(uint32_t letter)
{
    static const char from[] = "ACGTURYKMBDHVacgturykmbdhv", to[] = "TGCAAYRMKVHDBtgcaayrmkvhdb";
    const char *found = letter && letter < 128 ? strchr(from, (int)letter) : NULL;
    return found ? (uint32_t)to[found - from] : letter;
}

static uint32_t meaning_of_item(const struct search *search, const struct item *item)
{
    uint32_t bits = 0;
    for (const uint32_t *letter = item->letters; *letter; letter++)
        bits |= meaning(search, *letter);
    return bits;
}

static bool accepts(const struct search *search, const struct item *item, uint32_t letter)
{
    if (!search->dna && !search->protein)
        return search->nocase ? upper(letter) == upper(item->letters[0])
                              : letter == item->letters[0];
    uint32_t theirs = meaning(search, letter), ours = meaning_of_item(search, item);
    bool within = (theirs & ~ours) == 0;
    return theirs && (item->excluded ? !within : search->wild ? (theirs & ours) != 0 : within);
}

/* ---- Without edits: every way of giving each item its letters, the greedy ones first ---- */

struct attempt {
    const struct search *search;
    struct text text;
    size_t start, end_limit, text_end;
    size_t *least;     /* mismatches, by length of the hit */
    size_t greedy_end; /* of the first way that works */
};

static bool is_protected(const struct search *search, size_t index)
{
    return index < search->exact5 || index + search->exact3 >= search->count;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void try_items(struct attempt *attempt, size_t index, size_t at, size_t cost)
{
    const struct search *search = attempt->search;
    if (cost > search->mismatches)
        return;
    if (index == search->count) {
        if (at == attempt->start || (search->at_end && at != attempt->text_end))
            return;
        attempt->greedy_end = attempt->greedy_end ? attempt->greedy_end : at;
        attempt->least[at - attempt->start] = pm_min(attempt->least[at - attempt->start], cost);
        return;
    }
    const struct item *item = &search->items[index];
    for (size_t taken = pm_min(item->most, attempt->end_limit - at) + 1; taken-- > item->least;) {
        size_t added = 0;
        for (size_t i = at; i < at + taken; i++)
            if (!accepts(search, item, attempt->text.letters[i % attempt->text.length]))
                added += is_protected(search, index) ? NO_MATCH : 1;
        try_items(attempt, index + 1, at + taken, cost + added);
    }
    if ((item->or_start && at == 0) || (item->or_end && at == attempt->text_end))
        try_items(attempt, index + 1, at, cost);
}

static void find_aligned(const struct search *search, struct text text, struct hits *hits)
{
    size_t span = 0, kept_end = 0;
    for (size_t i = 0; i < search->count; i++)
        span += search->items[i].most;
    size_t *least = malloc((span + 1) * sizeof *least);
    require(least != NULL, "memory");
    for (size_t start = 0; start < (search->at_start ? pm_min(text.length, 1) : text.length);
         start++) {
        for (size_t length = 0; length <= span; length++)
            least[length] = NO_MATCH;
        struct attempt attempt = {search,
                                  text,
                                  start,
                                  text.length + (search->circular ? start : 0),
                                  text.length - (text.letters[text.length - 1] == '*'),
                                  least,
                                  0};
        try_items(&attempt, 0, start, 0);
        if (search->all || search->mismatches) {
            for (size_t length = 1; length <= span; length++)
                if (least[length] != NO_MATCH)
                    add_hit(hits, (pm_hit){start, start + length, .distance = least[length]});
        } else if (attempt.greedy_end > kept_end && !(search->nooverlap && start < kept_end)) {
            add_hit(hits, (pm_hit){.start = start, .end = kept_end = attempt.greedy_end});
        }
    }
    free(least);
}

/* ---- With edits: the whole table ---- */

/* The last row of the table of the pattern against `length` letters from `origin`. Backwards, both
 * are reversed and the substring must reach the origin. */
static size_t *last_row(const struct search *search, struct text text, size_t origin, size_t length,
                        bool backwards)
{
    size_t *row = malloc((length + 1) * sizeof *row);
    require(row != NULL, "memory");
    for (size_t j = 0; j <= length; j++)
        row[j] = backwards ? j : 0;
    for (size_t i = 1; i <= search->count; i++) {
        const struct item *item = &search->items[backwards ? search->count - i : i - 1];
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t paired =
                diagonal + !accepts(search, item, text.letters[backwards ? origin - j : j - 1]);
            diagonal = row[j];
            row[j] = pm_min(paired, pm_min(row[j], row[j - 1]) + 1);
        }
    }
    return row;
}

static size_t start_of_edited(const struct search *search, struct text text, size_t end,
                              size_t distance)
{
    size_t longest = pm_min(end, search->count + distance), length = 0;
    size_t *by_length = last_row(search, text, end, longest, true);
    for (size_t away = 0; length == 0; away++) {
        size_t shorter = search->count - away, longer = search->count + away;
        length = longer <= longest && by_length[longer] == distance     ? longer
                 : shorter <= longest && by_length[shorter] == distance ? shorter
                                                                        : 0;
    }
    free(by_length);
    return end - length;
}

static void find_edited(const struct search *search, struct text text, struct hits *hits)
{
    size_t *d = last_row(search, text, 0, text.length, false);
    for (size_t end = 1; end <= text.length; end++) {
        if (d[end] > search->edits || (d[end] && end < text.length && d[end + 1] <= d[end]))
            continue;
        size_t first = end;
        while (first > 1 && d[end] && d[first - 1] == d[end])
            first--;
        if (d[end] == 0 || first == 1 || d[first - 1] > d[end])
            add_hit(hits,
                    (pm_hit){start_of_edited(search, text, end, d[end]), end, .distance = d[end]});
    }
    free(d);
}

/* ---- Strands ---- */

static void mirror(const struct search *plus, struct search *minus)
{
    *minus = *plus;
    minus->at_start = plus->at_end;
    minus->at_end = plus->at_start;
    minus->exact5 = plus->exact3;
    minus->exact3 = plus->exact5;
    for (size_t i = 0; i < plus->count; i++) {
        const struct item *original = &plus->items[plus->count - 1 - i];
        struct item *item = &minus->items[i];
        *item = *original;
        item->or_start = original->or_end;
        item->or_end = original->or_start;
        for (uint32_t *letter = item->letters; *letter; letter++)
            *letter = complement(*letter);
    }
}

/* What an item accepts, and whether it may be an end of the text. */
static uint64_t signature(const struct search *search, const struct item *item)
{
    uint64_t bits = (uint64_t)item->or_start << 32 | (uint64_t)item->or_end << 33;
    for (uint32_t letter = 'A'; letter <= 'Z'; letter++)
        bits |= (uint64_t)accepts(search, item, letter) << (letter - 'A');
    return bits;
}

/* Takes the run of equal items from `*index` as one. */
static uint64_t take_run(const struct search *search, size_t *index)
{
    uint64_t first = 0, least = 0, most = 0;
    for (; *index < search->count; ++*index) {
        const struct item *item = &search->items[*index];
        if (most && item->most && signature(search, item) != first)
            break;
        first = item->most ? signature(search, item) : first;
        least += item->least;
        most += item->most;
    }
    return first | least << 34 | most << 48;
}

static bool is_same_search(const struct search *a, const struct search *b)
{
    bool same = a->at_start == b->at_start && a->at_end == b->at_end;
    for (size_t i = 0; i < a->count && a->mismatches; i++)
        same &= is_protected(a, i) == is_protected(b, i);
    for (size_t i = 0, j = 0; same && (i < a->count || j < b->count);)
        same = take_run(a, &i) == take_run(b, &j);
    return same;
}

static int compare_hits(const void *left, const void *right)
{
    const pm_hit *a = left, *b = right;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    return a->end != b->end ? (a->end < b->end ? -1 : 1) : a->strand - b->strand;
}

static void sort_hits(struct hits *hits)
{
    if (hits->count)
        qsort(hits->at, hits->count, sizeof *hits->at, compare_hits);
}

static void add_strand(const struct search *search, struct text text, char strand, struct hits *all)
{
    struct hits hits = {0};
    (search->edits ? find_edited : find_aligned)(search, text, &hits);
    sort_hits(&hits);
    for (size_t i = 0, kept_end = 0; i < hits.count; i++) {
        if (search->nooverlap && hits.at[i].start < kept_end)
            continue;
        kept_end = hits.at[i].end;
        hits.at[i].strand = strand;
        add_hit(all, hits.at[i]);
    }
    free_hits(&hits);
}

struct hits hits_by_contract(const struct search *search, struct text text)
{
    static struct search minus;
    struct hits hits = {0};
    if (search->strand != '-')
        add_strand(search, text, '+', &hits);
    if (search->dna && search->strand != '+') {
        mirror(search, &minus);
        if (search->strand == '-' || !is_same_search(search, &minus))
            add_strand(&minus, text, '-', &hits);
    }
    sort_hits(&hits);
    return hits;
}

size_t letters_by_contract(const struct search *search, struct text text, const pm_hit *hit,
                           pm_part part, uint32_t *out)
{
    bool minus = hit->strand == '-', is_left = (part == PM_UPSTREAM) != minus;
    size_t length = hit->end - hit->start, from = text.length + hit->start;
    if (part != PM_MATCHED) {
        size_t room = search->circular ? text.length - length
                      : is_left        ? hit->start
                                       : text.length - hit->end;
        length = pm_min(search->flank, room);
        from = is_left ? from - length : text.length + hit->end;
    }
    bool has_u = false, has_t = false;
    for (size_t i = 0; i < length; i++) {
        out[i] = text.letters[(from + (minus ? length - 1 - i : i)) % text.length];
        has_u |= upper(out[i]) == 'U';
        has_t |= upper(out[i]) == 'T';
    }
    for (size_t i = 0; i < length && minus; i++)
        out[i] = upper(out[i]) == 'A' && has_u && !has_t ? out[i] + 'U' - 'A' : complement(out[i]);
    return length;
}
