/* Cleans an oligo. Only what is surely no base is dropped, since a lost base would go unnoticed. */
#include "base/oligo.h"
#include "base/end_labels.h"
#include "base/message.h"
#include "base/slices.h"
#include "base/spaces.h"
#include "base/spelling.h"

#define CODES "acgturyswkmbdhvn"

enum { LONGEST_MODIFICATION = 40 };

static bool is_code(uint8_t byte)
{
    return pm_is_among(pm_to_lower(byte), CODES);
}

static bool says_none(pm_bytes text)
{
    static const char *const words[] = {"", "na", "n/a", "#n/a", "tbd"};
    for (size_t i = 0; i < PM_COUNT_OF(words); i++)
        if (pm_spells(text, words[i]))
            return true;
    return false;
}

/* The size of a dye or quencher that starts the text as a word, such as 6-FAM or BHQ1; or 0. Some,
 * as TAMRA and MGB, would otherwise pass for ambiguity codes. */
static size_t dye_size(pm_bytes text)
{
    static const char *const dyes[] = {"fam", "hex",   "vic",  "tet",  "joe",    "rox",    "ned",
                                       "cy",  "tamra", "mgb",  "nfq",  "bhq",    "mgbnfq", "bbq",
                                       "qsy", "zen",   "ibfq", "phos", "biotin", "dabcyl"};
    size_t start = pm_starts_with(text, "6-") ? 2 : pm_starts_with(text, "6"), end = start;
    while (end < LONGEST_MODIFICATION && pm_is_letter(pm_byte_at(text, end)))
        end++;
    pm_bytes word = pm_slice(text, start, end);
    size_t hyphen = pm_byte_at(text, end) == '-';
    size_t digits = pm_count_among(pm_slice(text, end + hyphen, text.size), PM_DIGITS ".");
    for (size_t i = 0; i < PM_COUNT_OF(dyes); i++)
        if (pm_spells(word, dyes[i]) && (digits > 0 || !pm_spells(word, "cy")))
            return end + (digits ? hyphen + digits : 0);
    return 0;
}

/* The size of a modification such as /5Phos/ or [BHQ1] that starts the text, or 0. Brackets around
 * codes alone, as in [AG] or (N20), stand for bases. */
static size_t modification_size(pm_bytes text)
{
    uint8_t opener = pm_byte_at(text, 0);
    uint8_t closer = opener == '[' ? ']' : opener == '(' ? ')' : '/';
    if (!pm_is_among(opener, "/[("))
        return 0;
    pm_bytes rest = pm_slice(text, 1, pm_min(text.size, LONGEST_MODIFICATION));
    pm_bytes name = pm_slice(rest, 0, pm_find_byte(rest, closer));
    bool is_named = dye_size(name) > 0 || (opener == '/' && pm_count_among(name, "35") > 0);
    for (size_t at = 0; at < name.size; at++)
        is_named |= pm_is_letter(pm_byte_at(name, at)) && !is_code(pm_byte_at(name, at));
    return is_named && name.size < rest.size ? name.size + 2 : 0;
}

/* The base that an internal modification such as /iMe-dC/ or /i2FA/ takes the place of, or 0. */
static uint8_t modified_base(pm_bytes modification)
{
    if (!pm_starts_with(modification, "/i"))
        return 0;
    uint8_t base = pm_byte_at(modification, modification.size - 2);
    uint8_t before = pm_byte_at(modification, modification.size - 3);
    return pm_is_among(base, "ACGTUI") && pm_is_among(before, "dyrF6") ? base : 0;
}

pm_status pm_read_oligo(pm_bytes text, uint8_t *bases, size_t *count, pm_error *error)
{
    pm_bytes rest = pm_trim_spaces(text);
    bool has_modification = false, starts_word = true;
    *count = 0;
    if (says_none(rest))
        return PM_DONE;
    pm_take_end_label(&rest, PM_LABEL_5);
    pm_take_end_label(&rest, PM_LABEL_3);
    while (rest.size > 0) {
        uint8_t byte = pm_byte_at(rest, 0), next = pm_byte_at(rest, 1), base = 0;
        size_t size = pm_max(modification_size(rest), starts_word ? dye_size(rest) : 0);
        has_modification |= size > 0;
        if (size > 0)
            base = modified_base(pm_take_bytes(&rest, size));
        else if (byte == '*' || (pm_is_among(byte, "rm+") && next >= 'A' && next <= 'Z'))
            pm_take_bytes(&rest, 1);
        else if (is_code(byte))
            base = pm_byte_at(pm_take_bytes(&rest, 1), 0);
        else if (pm_space_at(rest, 0))
            pm_take_bytes(&rest, pm_space_at(rest, 0));
        else if (!pm_take_dash(&rest))
            return PM_FAIL(error, "'%s' in '%s' is not an IUPAC nucleotide code; %s",
                           pm_show_letter(rest.data, rest.size).text,
                           pm_show(text.data, text.size).text,
                           pm_has_end_label(rest) ? "write the oligo from 5' to 3'"
                                                  : "use ACGTU or RYSWKMBDHVN");
        if (base == 'I')
            return PM_FAIL(error, "'%s' has an inosine; write N for it",
                           pm_show(text.data, text.size).text);
        if (base && bases)
            bases[*count] = pm_to_upper(base);
        *count += base != 0;
        starts_word = size > 0 || !pm_is_letter(byte);
    }
    return *count > 0 ? PM_OK
           : has_modification
               ? PM_FAIL(error, "'%s' has no bases", pm_show(text.data, text.size).text)
               : PM_DONE;
}
