/* Parses REBASE's notation for a site and its cuts.
 *
 *   notation   [pair] letters [pair], with at least one pair; or letters with one '^' among them
 *   pair       '(' number '/' number ')', counted away from the site */
#include "base/decimal.h"
#include "lab/enzymes.h"
#include "pattern/alphabet.h"

enum { FARTHEST_CUT = 1000 };

static pm_status fail_syntax(pm_error *error)
{
    return PM_FAIL(error, "write a site with its cut, as in G^AATTC or GGTCTC(1/5)");
}

static pm_status read_distance(const uint8_t *at, const uint8_t *end, int *distance,
                               pm_error *error)
{
    pm_bytes digits = pm_without_spaces((pm_bytes){at, (size_t)(end - at)});
    bool is_negative = pm_take_sign(&digits);
    size_t number;
    if (!pm_parse_shifted_number(digits, 0, FARTHEST_CUT + 1, &number))
        return fail_syntax(error);
    if (number > FARTHEST_CUT)
        return PM_REFUSE(error, "a cut may lie at most %d letters from its site", FARTHEST_CUT);
    *distance = is_negative ? -(int)number : (int)number;
    return PM_OK;
}

/* If a pair is next, adds its cut, whose distances count from `edge` in `direction`. */
static pm_status take_pair(const uint8_t **at, const uint8_t *end, size_t edge, int direction,
                           struct pm_cuts *cuts, pm_error *error)
{
    if (*at == end || **at != '(')
        return PM_OK;
    const uint8_t *closing = memchr(*at, ')', (size_t)(end - *at));
    const uint8_t *slash = closing ? memchr(*at, '/', (size_t)(closing - *at)) : NULL;
    if (!slash)
        return fail_syntax(error);
    int own, opposite;
    PM_TRY(read_distance(*at + 1, slash, &own, error));
    PM_TRY(read_distance(slash + 1, closing, &opposite, error));
    PM_ASSERT(cuts->count < PM_COUNT_OF(cuts->at));
    cuts->at[cuts->count].own = (int)edge + direction * own;
    cuts->at[cuts->count++].opposite = (int)edge + direction * opposite;
    *at = closing + 1;
    return PM_OK;
}

static bool is_palindrome(const struct pm_site *site)
{
    for (size_t i = 0; i < site->length; i++)
        if (pm_to_lower(pm_complement(pm_complement(site->letters[i]))) !=
            pm_to_lower(pm_complement(site->letters[site->length - 1 - i])))
            return false;
    return true;
}

/* The other strand's cut mirrors the caret. Outer Ns only place it, as in CASTGNN^, and are
 * dropped. */
static pm_status cut_at_caret(struct pm_site *site, size_t caret, pm_error *error)
{
    size_t first = 0;
    while (first < site->length && pm_to_lower(site->letters[first]) == 'n')
        first++;
    while (site->length > first && pm_to_lower(site->letters[site->length - 1]) == 'n')
        site->length--;
    bool is_outside = caret < first || caret > site->length;
    site->length -= first;
    memmove(site->letters, site->letters + first, site->length);
    if (site->length == 0)
        return fail_syntax(error);
    if (is_outside && !is_palindrome(site))
        return PM_FAIL(error, "'^' does not say where the other strand is cut; give both cuts, as "
                              "in GGTCTC(1/5)");
    int own = (int)caret - (int)first;
    site->cuts = (struct pm_cuts){1, {{own, (int)site->length - own}}};
    return PM_OK;
}

pm_status pm_site_read(pm_bytes notation, struct pm_site *site, pm_error *error)
{
    const uint8_t *at = notation.data, *end = at + notation.size;
    size_t carets = 0, caret = 0;
    site->length = site->cuts.count = 0;
    PM_TRY(take_pair(&at, end, 0, -1, &site->cuts, error));
    for (; at < end && (pm_is_letter(*at) || *at == '^'); at++) {
        if (*at == '^') {
            carets++;
            caret = site->length;
        } else if (site->length == PM_LONGEST_SITE) {
            return PM_REFUSE(error, "a site may have at most %d letters", PM_LONGEST_SITE);
        } else {
            site->letters[site->length++] = *at;
        }
    }
    PM_TRY(take_pair(&at, end, site->length, 1, &site->cuts, error));
    if (at < end || site->length == 0 || carets + (site->cuts.count > 0) != 1)
        return fail_syntax(error);
    return carets ? cut_at_caret(site, caret, error) : PM_OK;
}
