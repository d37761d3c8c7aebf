/* Guesses from a cell's letters. Many names are also valid codes, as SHV and ACTB are, so a short
 * cell is weak evidence, and sheet_layout.c weighs whole columns. */
#include "io/sheet_clues.h"
#include "base/oligo.h"
#include "base/slices.h"
#include "base/spelling.h"

#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

enum { LOOKED_AT = 512 }; /* bytes of a cell */
enum { SHORTEST_SITE = 4, SURE_BASES = 6, SURE_RESIDUES = 7, RUN = 8, LONGER_THAN_NAMES = 12 };

static bool are_mostly_bases(pm_bytes cell, pm_bytes codes)
{
    size_t plain = 0, lower_case = 0;
    for (size_t at = 0; at < codes.size; at++)
        plain += pm_is_among(pm_byte_at(codes, at), "ACGTUN");
    for (size_t at = 0; at < cell.size; at++)
        lower_case += pm_byte_at(cell, at) >= 'a' && pm_is_letter(pm_byte_at(cell, at));
    return codes.size >= LONGER_THAN_NAMES ? 2 * plain >= codes.size
           : lower_case > 0                ? plain == codes.size
                                           : 3 * plain >= 2 * codes.size;
}

static bool is_motif(pm_bytes cell)
{
    size_t capitals = 0, marks = 0;
    for (size_t at = 0; at < cell.size; at++) {
        capitals += pm_is_among(pm_byte_at(cell, at), CAPITALS);
        marks += pm_is_among(pm_byte_at(cell, at), "[({^");
    }
    bool has_hyphens = pm_byte_at(cell, 1) == '-' && pm_byte_at(cell, 3) == '-';
    return capitals >= 2 && (marks > 0 || has_hyphens) &&
           pm_count_among(cell, CAPITALS PM_DIGITS "x-[](){}<>,.^$*+?|/") == cell.size;
}

enum pm_content pm_content_of(pm_bytes cell)
{
    uint8_t codes[LOOKED_AT];
    size_t count;
    pm_error ignored;
    cell.size = pm_min(cell.size, LOOKED_AT);
    pm_status status = pm_read_oligo(cell, codes, &count, &ignored);
    if (status == PM_DONE)
        return PM_BLANK;
    if (status == PM_OK && count >= SHORTEST_SITE &&
        are_mostly_bases(cell, (pm_bytes){codes, count}))
        return count >= SURE_BASES ? PM_BASES : PM_CAPITALS;
    if (pm_count_among(cell, CAPITALS "*") == cell.size)
        return cell.size >= SURE_RESIDUES ? PM_RESIDUES : cell.size > 2 ? PM_CAPITALS : PM_WORDS;
    return is_motif(cell) ? PM_RESIDUES : PM_WORDS;
}

bool pm_has_run_of_bases(pm_bytes cell)
{
    size_t run = 0;
    for (size_t at = 0; at < cell.size && run < RUN; at++)
        run = pm_is_among(pm_to_lower(pm_byte_at(cell, at)), "acgtu") ? run + 1 : 0;
    return run == RUN;
}

bool pm_resembles_oligo(pm_bytes cell)
{
    size_t letters = 0, codes = 0, plain = 0;
    for (size_t at = 0; at < pm_min(cell.size, LOOKED_AT); at++) {
        uint8_t byte = pm_to_upper(pm_byte_at(cell, at));
        letters += pm_is_letter(byte);
        codes += pm_is_among(byte, "ACGTURYSWKMBDHVNI");
        plain += pm_is_among(byte, "ACGTUN");
    }
    return letters >= LONGER_THAN_NAMES && 10 * codes >= 9 * letters && 2 * plain >= letters;
}

bool pm_is_mostly_capitals(pm_bytes cell)
{
    size_t letters = 0, capitals = 0;
    for (size_t at = 0; at < pm_min(cell.size, LOOKED_AT); at++) {
        letters += pm_is_letter(pm_byte_at(cell, at));
        capitals += pm_is_among(pm_byte_at(cell, at), CAPITALS);
    }
    return capitals >= SHORTEST_SITE && 3 * capitals >= 2 * letters;
}

/* ---- Headings ---- */

/* A plural counts too. */
static bool is_listed(pm_bytes word, const char *list)
{
    return pm_is_one_of(word, list) || (word.size > 3 && pm_spells(pm_tail(word, 1), "s") &&
                                        pm_is_one_of(pm_slice(word, 0, word.size - 1), list));
}

/* The bytes from C3 to C5 start an accented letter in UTF-8. */
static bool is_of_word(uint8_t byte)
{
    return pm_is_letter(byte) || (byte >= 0xc3 && byte <= 0xc5);
}

/* Words end at anything but a letter, and before the capital of a word such as "ForwardPrimer". */
static pm_bytes take_word(pm_bytes *text)
{
    size_t size = 0;
    while (text->size > 0 && !pm_is_letter(pm_byte_at(*text, 0)))
        pm_take_bytes(text, 1);
    while (is_of_word(pm_byte_at(*text, size)) &&
           !(size > 2 && pm_byte_at(*text, size) < 'a' && pm_byte_at(*text, size - 1) >= 'a'))
        size++;
    return pm_take_bytes(text, size);
}

struct pm_sheet_heading pm_read_heading(pm_bytes cell, bool is_above_patterns)
{
    struct pm_sheet_heading heading = {.has_only_known_words = true};
    cell.size = pm_min(cell.size, LOOKED_AT);
    for (pm_bytes word; (word = take_word(&cell)).size > 0;) {
        bool is_forward = is_listed(word, "forward fwd fw f left sense");
        bool is_reverse = is_listed(word, "reverse rev rv r right antisense");
        bool is_sure = is_listed(word, "sequence seq sequenz pattern motif regex peptide");
        bool is_likely =
            is_listed(word, "primer oligo oligonucleotide probe guide grna sgrna crrna "
                            "spacer protospacer barcode bc index adapter site enzyme");
        bool is_name = is_listed(word, "name id label");
        bool is_detail = is_listed(
            word, "tm length len gc position start end number no count score size type note");
        bool is_known = is_forward || is_reverse || is_sure || is_likely || is_name || is_detail ||
                        is_listed(word, "sample assay gene target description comment dna rna to");
        heading.has_known_word |= is_known;
        heading.has_only_known_words &= is_known;
        heading.is_forward |= is_forward;
        heading.is_reverse |= is_reverse;
        heading.names_patterns |= is_sure;
        heading.may_name_patterns |= is_forward || is_reverse || is_sure || is_likely;
        heading.names_others |= is_name || (is_detail && !is_above_patterns);
    }
    heading.has_only_known_words &= heading.has_known_word;
    if (heading.names_others)
        heading.names_patterns = heading.may_name_patterns = heading.is_forward =
            heading.is_reverse = false;
    return heading;
}
