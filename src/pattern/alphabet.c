/* The IUPAC codes of bases and amino acids, their complements, and messages on foreign letters. */
#include "pattern/alphabet.h"
#include "base/message.h"
#include "base/oligo.h"
#include "base/utf8.h"
#include "pattern/looks.h"

#define OR_ADD_REGEX ", or add 'regex' for a regular expression"
#define BIT(letter) (UINT32_C(1) << ((letter) - 'A'))
#define AT(letter) [(letter) - 'A']

enum { A = BIT('A'), C = BIT('C'), G = BIT('G'), T = BIT('T') };

static const uint32_t bases[26] = {
    AT('A') = A,         AT('C') = C,         AT('G') = G,         AT('T') = T,
    AT('U') = T,         AT('R') = A | G,     AT('Y') = C | T,     AT('S') = C | G,
    AT('W') = A | T,     AT('K') = G | T,     AT('M') = A | C,     AT('B') = C | G | T,
    AT('D') = A | G | T, AT('H') = A | C | T, AT('V') = A | C | G, AT('N') = A | C | G | T,
};

static void define_residues(uint32_t meaning[26], bool i_equals_l)
{
    for (size_t letter = 0; letter < 26; letter++)
        meaning[letter] = UINT32_C(1) << letter;
    if (i_equals_l)
        meaning AT('I') = BIT('L');
    meaning AT('B') = BIT('D') | BIT('N');
    meaning AT('Z') = BIT('E') | BIT('Q');
    meaning AT('J') = meaning AT('I') | BIT('L');
    meaning AT('X') = 0;
    for (size_t letter = 0; letter < 26; letter++)
        meaning AT('X') |= meaning[letter];
}

struct pm_letters pm_letters_for(const struct pm_options *options)
{
    struct pm_letters letters = {.any_case = true, .wild = options->has[PM_OPTION_WILD]};
    if (options->has[PM_OPTION_DNA]) {
        letters.molecule = PM_DNA;
        memcpy(letters.meaning, bases, sizeof bases);
    } else if (options->has[PM_OPTION_PROTEIN]) {
        letters.molecule = PM_PROTEIN;
        define_residues(letters.meaning, options->has[PM_OPTION_IL]);
    } else {
        letters.any_case = options->has[PM_OPTION_NOCASE];
    }
    return letters;
}

enum relation { LIES_WITHIN, MEETS };

/* The letters, in both cases, whose meaning is a subset of `meaning`, or intersects it. */
static struct pm_letter_set related(const struct pm_letters *letters, enum relation relation,
                                    uint32_t meaning)
{
    uint64_t found = 0;
    for (size_t letter = 0; letter < 26; letter++) {
        uint32_t own = letters->meaning[letter];
        found |= (uint64_t)((own & meaning) && (relation == MEETS || !(own & ~meaning))) << letter;
    }
    return (struct pm_letter_set){{0, found << 'A' % 64 | found << 'a' % 64}};
}

struct pm_letter_set pm_letters_within(const struct pm_letters *letters, uint32_t meaning)
{
    return related(letters, letters->wild ? MEETS : LIES_WITHIN, meaning);
}

struct pm_letter_set pm_letters_outside(const struct pm_letters *letters, uint32_t meaning)
{
    return related(letters, MEETS, ~meaning);
}

struct pm_letter_set pm_letters_like(const struct pm_letters *letters, uint8_t byte)
{
    if (letters->molecule != PM_PLAIN_TEXT)
        return pm_letters_within(letters, pm_meaning_of(letters, byte));
    struct pm_letter_set set = {{0}};
    pm_letter_set_add(&set, byte);
    if (letters->any_case && pm_is_letter(byte))
        pm_letter_set_add(&set, byte ^ ('a' - 'A'));
    return set;
}

void pm_letters_fold(const struct pm_letters *letters, uint8_t fold[256])
{
    for (size_t byte = 0; byte < 256; byte++) {
        uint32_t meaning = pm_meaning_of(letters, (uint8_t)byte);
        fold[byte] = pm_is_definite(meaning) ? (uint8_t)('a' + pm_lowest_bit(meaning))
                     : letters->any_case     ? pm_to_lower((uint8_t)byte)
                                             : (uint8_t)byte;
    }
}

size_t pm_position_of(pm_bytes pattern, size_t offset)
{
    size_t position = 1;
    for (size_t at = 1; at <= offset; at++)
        position += at == pattern.size || !pm_is_continuation(((const uint8_t *)pattern.data)[at]);
    return position;
}

pm_status pm_refuse_modifications(const struct pm_letters *letters, pm_bytes pattern,
                                  pm_error *error)
{
    for (size_t at = 0; at < pattern.size && letters->molecule == PM_PROTEIN; at++)
        if (pm_looks_like_modification(pattern, at))
            return PM_FAIL(error,
                           "'%s' at position %zu of the pattern starts a modification; drop the "
                           "modifications, and give the peptide's letters alone%s",
                           pm_show((const uint8_t *)pattern.data + at, 1).text,
                           pm_position_of(pattern, at),
                           pm_looks_like_regex(pattern) ? OR_ADD_REGEX : "");
    return PM_OK;
}

pm_status pm_fail_foreign(const struct pm_letters *letters, pm_bytes pattern, size_t offset,
                          pm_error *error)
{
    PM_TRY(pm_refuse_modifications(letters, pattern, error));
    const uint8_t *letter = (const uint8_t *)pattern.data + offset;
    bool is_syntax = pm_is_among(*letter, "-[{(<");
    bool may_be_regex = pm_is_among(*letter, "[{(|*+?.^$\\") || pm_looks_like_regex(pattern);
    size_t bare;
    bool is_oligo =
        letters->molecule == PM_DNA && pm_read_oligo(pattern, NULL, &bare, error) == PM_OK;
    return PM_FAIL(error, "'%s' at position %zu of the pattern is not %s; %s%s%s",
                   pm_show_letter(letter, pattern.size - offset).text,
                   pm_position_of(pattern, offset),
                   letters->molecule == PM_DNA ? "an IUPAC nucleotide code" : "an amino acid",
                   is_syntax                     ? "remove it, or add 'prosite' for a motif"
                   : letters->molecule == PM_DNA ? "use ACGTU or RYSWKMBDHVN"
                                                 : "use the letters A to Z",
                   pm_looks_like_matrix(pattern) ? ", or add 'matrix' for a matrix"
                   : may_be_regex                ? OR_ADD_REGEX
                                                 : "",
                   is_oligo ? "; pm_oligo(text) gives the bare bases of an oligo" : "");
}

uint8_t pm_complement(uint8_t byte)
{
    static const char complements[] = "TVGHEFCDIJMLKNOPQYSAABWXRZ"; /* of A to Z */
    enum { CASE_BIT = 'a' - 'A' };
    uint8_t place = (uint8_t)((byte | CASE_BIT) - 'a');
    return place <= 'z' - 'a' ? (uint8_t)(complements[place] | (byte & CASE_BIT)) : byte;
}

static bool holds_either_case(const uint8_t *bytes, size_t size, uint8_t capital)
{
    return memchr(bytes, capital, size) || memchr(bytes, pm_to_lower(capital), size);
}

/* Characters of several bytes are reversed on their own first, which keeps them whole. */
static void reverse_wide_characters(uint8_t *bytes, size_t size)
{
    for (size_t start = 0, end = 1; start < size; start = end++) {
        while (end + 8 <= size && !(pm_load64(bytes + end) & pm_repeat_byte(0x80))) {
            start = end + 7;
            end += 8;
        }
        while (end < size && pm_is_continuation(bytes[end]))
            end++;
        pm_reverse_bytes(bytes + start, bytes + end);
    }
}

void pm_reverse_complement(void *sequence, size_t size, pm_unit unit)
{
    uint8_t *bytes = sequence;
    if (size == 0)
        return;
    bool is_rna = holds_either_case(bytes, size, 'U') && !holds_either_case(bytes, size, 'T');
    if (unit == PM_UTF8)
        reverse_wide_characters(bytes, size);
    for (uint8_t *start = bytes, *end = bytes + size; start < end; start++) {
        uint8_t first = pm_complement(*start);
        *start = pm_complement(*--end);
        *end = first;
    }
    for (size_t i = 0; i < size && is_rna; i++)
        bytes[i] = (uint8_t)(bytes[i] + (pm_to_lower(bytes[i]) == 't' ? 'U' - 'T' : 0));
}
