/* The k-mer schemes of DNA, protein and text, and the postings that they give. */
#include "packed/scheme.h"

/* An ambiguous base gets the code of one of its bases, which any pattern letter that matches it
 * allows too. */
static uint8_t base_code(uint8_t byte)
{
    static const char *const letters_by_code[] = {"", "cysb", "gk", "tu"};
    for (uint8_t code = 1; code < 4; code++)
        if (pm_is_letter(byte) && strchr(letters_by_code[code], pm_to_lower(byte)))
            return code;
    return 0;
}

void pm_scheme_for(enum pm_molecule molecule, struct pm_scheme *scheme)
{
    static const struct pm_scheme shapes[] = {
        [PM_PLAIN_TEXT] =
            {.bits = 5, .kmer = 6, .stride = 3, .block_letters = 3960, .code_share = 0.09},
        [PM_DNA] = {.bits = 2, .kmer = 13, .stride = 4, .block_letters = 16000, .code_share = 0.26},
        [PM_PROTEIN] =
            {.bits = 5, .kmer = 6, .stride = 3, .block_letters = 3960, .code_share = 0.065},
    };
    *scheme = shapes[molecule];
    PM_ASSERT(scheme->kmer * scheme->bits <= 30);
    for (size_t byte = 0; byte < 256; byte++)
        scheme->code[byte] = molecule == PM_DNA ? base_code((uint8_t)byte) : byte % 32;
    for (const char *like_l = "IJij"; molecule == PM_PROTEIN && *like_l; like_l++)
        scheme->code[(uint8_t)*like_l] = scheme->code['L'];
}

void pm_postings_of(const struct pm_scheme *scheme, pm_bytes letters, size_t count, uint32_t number,
                    pm_posting *out)
{
    const uint8_t *bytes = letters.data;
    const unsigned bits = scheme->bits;
    const size_t stride = scheme->stride;
    uint64_t key = 0, mask = pm_largest_key(scheme);
    for (size_t i = 0, at = 0, end = scheme->kmer; i < count; i++, end += stride) {
        for (; at < end; at++)
            key = key << bits | (at < letters.size ? scheme->code[bytes[at]] : 0);
        out[i] = (key & mask) << 32 | (number + i);
    }
}
