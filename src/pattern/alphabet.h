/* What the letters of DNA and proteins stand for, and which letters of a text each accepts. */
#ifndef PM_PATTERN_ALPHABET_H
#define PM_PATTERN_ALPHABET_H

#include "pattern/options.h"

/* The bytes that one position of a pattern accepts. */
struct pm_letter_set {
    uint64_t words[4];
};

static inline bool pm_letter_set_has(const struct pm_letter_set *set, uint8_t byte)
{
    return set->words[byte / 64] >> byte % 64 & 1;
}

static inline void pm_letter_set_add(struct pm_letter_set *set, uint8_t byte)
{
    set->words[byte / 64] |= (uint64_t)1 << byte % 64;
}

enum pm_molecule { PM_PLAIN_TEXT, PM_DNA, PM_PROTEIN };

struct pm_letters {
    enum pm_molecule molecule;
    bool any_case, wild;
    uint32_t meaning[26]; /* by letter: a bit for each base or residue; 0 if it is foreign */
};

struct pm_letters pm_letters_for(const struct pm_options *options);

static inline uint32_t pm_meaning_of(const struct pm_letters *letters, uint8_t byte)
{
    return pm_is_letter(byte) ? letters->meaning[pm_to_lower(byte) - 'a'] : 0;
}

/* How a byte of a pattern is read. Inosine pairs with every base, but in a text I is foreign. */
static inline uint8_t pm_pattern_letter(const struct pm_letters *letters, uint8_t byte)
{
    return letters->molecule == PM_DNA && pm_to_lower(byte) == 'i' ? 'N' : byte;
}

/* Whether a meaning is a single base or residue. */
static inline bool pm_is_definite(uint32_t meaning)
{
    return meaning && !(meaning & (meaning - 1));
}

/* The text letters that a pattern letter of this meaning accepts, and those of PROSITE's {..}. */
struct pm_letter_set pm_letters_within(const struct pm_letters *letters, uint32_t meaning);
struct pm_letter_set pm_letters_outside(const struct pm_letters *letters, uint32_t meaning);

/* The text letters that the pattern letter `byte` accepts, in any alphabet. */
struct pm_letter_set pm_letters_like(const struct pm_letters *letters, uint8_t byte);

/* Fills a table that maps all bytes of equal meaning, such as T, t, U and u, to the same byte. */
void pm_letters_fold(const struct pm_letters *letters, uint8_t fold[256]);

/* Fails with the letter at `offset` of the pattern and its position. */
pm_status pm_fail_foreign(const struct pm_letters *letters, pm_bytes pattern, size_t offset,
                          pm_error *error);

/* Fails if the pattern is a peptide with modifications, and otherwise gives PM_OK. */
pm_status pm_refuse_modifications(const struct pm_letters *letters, pm_bytes pattern,
                                  pm_error *error);

/* The position, in characters from 1, of the byte at `offset`. */
size_t pm_position_of(pm_bytes pattern, size_t offset);

/* The IUPAC complement in the same case; any other byte is its own. */
uint8_t pm_complement(uint8_t byte);

#endif
