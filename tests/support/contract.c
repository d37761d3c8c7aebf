/* See contract.h. */
#include "support/contract_tables.h"

#include <ctype.h>
#include <stdlib.h>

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

void reverse_complement(struct text text)
{
    for (size_t i = 0; i < (text.length + 1) / 2; i++) {
        uint32_t first = text.letters[i];
        text.letters[i] = complement(text.letters[text.length - 1 - i]);
        text.letters[text.length - 1 - i] = complement(first);
    }
}

static uint32_t meaning_of_item(const struct search *search, const struct item *item)
{
    uint32_t bits = 0;
    for (const uint32_t *letter = item->letters; *letter; letter++)
        bits |= meaning(search, search->dna && upper(*letter) == 'I' ? 'N' : *letter);
    return bits;
}

bool accepts(const struct search *search, const struct item *item, uint32_t letter)
{
    if (!search->dna && !search->protein)
        return search->nocase ? upper(letter) == upper(item->letters[0])
                              : letter == item->letters[0];
    uint32_t theirs = meaning(search, letter), ours = meaning_of_item(search, item);
    bool within = (theirs & ~ours) == 0;
    return theirs && (item->excluded ? !within : search->wild ? (theirs & ours) != 0 : within);
}

/* ---- Without tables: every way of giving each item its letters, the greedy ones first ---- */

struct attempt {
    const struct search *search;
    struct text text;
    size_t start, end_limit, text_end;
    size_t *least;     /* mismatches, by length of the hit */
    size_t greedy_end; /* of the first way that works */
};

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
        } else if (attempt.greedy_end > (search->nooverlap ? start : kept_end)) {
            add_hit(hits, (pm_hit){.start = start, .end = kept_end = attempt.greedy_end});
        }
    }
    free(least);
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

/* Whether the exact ends leave a letter free, or a place for a gap that a best hit may use. */
static bool may_have_errors(const struct search *search)
{
    bool has_gaps = search->edits || search->gaps, may = false;
    for (size_t i = 0; i <= search->count; i++)
        may |= (i < search->count && !is_protected(search, i)) ||
               (has_gaps && i >= search->exact5 && i + search->exact3 <= search->count &&
                (search->anchors || (i > 0 && i < search->count)));
    return may && (has_gaps || search->mismatches);
}

static bool is_same_search(const struct search *a, const struct search *b)
{
    bool same = a->at_start == b->at_start && a->at_end == b->at_end &&
                (a->anchors == ANYWHERE || a->anchors == AT_BOTH) &&
                (a->exact5 == a->exact3 || !may_have_errors(a)) &&
                pm_min(a->partial5 - 1, a->count - 1) == pm_min(a->partial3 - 1, a->count - 1);
    for (size_t i = 0, j = 0; same && (i < a->count || j < b->count);)
        same = take_run(a, &i) == take_run(b, &j);
    return same;
}

static void find_in_reverse_complement(const struct search *search, struct text text,
                                       struct hits *hits)
{
    struct text other = {malloc((text.length + 1) * sizeof *other.letters), text.length};
    require(other.letters != NULL, "memory");
    memcpy(other.letters, text.letters, text.length * sizeof *other.letters);
    reverse_complement(other);
    find_by_tables(search, other, hits);
    for (size_t i = 0; i < hits->count; i++)
        hits->at[i] = (pm_hit){text.length - hits->at[i].end, text.length - hits->at[i].start,
                               .distance = hits->at[i].distance};
    free(other.letters);
}

static void add_strand(const struct search *search, const struct search *mirrored, struct text text,
                       char strand, struct hits *all)
{
    struct hits hits = {0};
    if (search->edits || search->gaps || search->anchors || search->partial5 || search->partial3)
        (strand == '+' ? find_by_tables : find_in_reverse_complement)(search, text, &hits);
    else
        find_aligned(strand == '+' ? search : mirrored, text, &hits);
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

const struct search *in_numbers(const struct search *search)
{
    static struct search resolved;
    if (!search->in_percent)
        return search;
    size_t shortest = 0;
    for (const struct item *item = search->items; item < search->items + search->count; item++)
        shortest += item->or_start || item->or_end ? 0 : item->least;
    resolved = *search;
    resolved.in_percent = false;
    resolved.mismatches = search->mismatches * shortest / 100;
    resolved.edits = search->edits * shortest / 100;
    resolved.gaps = search->gaps * shortest / 100;
    return &resolved;
}

struct hits hits_by_contract(const struct search *given, struct text text)
{
    static struct search minus;
    const struct search *search = in_numbers(given);
    struct hits hits = {0};
    if (search->strand != '-')
        add_strand(search, NULL, text, '+', &hits);
    if (search->dna && search->strand != '+') {
        mirror(search, &minus);
        if (search->strand == '-' || !is_same_search(search, &minus))
            add_strand(search, &minus, text, '-', &hits);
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
