/* Splits an expression into items. PCRE2 parses it, and its automatic callouts say where each item
 * lies, so this file reads only an item's kind and its quantifier. */
#include "base/decimal.h"
#include "base/utf8.h"
#include "engine/regex/internal.h"

/* The unread bytes of an item. */
struct rest {
    const uint8_t *at, *end;
};

static uint8_t peek(struct rest rest, size_t ahead)
{
    return ahead < (size_t)(rest.end - rest.at) ? rest.at[ahead] : 0;
}

static bool take(struct rest *rest, const char *text)
{
    size_t size = strlen(text);
    bool is_there = size <= (size_t)(rest->end - rest->at) && memcmp(rest->at, text, size) == 0;
    rest->at += is_there ? size : 0;
    return is_there;
}

static void pass(struct rest *rest, const char *last)
{
    while (rest->at < rest->end && !take(rest, last))
        rest->at++;
}

/* ---- Quantifiers ---- */

static void pass_spaces(struct rest *rest)
{
    while (pm_is_space(peek(*rest, 0)))
        rest->at++;
}

/* Since 10.43, PCRE2 allows spaces around a count. Before, such braces were items of their own. */
static size_t take_number(struct rest *rest, size_t otherwise)
{
    pass_spaces(rest);
    size_t number = pm_is_digit(peek(*rest, 0)) ? 0 : otherwise;
    while (pm_is_digit(peek(*rest, 0)))
        number = (size_t)pm_append_digit(number, *rest->at++, UINT32_MAX);
    pass_spaces(rest);
    return number;
}

static void read_quantifier(struct rest rest, struct pm_item *item)
{
    do
        pass_spaces(&rest);
    while (take(&rest, "\\E") || take(&rest, "\\Q"));
    item->least = rest.at == rest.end || *rest.at == '+';
    item->most = rest.at == rest.end || *rest.at == '?' ? 1 : PM_ENDLESS;
    item->is_lazy = take(&rest, "*?") || take(&rest, "+?");
    if (!take(&rest, "{"))
        return;
    size_t least = take_number(&rest, 0),
           most = take(&rest, ",") ? take_number(&rest, PM_ENDLESS) : least;
    if (take(&rest, "}")) {
        item->least = least;
        item->most = most;
        item->is_lazy = take(&rest, "?");
    }
}

/* Rewrites the counts of groups to 1, keeping all positions. PCRE2 copies a group for each count,
 * and with callouts the copies may exceed its limit on size. */
static void lower_counts(uint8_t *pattern, size_t size)
{
    for (size_t at = 2; at < size; at++) {
        if (pattern[at - 2] != ')' || pattern[at - 1] != '{')
            continue;
        for (; at + 1 < size && pm_is_among(pattern[at], "0123456789, \t"); at++)
            if (pm_is_digit(pattern[at]))
                pattern[at] = pm_is_digit(pattern[at + 1]) ? '0' : '1';
    }
}

/* ---- Kinds ---- */

/* Skips to the end of a class. A ']' that comes first, or ends a POSIX name, does not close it. */
static void pass_class(struct rest *rest)
{
    while (take(rest, "\\E") || take(rest, "\\Q\\E") || (rest->at[-1] != '^' && take(rest, "^")))
        ;
    (void)take(rest, "]");
    while (rest->at < rest->end && !take(rest, "]")) {
        size_t name = 2 + (peek(*rest, 2) == '^');
        while (pm_is_letter(peek(*rest, name)))
            name++;
        if (take(rest, "\\Q"))
            pass(rest, "\\E");
        else if (peek(*rest, name) == ':' && peek(*rest, name + 1) == ']' && take(rest, "[:"))
            pass(rest, ":]");
        else if (take(rest, "\\c") || take(rest, "\\"))
            rest->at += rest->at < rest->end;
        else
            rest->at++;
    }
}

static enum pm_item_kind kind_of_escape(struct rest *rest)
{
    uint8_t name = peek(*rest, 0);
    rest->at += rest->at < rest->end;
    if (!pm_is_letter(name) && !pm_is_digit(name))
        return name < 0x80 ? PM_ITEM_ESCAPED : PM_ITEM_NUMBERED;
    if (name == 'g' && pm_is_among(peek(*rest, 0), "<'"))
        return PM_ITEM_CALL;
    if (pm_is_among(name, "gk") || (pm_is_among(name, "123456789") && !pm_is_digit(peek(*rest, 0))))
        return PM_ITEM_REFERENCE;
    return pm_is_among(name, "dDhHNsSvVwWaefnrt") ? PM_ITEM_ANY
           : pm_is_among(name, "AbBzZ")           ? PM_ITEM_EMPTY
           : name == 'K'                          ? PM_ITEM_RESET
           : name == 'G'                          ? PM_ITEM_VERB
                                                  : PM_ITEM_NUMBERED;
}

/* The kind of an item that starts with "(?". `rest` follows those two bytes. */
static enum pm_item_kind kind_of_extension(struct rest rest)
{
    uint8_t first = peek(rest, 0), second = peek(rest, 1);
    if (first == 0 || first == '(')
        return PM_ITEM_CONDITION;
    if (pm_is_among(first, "=!*") || (first == '<' && pm_is_among(second, "=!*")))
        return first == '<' ? PM_ITEM_LOOK_BEHIND : PM_ITEM_LOOK_AHEAD;
    if (first == 'P')
        return second == '<' ? PM_ITEM_GROUP : second == '=' ? PM_ITEM_REFERENCE : PM_ITEM_CALL;
    if (pm_is_among(first, "R&+0123456789") || (first == '-' && pm_is_digit(second)))
        return PM_ITEM_CALL;
    if (pm_is_among(first, "<'>|"))
        return PM_ITEM_GROUP;
    while (pm_is_letter(peek(rest, 0)) || pm_is_among(peek(rest, 0), "^-"))
        rest.at++;
    return take(&rest, ")") ? PM_ITEM_EMPTY : take(&rest, ":") ? PM_ITEM_GROUP : PM_ITEM_UNKNOWN;
}

/* For an item that matches letters or closes a group, `rest` is left at the quantifier. */
static enum pm_item_kind kind_of(struct rest *rest)
{
    if (take(rest, "[[:<:]]") || take(rest, "[[:>:]]") || take(rest, "^") || take(rest, "$"))
        return PM_ITEM_EMPTY;
    if (take(rest, "(*"))
        return PM_ITEM_VERB;
    if (take(rest, "(?"))
        return kind_of_extension(*rest);
    if (take(rest, "\\"))
        return kind_of_escape(rest);
    switch (*rest->at++) {
    case '[':
        pass_class(rest);
        return PM_ITEM_CLASS;
    case '.':
        return PM_ITEM_ANY;
    case '(':
        return PM_ITEM_GROUP;
    case '|':
        return PM_ITEM_BAR;
    case ')':
        return PM_ITEM_CLOSING;
    default:
        return PM_ITEM_LITERAL;
    }
}

/* A character is quoted if it directly follows "\Q" or another quoted character. */
static bool is_quoted(const struct pm_items *items, size_t at)
{
    const struct pm_item *last = items->count ? &items->at[items->count - 1] : NULL;
    size_t between = at - (last ? last->at + last->size : 0);
    return between == 0 ? last && last->is_quoted
                        : between >= 2 &&
                              memcmp((const uint8_t *)items->pattern.data + at - 2, "\\Q", 2) == 0;
}

static void add_item(struct pm_items *items, size_t at, size_t size, bool is_utf8)
{
    const uint8_t *start = (const uint8_t *)items->pattern.data + at;
    struct pm_item item = {PM_ITEM_LITERAL, at, .is_quoted = is_quoted(items, at)};
    struct rest rest = {start + item.is_quoted, start + size};
    if (!item.is_quoted)
        item.kind = kind_of(&rest);
    while (is_utf8 && pm_is_continuation(peek(rest, 0)))
        rest.at++;
    item.size = (size_t)(rest.at - start);
    read_quantifier(rest, &item);
    items->of_kind[item.kind]++;
    items->at[items->count++] = item;
}

/* Settings at the start are no items. Some, as (*CRLF), decide where the next attempt is made. */
static bool has_binding_settings(pm_bytes pattern)
{
    struct rest rest = {pattern.data, (const uint8_t *)pattern.data + pattern.size};
    while (take(&rest, "(*UCP)") || take(&rest, "(*UTF)"))
        ;
    return take(&rest, "(*");
}

pm_status pm_items_read(struct pm_arena *arena, pm_bytes pattern, unsigned flags,
                        struct pm_items *items, pm_error *error)
{
    const struct pm_program *program;
    uint8_t *lowered = pm_arena_copy(arena, pattern.data, pattern.size);
    uint32_t *sizes = PM_NEW(arena, uint32_t, pattern.size + 1);
    if (!lowered || !sizes)
        return PM_NO_MEMORY;
    pm_status status =
        pm_program_compile(arena, pattern, flags | PM_PROGRAM_CALLOUTS, &program, error);
    if (status == PM_TOO_BIG) {
        pm_error unused;
        lower_counts(lowered, pattern.size);
        pm_status second = pm_program_compile(arena, (pm_bytes){lowered, pattern.size},
                                              flags | PM_PROGRAM_CALLOUTS, &program, &unused);
        status = second == PM_INVALID ? status : second;
    }
    PM_TRY(status);
    pm_status listed = pm_program_list_items(program, sizes);
    if (listed == PM_INVALID)
        return PM_FAIL(error, "the regular expression has a callout, (?C...), and there is nothing "
                              "to call; remove it");

    size_t count = 0;
    for (size_t at = 0; at < pattern.size; at++)
        count += sizes[at] > 0;
    *items = (struct pm_items){pattern, .at = PM_NEW(arena, struct pm_item, count)};
    for (size_t at = 0; items->at && at < pattern.size; at++)
        if (sizes[at] > 0)
            add_item(items, at, pm_min(sizes[at], pattern.size - at), flags & PM_PROGRAM_UTF8);
    /* A verb turns off every optimisation, so whatever is not understood counts as a verb. */
    items->of_kind[PM_ITEM_VERB] +=
        has_binding_settings(pattern) || listed != PM_OK || items->of_kind[PM_ITEM_UNKNOWN] > 0;
    return items->at ? PM_OK : PM_NO_MEMORY;
}
