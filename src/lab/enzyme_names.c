/* Looks up enzymes by name, and suggests one for a misspelling. */
#include "base/slices.h"
#include "base/spelling.h"
#include "lab/enzymes.h"

#include <stdlib.h>

/* REBASE's CviKI-1 is Biopython's CviKI_1. */
static int fold(uint8_t byte)
{
    return byte == '-' ? '_' : pm_to_lower(byte);
}

static int compare_names(const void *key, const void *item)
{
    const pm_bytes *typed = key;
    const uint8_t *bytes = typed->data;
    const uint8_t *name = (const uint8_t *)((const struct pm_enzyme *)item)->name;
    size_t i = 0;
    while (i < typed->size && name[i] && fold(bytes[i]) == fold(name[i]))
        i++;
    return i == typed->size ? -(name[i] != 0) : !name[i] ? 1 : fold(bytes[i]) - fold(name[i]);
}

/* Leaves out any suffix, and reads Hind3 as HindIII. */
static const char *nearest_name(pm_bytes typed)
{
    static const char *const numerals[] = {"I", "II", "III", "IV", "V", "VI"};
    char mended[32];
    const char *text = typed.data, *hyphen = memchr(text, '-', typed.size);
    size_t size = hyphen ? (size_t)(hyphen - text) : typed.size;
    if (size == 0 || size >= sizeof mended - sizeof "III")
        return NULL;
    bool ends_in_number = text[size - 1] >= '1' && text[size - 1] <= '6';
    pm_line_add(&(struct pm_line){mended, sizeof mended}, "%.*s%s", (int)size - ends_in_number,
                text, ends_in_number ? numerals[text[size - 1] - '1'] : "");

    struct pm_speller speller = pm_speller_for(pm_string_bytes(mended));
    for (size_t i = 0; i < pm_enzyme_count; i++)
        pm_speller_consider(&speller, pm_enzymes[i].name);
    return speller.nearest;
}

static bool looks_like_site(pm_bytes typed)
{
    const uint8_t *bytes = typed.data;
    for (size_t i = 0; i < typed.size; i++)
        if (!pm_is_among(pm_to_lower(bytes[i]), "acgturyswkmbdhvn"))
            return false;
    return true;
}

/* A nicking enzyme such as Nt.BbvCI must not be corrected to BbvCI, which cuts both strands. */
static bool is_of_nicking_enzyme(pm_bytes name)
{
    pm_bytes prefix = {name.data, pm_min(name.size, strlen("nt."))};
    return pm_spells(prefix, "nt.") || pm_spells(prefix, "nb.");
}

/* Suppliers mark their engineered versions, which have the same site and cuts. */
static pm_bytes without_brand(pm_bytes name)
{
    size_t hyphen = pm_find_byte(name, '-');
    return pm_is_one_of(pm_slice(name, hyphen, name.size),
                        "-hf -hfv2 -v2 -hf\xc2\xae -hf\xc2\xaev2")
               ? pm_slice(name, 0, hyphen)
               : name;
}

pm_status pm_enzyme_named(pm_bytes name, const struct pm_enzyme **enzyme, pm_error *error)
{
    pm_bytes key = without_brand(name);
    if ((*enzyme = bsearch(&key, pm_enzymes, pm_enzyme_count, sizeof *pm_enzymes, compare_names)))
        return PM_OK;
    struct pm_shown shown = pm_show(name.data, name.size);
    if (looks_like_site(name))
        return PM_FAIL(error,
                       "'%s' is no enzyme, and as a site it has no cut; mark one, as in G^AATTC "
                       "or GGTCTC(1/5)",
                       shown.text);
    if (is_of_nicking_enzyme(name))
        return PM_FAIL(error,
                       "'%s' is a nicking enzyme, which makes no fragments; find its sites with "
                       "pm_matches",
                       shown.text);
    const char *nearest = nearest_name(name);
    return nearest ? PM_FAIL(error, "unknown enzyme '%s'; did you mean '%s'?", shown.text, nearest)
                   : PM_FAIL(error,
                             "unknown enzyme '%s'; give a name from pm_enzymes, or a site with its "
                             "cut, as in G^AATTC",
                             shown.text);
}
