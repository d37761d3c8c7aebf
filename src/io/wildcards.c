/* Matches a shell's wildcards, for Windows. It backtracks only to the latest star, so the time is
 * at most the product of the lengths. */
#include "io/paths.h"

#if defined(_WIN32)
/* A pair of surrogates gives one number, which sorts as its character does. */
static uint32_t take_letter(const uint16_t **text)
{
    uint32_t letter = *(*text)++;
    bool is_pair = (letter & 0xfc00) == 0xd800 && (**text & 0xfc00) == 0xdc00;
    return is_pair ? letter << 16 | *(*text)++ : letter;
}

/* `set` follows a '['. Gives what follows its ']', or NULL if it has none. */
static const uint16_t *read_bracket(const uint16_t *set, uint32_t letter, bool *fits)
{
    bool is_negated = *set == '!' || *set == '^', is_listed = false;
    const uint16_t *first = set + is_negated, *at = first;
    while (*at && (*at != ']' || at == first)) {
        uint32_t low = take_letter(&at), high = low;
        if (at[0] == '-' && at[1] && at[1] != ']') {
            at++;
            high = take_letter(&at);
        }
        is_listed |= low <= letter && letter <= high;
    }
    *fits = is_listed != is_negated;
    return *at ? at + 1 : NULL;
}

/* Gives what follows the first item of `pattern` if `letter` fits that, and otherwise NULL. */
static const uint16_t *pass_item(const uint16_t *pattern, uint32_t letter)
{
    if (!*pattern)
        return NULL;
    uint32_t item = take_letter(&pattern);
    bool fits = false;
    const uint16_t *after_set = item == '[' ? read_bracket(pattern, letter, &fits) : NULL;
    if (after_set)
        return fits ? after_set : NULL;
    return item == '?' || item == letter ? pattern : NULL;
}

bool pm_name_fits(const uint16_t *name, const uint16_t *pattern)
{
    if (*name == '.' && *pattern != '.')
        return false;
    const uint16_t *after_star = NULL, *unstarred = NULL; /* the name after what the star takes */
    for (;;) {
        for (; *pattern == '*'; unstarred = name)
            after_star = ++pattern;
        if (!*name)
            return !*pattern;
        pattern = pass_item(pattern, take_letter(&name));
        if (pattern)
            continue;
        if (!after_star)
            return false;
        take_letter(&unstarred);
        name = unstarred;
        pattern = after_star;
    }
}
#endif
