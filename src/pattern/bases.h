/* A part of a DNA text at two bits a letter, for the bit-plane engine. Case is lost, and U is T. */
#ifndef PM_PATTERN_BASES_H
#define PM_PATTERN_BASES_H

#include "base/buffer.h"

struct pm_bases {
    struct pm_buffer memory; /* of the three arrays */
    size_t size, capacity;   /* in letters */
    uint8_t *codes;          /* A, C, G and T as 0 to 3, four to a byte from its lowest bits */
    bool has_others;         /* letters that are no base; their codes mean nothing */
    uint8_t *others;         /* a bit for each letter; set up only if there are any */
    uint8_t *letters;        /* the byte of each such letter, at its position */
};

/* Empties `bases` and makes room for `capacity` letters, plus padding for reads of whole words. */
pm_status pm_bases_reset(struct pm_bases *bases, size_t capacity);

/* These append, within the capacity. */
void pm_bases_add_letters(struct pm_bases *bases, const uint8_t *letters, size_t count);
void pm_bases_add_codes(struct pm_bases *bases, const uint8_t *codes, size_t from, size_t count);
void pm_bases_add_part(struct pm_bases *bases, const struct pm_bases *whole, size_t from,
                       size_t count);
void pm_bases_add_blanks(struct pm_bases *bases, size_t count); /* which read as A */

/* Turns some of the letters that were added as codes into `letter`. */
void pm_bases_overwrite(struct pm_bases *bases, size_t from, size_t count, uint8_t letter);

/* Writes letters as bytes. `out` may be their own place in `letters`. */
void pm_bases_spell(const struct pm_bases *bases, size_t from, size_t count, uint8_t *out);

/* The 64 bits that start at index `bit`. It reads nine bytes. */
static inline uint64_t pm_bits_from(const uint8_t *bits, size_t bit)
{
    const uint8_t *at = bits + bit / 8;
    return pm_load64(at) >> bit % 8 | (uint64_t)at[8] << 1 << (63 - bit % 8);
}

#endif
