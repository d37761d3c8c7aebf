/* Reads PROSITE's syntax:
 *
 *   pattern   ['<'] element {['-'] element} ['>'] ['.']
 *   element   (letter | '[' letters ']' | '{' letters '}') ['(' number [',' number] ')']
 *
 * The first element's brackets may hold '<' and the last one's '>'. White space is ignored. */
#include "base/decimal.h"
#include "base/spaces.h"
#include "pattern/looks.h"
#include "pattern/motif.h"

enum { END_OF_PATTERN = -1 };

struct parser {
    pm_bytes pattern;
    size_t at;
    const struct pm_letters *letters;
    pm_error *error;
};

static int peek(struct parser *parser)
{
    const uint8_t *bytes = parser->pattern.data;
    parser->at = pm_skip_spaces(parser->pattern, parser->at);
    return parser->at < parser->pattern.size ? bytes[parser->at] : END_OF_PATTERN;
}

static bool take(struct parser *parser, int wanted)
{
    bool found = peek(parser) == wanted;
    parser->at += found;
    return found;
}

static pm_status fail_at(const struct parser *parser, size_t at, const char *problem)
{
    PM_TRY(pm_refuse_modifications(parser->letters, parser->pattern, parser->error));
    size_t rest = parser->pattern.size - at;
    struct pm_line line = {parser->error->message, sizeof parser->error->message};
    pm_line_add(&line, "PROSITE syntax at position %zu, ", pm_position_of(parser->pattern, at));
    if (rest)
        pm_line_add(&line, "'%s'", pm_show((const uint8_t *)parser->pattern.data + at, rest).text);
    else
        pm_line_add(&line, "the end");
    pm_line_add(&line, ": %s", problem);
    uint8_t found = rest ? ((const uint8_t *)parser->pattern.data)[at] : 0;
    if (pm_is_among(found, "(|*+?^$\\") || pm_looks_like_regex(parser->pattern) ||
        (at > 0 && rest && ((const uint8_t *)parser->pattern.data)[at - 1] == '.'))
        pm_line_add(&line, "; for a regular expression, write 'regex' in place of 'prosite'");
    return PM_INVALID;
}

static pm_status fail(const struct parser *parser, const char *problem)
{
    return fail_at(parser, parser->at, problem);
}

static pm_status read_letter(struct parser *parser, const char *expected, uint32_t *meaning)
{
    int next = peek(parser);
    if (next == END_OF_PATTERN || !pm_is_letter((uint8_t)next))
        return fail(parser, expected);
    bool is_any_base = parser->letters->molecule == PM_DNA && pm_to_lower((uint8_t)next) == 'x';
    uint8_t letter = is_any_base ? 'N' : pm_pattern_letter(parser->letters, (uint8_t)next);
    uint32_t own = pm_meaning_of(parser->letters, letter);
    if (!own)
        return pm_fail_foreign(parser->letters, parser->pattern, parser->at, parser->error);
    *meaning |= own;
    parser->at++;
    return PM_OK;
}

static pm_status read_choice(struct parser *parser, bool is_first, struct pm_element *element)
{
    uint32_t meaning = 0;
    do {
        if (is_first && take(parser, '<'))
            element->or_edges |= PM_TEXT_START;
        else if (take(parser, '>'))
            element->or_edges |= PM_TEXT_END;
        else
            PM_TRY(read_letter(parser, meaning ? "expected a letter or ']'" : "expected a letter",
                               &meaning));
    } while (!meaning || !take(parser, ']'));
    element->set = pm_letters_within(parser->letters, meaning);
    return PM_OK;
}

static pm_status read_exclusion(struct parser *parser, struct pm_element *element)
{
    uint32_t meaning = 0;
    do
        PM_TRY(read_letter(parser, meaning ? "expected a letter or '}'" : "expected a letter",
                           &meaning));
    while (!take(parser, '}'));
    element->set = pm_letters_outside(parser->letters, meaning);
    return PM_OK;
}

static bool may_be_in_number(uint8_t byte)
{
    return pm_is_digit(byte) || byte == '.' || byte == '+' || byte == '-' ||
           pm_to_lower(byte) == 'e';
}

/* A number that is too large is clamped to a value that pm_motif_append refuses. */
static pm_status read_number(struct parser *parser, uint32_t *number)
{
    const uint8_t *bytes = parser->pattern.data;
    if (peek(parser) == END_OF_PATTERN || !may_be_in_number(bytes[parser->at]))
        return fail(parser, "expected a number, as in x(3) or x(2,4)");
    size_t start = parser->at, value;
    while (parser->at < parser->pattern.size && may_be_in_number(bytes[parser->at]))
        parser->at++;
    if (!pm_parse_shifted_number((pm_bytes){bytes + start, parser->at - start}, 0,
                                 PM_LONGEST_MOTIF + 1, &value))
        return fail_at(parser, start, "expected a whole number from 0, as in x(3) or x(2,4)");
    *number = (uint32_t)value;
    return PM_OK;
}

static pm_status read_range(struct parser *parser, struct pm_element *element)
{
    size_t opening = parser->at - 1;
    if (element->or_edges)
        return fail_at(parser, opening, "brackets that hold '<' or '>' cannot be repeated");
    PM_TRY(read_number(parser, &element->least));
    element->most = element->least;
    if (take(parser, ','))
        PM_TRY(read_number(parser, &element->most));
    if (!take(parser, ')'))
        return fail(parser, "expected ')', as in x(3) or x(2,4)");
    return element->least <= element->most
               ? PM_OK
               : fail_at(parser, opening, "the range runs backwards; put the smaller number first");
}

static pm_status read_element(struct parser *parser, bool is_first, struct pm_element *element)
{
    *element = (struct pm_element){.least = 1, .most = 1};
    if (take(parser, '[')) {
        PM_TRY(read_choice(parser, is_first, element));
    } else if (take(parser, '{')) {
        PM_TRY(read_exclusion(parser, element));
    } else {
        uint32_t meaning = 0;
        PM_TRY(read_letter(parser, "expected a letter, '[' or '{'", &meaning));
        element->set = pm_letters_within(parser->letters, meaning);
    }
    return take(parser, '(') ? read_range(parser, element) : PM_OK;
}

pm_status pm_prosite_read(pm_bytes pattern, const struct pm_letters *letters,
                          struct pm_motif *motif, pm_error *error)
{
    struct parser parser = {.pattern = pattern, .letters = letters, .error = error};
    if (take(&parser, '<')) {
        motif->anchors |= PM_TEXT_START;
        (void)take(&parser, '-');
    }
    for (bool is_first = true, more = true; more; is_first = false) {
        struct pm_element element;
        PM_TRY(read_element(&parser, is_first, &element));
        PM_TRY(pm_motif_append(motif, &element, error));
        bool has_hyphen = take(&parser, '-');
        int next = peek(&parser);
        more = next != '>' && (has_hyphen || (next != '.' && next != END_OF_PATTERN));
        if (more && element.or_edges & PM_TEXT_END)
            return fail(&parser, "nothing may follow brackets that hold '>'");
    }
    if (take(&parser, '>'))
        motif->anchors |= PM_TEXT_END;
    (void)take(&parser, '.');
    return peek(&parser) == END_OF_PATTERN ? PM_OK : fail(&parser, "nothing may follow '>' or '.'");
}
