/* Translates codons by the genetic codes of NCBI's table gc.prt. In codes 27, 28 and 31 some codons
 * are stops only at the end of a gene; here they give their residue. */
#include "base/decimal.h"
#include "pattern/translation.h"
#include "simd/kernels.h"

static const char *const codes[] = {
    [1] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF",
    [2] = "KNKNTTTT*S*SMIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSSWCWCLFLF",
    [3] = "KNKNTTTTRSRSMIMIQHQHPPPPRRRRTTTTEDEDAAAAGGGGVVVV*Y*YSSSSWCWCLFLF",
    [4] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSSWCWCLFLF",
    [5] = "KNKNTTTTSSSSMIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSSWCWCLFLF",
    [6] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVVQYQYSSSS*CWCLFLF",
    [9] = "NNKNTTTTSSSSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSSWCWCLFLF",
    [10] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSSCCWCLFLF",
    [11] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF",
    [12] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLSLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF",
    [13] = "KNKNTTTTGSGSMIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSSWCWCLFLF",
    [14] = "NNKNTTTTSSSSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVVYY*YSSSSWCWCLFLF",
    [15] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*YQYSSSS*CWCLFLF",
    [16] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*YLYSSSS*CWCLFLF",
    [21] = "NNKNTTTTSSSSMIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSSWCWCLFLF",
    [22] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*YLY*SSS*CWCLFLF",
    [23] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWC*FLF",
    [24] = "KNKNTTTTSSKSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSSWCWCLFLF",
    [25] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSSGCWCLFLF",
    [26] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLALEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF",
    [27] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVVQYQYSSSSWCWCLFLF",
    [28] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVVQYQYSSSSWCWCLFLF",
    [29] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVVYYYYSSSS*CWCLFLF",
    [30] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVVEYEYSSSS*CWCLFLF",
    [31] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVVEYEYSSSSWCWCLFLF",
    [32] = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*YWYSSSS*CWCLFLF",
    [33] = "KNKNTTTTSSKSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVVYY*YSSSSWCWCLFLF",
};

/* The codons that start a gene besides ATG, and those that are stops only at its end. */
static const struct {
    char starts[28], last_stops[12];
} gene_ends[PM_COUNT_OF(codes)] = {
    [1] = {"CTG TTG", ""},
    [2] = {"ATA ATC ATT GTG", ""},
    [3] = {"ATA GTG", ""},
    [4] = {"ATA ATC ATT CTG GTG TTA TTG", ""},
    [5] = {"ATA ATC ATT GTG TTG", ""},
    [9] = {"GTG", ""},
    [11] = {"ATA ATC ATT CTG GTG TTG", ""},
    [12] = {"CTG", ""},
    [13] = {"ATA GTG TTG", ""},
    [21] = {"GTG", ""},
    [23] = {"ATT GTG", ""},
    [24] = {"CTG GTG TTG", ""},
    [25] = {"GTG TTG", ""},
    [26] = {"CTG", ""},
    [27] = {"", "TGA"},
    [28] = {"", "TAA TAG TGA"},
    [31] = {"", "TAA TAG"},
    [32] = {"ATA ATC ATT CTG GTG TTG", ""},
    [33] = {"CTG GTG TTG", ""},
};

pm_status pm_genetic_code_read(pm_bytes text, size_t *number, pm_error *error)
{
    if (pm_parse_number(text, PM_COUNT_OF(codes) - 1, number) && codes[*number])
        return PM_OK;
    return PM_FAIL(error, "NCBI has no genetic code '%s'; give 1 to 6, 9 to 16, or 21 to 33",
                   pm_show(text.data, text.size).text);
}

const char *pm_genetic_code(size_t number)
{
    return codes[pm_max(number, 1)];
}

/* A letter's meaning has the number of a single base in its lowest two bits, and in its highest
 * four a bit for each base that it may be. */
enum { DEFINITE = 4, A = 0x10, C = 0x20, G = 0x40, T = 0x80 };

#define LETTER(capital, meaning) [capital] = (meaning), [(capital) + 'a' - 'A'] = (meaning)

static const uint8_t meanings[256] = {
    LETTER('A', A | DEFINITE | 0),
    LETTER('C', C | DEFINITE | 1),
    LETTER('G', G | DEFINITE | 2),
    LETTER('T', T | DEFINITE | 3),
    LETTER('U', T | DEFINITE | 3),
    LETTER('R', A | G),
    LETTER('Y', C | T),
    LETTER('S', C | G),
    LETTER('W', A | T),
    LETTER('K', G | T),
    LETTER('M', A | C),
    LETTER('B', C | G | T),
    LETTER('D', A | G | T),
    LETTER('H', A | C | T),
    LETTER('V', A | C | G),
    LETTER('N', A | C | G | T),
};

/* The codon's index in a genetic code; on the minus strand, the index of its reverse complement. */
PM_ALWAYS_INLINE size_t number_of(size_t first, size_t second, size_t third, bool is_minus)
{
    return is_minus ? 63 - (third << 4 | second << 2 | first) : first << 4 | second << 2 | third;
}

/* The narrowest amino-acid code that covers both arguments. `letter` is 0 at first. */
static uint8_t cover(uint8_t letter, uint8_t residue)
{
    static const char families[][4] = {"BDN", "ZEQ", "JIL"};
    if (letter == 0 || letter == residue)
        return residue;
    for (size_t i = 0; i < PM_COUNT_OF(families); i++)
        if (strchr(families[i], letter) && strchr(families[i], residue))
            return (uint8_t)families[i][0];
    return 'X';
}

PM_NOINLINE uint8_t translate_ambiguous(const char *code, const uint8_t codon[3], bool is_minus)
{
    if (codon[0] == meanings['N'] && codon[1] == meanings['N']) /* a gap in an assembly */
        return 'X';
    uint8_t letter = 0;
    for (unsigned first = codon[0] / A; first; first &= first - 1)
        for (unsigned second = codon[1] / A; second; second &= second - 1)
            for (unsigned third = codon[2] / A; third && letter != 'X'; third &= third - 1)
                letter = cover(letter,
                               (uint8_t)code[number_of(pm_lowest_bit(first), pm_lowest_bit(second),
                                                       pm_lowest_bit(third), is_minus)]);
    return letter ? letter : 'X';
}

/* One multiplication brings together the bases of a word's first three bytes. */
PM_ALWAYS_INLINE uint8_t translate_definite(const char *code, uint64_t word, bool is_minus)
{
    uint32_t bases = (uint32_t)(is_minus ? ~word : word) & 0x030303;
    uint32_t gathering = is_minus ? 1U << 26 | 1U << 20 | 1U << 14 : 1U << 30 | 1U << 20 | 1U << 10;
    return (uint8_t)code[bases * gathering >> 26];
}

/* `meant` holds the letters' meanings, with padding so that a word can be read at any codon. */
PM_ALWAYS_INLINE void translate_meanings(const char *code, const uint8_t *meant, size_t count,
                                         bool is_minus, uint8_t *residues)
{
    enum { GROUP = 8 }; /* codons, which are three words */
    uint64_t definite = pm_repeat_byte(DEFINITE);
    for (size_t done = 0; done < count; done += GROUP, meant += (size_t)3 * GROUP) {
        if (done + GROUP <= count && (pm_load64(meant) & pm_load64(meant + 8) &
                                      pm_load64(meant + 16) & definite) == definite) {
            _Pragma("GCC unroll 8") for (size_t i = 0; i < GROUP; i++)
                residues[is_minus ? count - 1 - done - i : done + i] =
                    translate_definite(code, pm_load64(meant + 3 * i), is_minus);
            continue;
        }
        for (size_t i = 0; i < pm_min(count - done, GROUP); i++) {
            const uint8_t *codon = meant + 3 * i;
            residues[is_minus ? count - 1 - done - i : done + i] =
                codon[0] & codon[1] & codon[2] & DEFINITE
                    ? translate_definite(code, pm_load64(codon), is_minus)
                    : translate_ambiguous(code, codon, is_minus);
        }
    }
}

void pm_translate_codons(const pm_host *host, const char *code, const uint8_t *letters,
                         size_t count, bool is_minus, uint8_t *residues)
{
    enum { AT_A_TIME = 1024 };
    uint8_t meant[3 * AT_A_TIME + sizeof(uint64_t)];
    for (size_t done = 0, part; done < count; done += part) {
        part = pm_min(count - done, AT_A_TIME);
        host->kernels->recode(meanings, letters + 3 * done, 3 * part, meant);
        memset(meant + 3 * part, 0, sizeof(uint64_t));
        if (is_minus)
            translate_meanings(code, meant, part, true, residues + count - done - part);
        else
            translate_meanings(code, meant, part, false, residues + done);
    }
}

/* Marks the listed codons in a code of 64 letters. */
static void mark_codons(const char *list, char mark, char *code)
{
    for (const uint8_t *codon = (const uint8_t *)list; *codon; codon += codon[3] ? 4 : 3)
        code[number_of(pm_base_code(codon[0]), pm_base_code(codon[1]), pm_base_code(codon[2]),
                       false)] = mark;
}

uint8_t pm_translate_gene_end(const pm_host *host, size_t number, const uint8_t *letters,
                              bool is_minus, bool is_start)
{
    char code[64];
    uint8_t residue;
    memcpy(code, pm_genetic_code(number), sizeof code);
    if (is_start)
        mark_codons(gene_ends[number].starts, 'M', code);
    else
        mark_codons(gene_ends[number].last_stops, '*', code);
    pm_translate_codons(host, code, letters, 1, is_minus, &residue);
    return residue;
}
