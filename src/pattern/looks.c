/* Heuristics that recognise DNA, PROSITE, regular expressions, matrices and modified peptides. */
#include "pattern/looks.h"
#include "base/spaces.h"

static bool is_capital(uint8_t byte)
{
    return byte != pm_to_lower(byte);
}

/* The byte at `offset`, or 0 beyond the end. */
static uint8_t byte_at(pm_bytes pattern, size_t offset)
{
    return offset < pattern.size ? ((const uint8_t *)pattern.data)[offset] : 0;
}

/* Most amino acids are nucleotide codes too, so most letters must be plain bases; in a motif, which
 * has few letters, nearly all. */
bool pm_looks_like_dna(pm_bytes pattern, bool is_motif)
{
    size_t plain = 0, letters = 0;
    for (size_t i = 0; (i = pm_skip_spaces(pattern, i)) < pattern.size; i++) {
        uint8_t byte = pm_to_lower(byte_at(pattern, i));
        if (is_motif && (byte == 'x' || !pm_is_letter(byte)))
            continue;
        if (!pm_is_among(byte, "acgtunryswkmbdhvi"))
            return false;
        plain += pm_is_among(byte, "acgtun");
        letters++;
    }
    return plain >= 4 && 100 * plain >= (is_motif ? 80 : 60) * letters;
}

bool pm_looks_like_motif(pm_bytes pattern)
{
    bool has_element = false;
    for (size_t i = 0; i < pattern.size; i++) {
        uint8_t byte = byte_at(pattern, i), next = byte_at(pattern, i + 1);
        if (!pm_is_letter(byte) && !pm_is_digit(byte) && !pm_is_among(byte, "-[]{}(),<>. "))
            return false;
        bool is_class = pm_is_among(byte, "[{") && is_capital(next);
        bool is_count = (is_capital(byte) || pm_is_among(byte, "xn]}")) && next == '(' &&
                        pm_is_digit(byte_at(pattern, i + 2));
        bool is_between_hyphens =
            byte == '-' && (is_capital(next) || next == 'x') && byte_at(pattern, i + 2) == '-';
        has_element |= is_class || is_count || is_between_hyphens;
    }
    return has_element;
}

bool pm_looks_like_regex(pm_bytes pattern)
{
    for (size_t i = 0; i < pattern.size; i++) {
        uint8_t byte = byte_at(pattern, i), next = byte_at(pattern, i + 1);
        bool is_repeated = pm_is_among(byte, ".])") && pm_is_among(next, "*+?");
        bool is_between_capitals =
            is_capital(byte) && pm_is_among(next, ".*+?|") &&
            (is_capital(byte_at(pattern, i + 2)) || pm_is_among(byte_at(pattern, i + 2), ".["));
        if (is_repeated || is_between_capitals || (byte == '{' && pm_is_digit(next)) ||
            (byte == '[' && next == '^') || (byte == '(' && next == '?') ||
            (byte == '\\' && pm_is_among(next, "dwsb.")))
            return true;
    }
    return pattern.size > 1 &&
           (byte_at(pattern, 0) == '^' || byte_at(pattern, pattern.size - 1) == '$');
}

bool pm_looks_like_matrix(pm_bytes pattern)
{
    size_t numbers = 0, lines = 1;
    for (size_t i = 0; i < pattern.size; i++) {
        numbers += pm_is_space(byte_at(pattern, i)) && pm_is_digit(byte_at(pattern, i + 1));
        lines += byte_at(pattern, i) == '\n';
    }
    return lines >= 3 && numbers >= 8;
}

bool pm_has_hyphens_of_motif(pm_bytes pattern)
{
    for (size_t i = 0; i < pattern.size; i++)
        if (byte_at(pattern, i + 1) == '-' &&
            (byte_at(pattern, i + 2) == '[' ||
             (byte_at(pattern, i) == ']' && pm_is_letter(byte_at(pattern, i + 2)))))
            return true;
    return false;
}

bool pm_excludes_letter(pm_bytes pattern, uint8_t capital)
{
    bool is_negated = false;
    for (size_t i = 0; i < pattern.size; i++) {
        uint8_t byte = byte_at(pattern, i);
        is_negated = byte == '[' ? byte_at(pattern, i + 1) == '^' : is_negated && byte != ']';
        if (is_negated && byte == capital)
            return true;
    }
    return false;
}

/* PROSITE has whole numbers in round brackets, and capitals in the others. */
bool pm_looks_like_modification(pm_bytes pattern, size_t offset)
{
    enum { LONGEST_NAME = 100 };
    uint8_t opening = byte_at(pattern, offset);
    if (opening == '+')
        return pm_is_digit(byte_at(pattern, offset + 1));
    uint8_t before = offset > 0 ? byte_at(pattern, offset - 1) : 0;
    if (!pm_is_among(opening, "([{") || before == 'x')
        return false;
    size_t letters = 0, small = 0, digits = 0, signs = 0, at = offset + 1;
    for (; !pm_is_among(byte_at(pattern, at), ")]}"); at++) {
        uint8_t byte = byte_at(pattern, at);
        if (!byte || pm_is_among(byte, ",|") || at - offset > LONGEST_NAME)
            return false;
        letters += pm_is_letter(byte);
        small += pm_is_letter(byte) && !is_capital(byte);
        digits += pm_is_digit(byte);
        signs += pm_is_among(byte, "+.");
    }
    bool is_mass = digits > 0 && signs > 0;
    bool is_name = small > 1 && (small < letters || is_capital(before));
    return opening == '('   ? is_mass || letters > 1
           : opening == '[' ? digits > 0 || is_name
                            : is_mass;
}
