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

/* Whether no word is longer than a codon. A word such as TAM is then a codon, and not a dye. */
static bool is_in_codons(pm_bytes text)
{
    size_t run = 0;
    for (size_t at = 0; at < text.size && run <= 3; at++)
        run = pm_is_letter(pm_byte_at(text, at)) ? run + 1 : 0;
    return run <= 3;
}

/* The size of a dye or quencher that starts the text as a word, such as 6-FAM or BHQ1; or 0. Some,
 * as TAMRA and MGB, would otherwise pass for ambiguity codes. */
static size_t dye_size(pm_bytes text)
{
    size_t start = pm_starts_with(text, "6-") ? 2 : pm_starts_with(text, "6"), end = start;
    while (end < LONGEST_MODIFICATION && pm_is_letter(pm_byte_at(text, end)))
        end++;
    pm_bytes word = pm_slice(text, start, end);
    size_t hyphen = pm_byte_at(text, end) == '-';
    size_t digits = pm_count_among(pm_slice(text, end + hyphen, text.size), PM_DIGITS ".");
    bool is_dye =
        pm_is_one_of(word, "fam hex vic tet joe rox ned aby jun yak tamra tam tmr mgb nfq "
                           "mgbnfq bhq bbq qsy zen tao ibfq phos biotin dabcyl dab") ||
        (digits > 0 && pm_spells(word, "cy"));
    return is_dye ? end + (digits ? hyphen + digits : 0) : 0;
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
    bool is_choice = pm_find_text(name, " or ") < name.size;
    return is_named && !is_choice && name.size < rest.size ? name.size + 2 : 0;
}

/* The base that a modification such as /iMe-dC/, /52MOErA/ or [FAM-dT] takes the place of, or 0. An
 * inverted dT only blocks the end. */
static uint8_t modified_base(pm_bytes name)
{
    uint8_t base = pm_byte_at(name, name.size - 1), before = pm_byte_at(name, name.size - 2);
    bool names_base = name.size == 1 || pm_is_among(before, "dyrF6-");
    return pm_is_among(base, "ACGTUI") && names_base && pm_find_text(name, "Inv") == name.size
               ? base
               : 0;
}

/* Whether a modification can lie between two bases without taking the place of one. */
static bool is_spacer_or_dye(pm_bytes name)
{
    pm_take_text(&name, "i");
    return pm_starts_with(name, "Sp") || pm_spells(name, "heg") || dye_size(name) == name.size;
}

/* The size of a mark before a capital for RNA, DNA, 2'-O-methyl or LNA, as in rA or ddC; or 0. */
static size_t sugar_size(pm_bytes text)
{
    size_t size = pm_starts_with(text, "dd") ? 2 : pm_is_among(pm_byte_at(text, 0), "rdm+");
    return pm_byte_at(text, size) >= 'A' && pm_byte_at(text, size) <= 'Z' ? size : 0;
}

pm_status pm_read_oligo(pm_bytes text, uint8_t *bases, size_t *count, pm_error *error)
{
    pm_bytes rest = pm_trim_spaces(text), unknown = {0};
    bool has_modification = false, starts_word = true, has_dyes = !is_in_codons(rest);
    *count = 0;
    if (pm_is_one_of(rest, "na n/a #n/a nan nd tbd"))
        return PM_DONE;
    pm_take_end_label(&rest, PM_LABEL_5);
    pm_take_end_label(&rest, PM_LABEL_3);
    while (rest.size > 0) {
        uint8_t byte = pm_byte_at(rest, 0), base = 0;
        size_t enclosed = modification_size(rest);
        size_t size = pm_max(enclosed, starts_word && has_dyes ? dye_size(rest) : 0);
        has_modification |= size > 0;
        if (enclosed > 0) {
            pm_bytes name = pm_slice(pm_take_bytes(&rest, enclosed), 1, enclosed - 1);
            base = modified_base(name);
            unknown = base || *count == 0 || is_spacer_or_dye(name) ? unknown : name;
        } else if (size > 0 || byte == '*' || sugar_size(rest) > 0) {
            pm_take_bytes(&rest, size > 0 ? size : pm_max(sugar_size(rest), 1));
        } else if (is_code(byte)) {
            base = pm_byte_at(pm_take_bytes(&rest, 1), 0);
        } else if (pm_space_at(rest, 0)) {
            pm_take_bytes(&rest, pm_space_at(rest, 0));
        } else if (!pm_take_dash(&rest)) {
            return PM_FAIL(error, "'%s' in '%s' is not an IUPAC nucleotide code; %s",
                           pm_show_letter(rest.data, rest.size).text,
                           pm_show(text.data, text.size).text,
                           pm_has_end_label(rest) ? "write the oligo from 5' to 3'"
                                                  : "use ACGTU or RYSWKMBDHVN");
        }
        if (base == 'I')
            return PM_FAIL(error, "'%s' has an inosine; write N for it",
                           pm_show(text.data, text.size).text);
        if (base && unknown.size > 0)
            return PM_FAIL(error, "'%s' in '%s' may stand for a base; write that, or remove it",
                           pm_show(unknown.data, unknown.size).text,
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
