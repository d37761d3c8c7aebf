/* Finds the letters that each item matches, and rewrites IUPAC codes as character classes. Letters
 * in brackets are alternatives, each with its own meaning: [ACGT] matches no N, and [^ACGT]
 * does. */
#include "engine/regex/internal.h"

static const struct pm_letter_set everything = {{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}};

struct rewriter {
    struct pm_arena *scratch;
    pm_bytes pattern;
    const struct pm_letters *alphabet;
    uint8_t fold[256];
    struct pm_runner *runner;
    pm_error *error;
};

static const uint8_t *text_of(pm_bytes pattern, const struct pm_item *item)
{
    return (const uint8_t *)pattern.data + item->at;
}

/* Any letter may be under (?i), and in Unicode K and S then have a third form. */
void pm_read_plain_letters(struct pm_items *items, bool is_utf8)
{
    for (struct pm_item *item = items->at; item < items->at + items->count; item++) {
        uint8_t last = text_of(items->pattern, item)[item->size - 1];
        bool is_known =
            (item->kind == PM_ITEM_LITERAL || item->kind == PM_ITEM_ESCAPED) && last < 0x80;
        pm_letter_set_add(&item->letters, last);
        pm_letter_set_add(&item->letters, pm_is_letter(last) ? last ^ ('a' - 'A') : last);
        if (!is_known || (is_utf8 && (pm_to_lower(last) == 'k' || pm_to_lower(last) == 's')))
            item->letters = everything;
    }
}

/* ---- Sequences ---- */

static void add_folded(const struct rewriter *rewriter, struct pm_letter_set letters,
                       struct pm_letter_set *set)
{
    for (unsigned letter = 'a'; letter <= 'z'; letter++)
        if (pm_letter_set_has(&letters, (uint8_t)letter))
            pm_letter_set_add(set, rewriter->fold[letter]);
}

static pm_status refuse_foreign(const struct rewriter *rewriter, size_t at)
{
    uint8_t letter = ((const uint8_t *)rewriter->pattern.data)[at];
    if (!pm_is_letter(letter) ||
        pm_meaning_of(rewriter->alphabet, pm_pattern_letter(rewriter->alphabet, letter)))
        return PM_OK;
    return PM_FAIL(rewriter->error,
                   "'%c' at position %zu of the pattern is not an IUPAC nucleotide code; use ACGTU "
                   "or RYSWKMBDHVN",
                   letter, pm_position_of(rewriter->pattern, at));
}

/* Other punctuation is refused: where PCRE2 takes A{,3} for literals, it would match nothing. */
static pm_status read_literal(const struct rewriter *rewriter, struct pm_item *item)
{
    const uint8_t *text = text_of(rewriter->pattern, item);
    PM_TRY(refuse_foreign(rewriter, item->at));
    if (!item->is_quoted && !pm_is_letter(*text) && *text != '-')
        return PM_FAIL(
            rewriter->error,
            "'%s' at position %zu of the pattern is no letter and no part of a count, as in "
            "N{0,3}; remove it, put '\\' before it, or write 'prosite' for a motif",
            pm_show_letter(text, rewriter->pattern.size - item->at).text,
            pm_position_of(rewriter->pattern, item->at));
    if (pm_is_letter(*text))
        add_folded(
            rewriter,
            pm_letters_like(rewriter->alphabet, pm_pattern_letter(rewriter->alphabet, *text)),
            &item->letters);
    else
        pm_letter_set_add(&item->letters, *text);
    return PM_OK;
}

/* The bytes that PCRE2 takes a class to match, in any case. */
static pm_status try_class(const struct rewriter *rewriter, pm_bytes class,
                           struct pm_letter_set *matched)
{
    const struct pm_program *program;
    uint8_t bytes[256];
    for (size_t byte = 0; byte < sizeof bytes; byte++)
        bytes[byte] = (uint8_t)byte;
    PM_TRY(pm_program_compile(rewriter->scratch, class, PM_PROGRAM_ANY_CASE, &program,
                              rewriter->error));
    struct pm_attempt attempt = {{bytes, sizeof bytes}, .until = sizeof bytes, .steps = UINT32_MAX};
    for (; attempt.from < sizeof bytes; attempt.from = attempt.end) {
        PM_TRY(pm_runner_run(rewriter->runner, program, &attempt, rewriter->error));
        if (attempt.outcome != PM_MATCH)
            break;
        pm_letter_set_add(matched, bytes[attempt.start]);
    }
    return PM_OK;
}

struct brackets {
    bool is_negated;
    bool is_list;                  /* it has no range, name or escape */
    struct pm_letter_set numbered; /* letters written only as \x4e, which are no codes */
};

/* The byte that an escape in brackets gives by its number, as \x4e, \x{ 4e }, \o{116} and \116 do;
 * otherwise 0. `*place` moves from the backslash to the escape's last byte, and `end` is the
 * closing bracket. */
static uint8_t take_escape(const uint8_t **place, const uint8_t *end)
{
    const uint8_t *start = *place + 1, *at = start;
    static const char digits[] = "0123456789abcdef";
    size_t base = *at == 'x' ? 16 : 8, most = *at == 'x' ? 2 : 3, number = 0;
    if (pm_is_among(*at, "xo") && *++at == '{')
        for (most = SIZE_MAX; pm_is_among(*at, "{ \t");)
            at++;
    for (const char *digit;
         at < end && most-- > 0 && (digit = memchr(digits, pm_to_lower(*at), base)); at++)
        number = base * number + (size_t)(digit - digits);
    *place = at > start ? at - 1 : start;
    return (uint8_t)number;
}

/* The last byte of the name, such as [:punct:] or \p{N}, that starts at `at`; or NULL. */
static const uint8_t *end_of_name(const uint8_t *at, const uint8_t *end)
{
    if (at[0] == '[' && at[1] == ':')
        return memchr(at, ']', (size_t)(end - at));
    if (at[0] != '\\' || !pm_is_among(at[1], "pPc") || at + 2 >= end)
        return NULL;
    return at[2] == '{' ? memchr(at, '}', (size_t)(end - at)) : at + 2;
}

/* The letters that a class gives only by number, and not bare or in a range of bare letters. */
static struct pm_letter_set numbered_letters(const uint8_t *at, const uint8_t *end)
{
    struct pm_letter_set numbered = {{0}}, bare = {{0}};
    for (; at < end; at++) {
        const uint8_t *name_end = end_of_name(at, end);
        if (name_end) {
            at = name_end;
        } else if (*at == '\\') {
            uint8_t byte = take_escape(&at, end);
            if (pm_is_letter(byte))
                pm_letter_set_add(&numbered, pm_to_lower(byte));
        } else if (pm_is_letter(*at)) {
            uint8_t last = at[1] == '-' && pm_is_letter(at[2]) ? at[2] : *at;
            for (uint8_t letter = *at; letter <= last; letter++)
                pm_letter_set_add(&bare, pm_to_lower(letter));
        }
    }
    for (size_t i = 0; i < PM_COUNT_OF(bare.words); i++)
        numbered.words[i] &= ~bare.words[i];
    return numbered;
}

static struct brackets survey_brackets(const uint8_t *text, size_t size)
{
    size_t first = 1;
    while (first + 2 < size && (memcmp(text + first, "\\E", 2) == 0 ||
                                (first + 4 < size && memcmp(text + first, "\\Q\\E", 4) == 0)))
        first += 2;
    struct brackets brackets = {text[first] == '^', .is_list = true,
                                numbered_letters(text + first, text + size - 1)};
    for (size_t i = first + brackets.is_negated; i + 1 < size; i += 1U + (text[i] == '\\')) {
        bool is_range = text[i] == '-' && i > first + brackets.is_negated && i + 2 < size;
        brackets.is_list &= text[i] != '\\' && text[i] != ':' && !is_range;
    }
    return brackets;
}

static pm_status read_class(const struct rewriter *rewriter, struct pm_item *item)
{
    const struct pm_letters *alphabet = rewriter->alphabet;
    const uint8_t *text = text_of(rewriter->pattern, item);
    struct brackets brackets = survey_brackets(text, item->size);
    for (size_t i = 1; i < item->size && brackets.is_list; i++)
        PM_TRY(text[i - 1] == '\\' || text[i] == '\\' ? PM_OK
                                                      : refuse_foreign(rewriter, item->at + i));

    struct pm_letter_set matched = {{0}}, named = {{0}};
    uint32_t meanings = 0;
    PM_TRY(try_class(rewriter, (pm_bytes){text, item->size}, &matched));
    for (size_t byte = 0; byte < 256; byte++) {
        uint8_t letter =
            brackets.is_list ? pm_pattern_letter(alphabet, (uint8_t)byte) : (uint8_t)byte;
        if (pm_letter_set_has(&matched, (uint8_t)byte) == brackets.is_negated)
            continue;
        pm_letter_set_add(&named, rewriter->fold[letter]);
        if (pm_meaning_of(alphabet, letter) &&
            !pm_letter_set_has(&brackets.numbered, pm_to_lower(letter))) {
            meanings |= pm_meaning_of(alphabet, letter);
            add_folded(rewriter, pm_letters_like(alphabet, letter), &named);
        }
    }
    if (brackets.is_negated && alphabet->wild)
        add_folded(rewriter, pm_letters_outside(alphabet, meanings), &item->letters);
    for (size_t i = 0; i < PM_COUNT_OF(named.words); i++)
        item->letters.words[i] &= ~brackets.numbered.words[i];
    for (size_t byte = 0; byte < 256; byte++)
        if (pm_letter_set_has(&named, rewriter->fold[byte]) != brackets.is_negated)
            pm_letter_set_add(&item->letters, rewriter->fold[byte]);
    return PM_OK;
}

static pm_status write_byte(size_t byte, struct pm_buffer *expression)
{
    static const char digits[] = "0123456789abcdef";
    char escape[] = {'\\', 'x', digits[byte / 16], digits[byte % 16]};
    return pm_buffer_append(expression, escape, sizeof escape);
}

/* Writes the item's letters as a class. PCRE2 has no empty class, so that becomes [^\x00-\xff]. */
static pm_status write_class(const struct pm_item *item, struct pm_buffer *expression)
{
    static const char nothing[] = "^\\x00-\\xff";
    PM_TRY(pm_buffer_append(expression, "\\E[", 3));
    size_t empty_size = expression->size;
    for (size_t byte = 0; byte < 256; byte++)
        if (pm_letter_set_has(&item->letters, (uint8_t)byte))
            PM_TRY(write_byte(byte, expression));
    if (expression->size == empty_size)
        PM_TRY(pm_buffer_append(expression, nothing, strlen(nothing)));
    return pm_buffer_append(expression, "]\\Q", item->is_quoted ? 3 : 1);
}

/* Whether an item is a letter that the next item, or the end, follows at once. */
static bool is_bare(const struct pm_items *items, const struct pm_item *item)
{
    size_t next = item + 1 < items->at + items->count ? item[1].at : items->pattern.size;
    return item->kind == PM_ITEM_LITERAL && !item->is_quoted && item->at + 1 == next;
}

/* Gives the last of the equal bare letters from `first` on, and copies `letters` to them. A class
 * takes 33 of the 65,535 bytes that a program may have, so NNN is written as N{3}. */
static struct pm_item *last_equal_item(const struct pm_items *items, struct pm_item *first)
{
    struct pm_item *last = first;
    size_t members = 0;
    for (size_t i = 0; i < PM_COUNT_OF(first->letters.words); i++)
        members += (size_t)__builtin_popcountll(first->letters.words[i]);
    for (; members > 1 && last + 1 < items->at + items->count && is_bare(items, last) &&
           is_bare(items, last + 1) &&
           *text_of(items->pattern, last + 1) == *text_of(items->pattern, first);
         last++)
        last[1].letters = first->letters;
    return last;
}

static pm_status write_count(size_t count, struct pm_buffer *expression)
{
    char text[24];
    pm_line_add(&(struct pm_line){text, sizeof text}, "{%zu}", count);
    return pm_buffer_append(expression, text, count > 1 ? strlen(text) : 0);
}

/* Whether the item sets (?xx), which changes where brackets end and whether they are negated. */
static bool ignores_spaces_in_brackets(const struct pm_items *items, const struct pm_item *item)
{
    const uint8_t *pattern = items->pattern.data;
    size_t at = item->at + 2;
    if (item->is_quoted || at > items->pattern.size || memcmp(pattern + item->at, "(?", 2) != 0)
        return false;
    for (; at + 1 < items->pattern.size && (pm_is_letter(pattern[at]) || pattern[at] == '^'); at++)
        if (pattern[at] == 'x' && pattern[at + 1] == 'x')
            return true;
    return false;
}

static pm_status spell_out(const struct rewriter *rewriter, struct pm_items *items,
                           struct pm_buffer *expression)
{
    const uint8_t *pattern = items->pattern.data;
    size_t copied = 0;
    for (struct pm_item *item = items->at; item < items->at + items->count; item++) {
        if (ignores_spaces_in_brackets(items, item))
            return PM_FAIL(
                rewriter->error,
                "the option 'xx' at position %zu of the pattern is not for sequences; remove it",
                pm_position_of(items->pattern, item->at));
        if (item->kind == PM_ITEM_UNKNOWN)
            return PM_FAIL(rewriter->error,
                           "'(?%c' at position %zu of the pattern is not for sequences; list the "
                           "letters in plain brackets, as in [AG]",
                           pattern[item->at + 2], pm_position_of(items->pattern, item->at));
        if (item->kind == PM_ITEM_ESCAPED)
            pm_letter_set_add(&item->letters, pattern[item->at + 1]);
        if (item->kind == PM_ITEM_ANY)
            item->letters = everything;
        if (item->kind != PM_ITEM_LITERAL && item->kind != PM_ITEM_CLASS)
            continue;
        PM_TRY((item->kind == PM_ITEM_CLASS ? read_class : read_literal)(rewriter, item));
        PM_TRY(pm_buffer_append(expression, pattern + copied, item->at - copied));
        PM_TRY(write_class(item, expression));
        struct pm_item *last = last_equal_item(items, item);
        PM_TRY(write_count((size_t)(last - item) + 1, expression));
        item = last;
        copied = item->at + item->size;
    }
    return pm_buffer_append(expression, pattern + copied, items->pattern.size - copied);
}

pm_status pm_spell_out_codes(struct pm_arena *scratch, struct pm_items *items,
                             const struct pm_letters *alphabet, struct pm_buffer *expression,
                             pm_error *error)
{
    struct pm_meter meter = {.host = scratch->host};
    struct rewriter rewriter = {scratch, items->pattern, alphabet, .runner = pm_runner_new(&meter),
                                error};
    pm_letters_fold(alphabet, rewriter.fold);
    pm_status status = rewriter.runner ? spell_out(&rewriter, items, expression) : PM_NO_MEMORY;
    pm_runner_free(rewriter.runner);
    return status;
}
