/* See genetics.h. */
#include "support/genetics.h"

#include <ctype.h>
#include <stdlib.h>

static const char codes[] = "ACGTURYSWKMBDHVN", complements[] = "TGCAAYRSWMKVHDBN";

const char *bases_of(uint8_t letter)
{
    static const char *const meanings[] = {"A",  "C",  "G",  "T",   "T",   "AG",  "CT",  "CG",
                                           "AT", "GT", "AC", "CGT", "AGT", "ACT", "ACG", "ACGT"};
    const char *found = letter ? strchr(codes, toupper(letter)) : NULL;
    return found ? meanings[found - codes] : "";
}

static size_t place_of(char base)
{
    return base == 'T' ? 0 : base == 'C' ? 1 : base == 'A' ? 2 : 3;
}

uint8_t residue_of(const uint8_t codon[3], size_t code)
{
    static const char *const tables[] = {
        "FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG",
        "FFLLSSSSYY**CCWWLLLLPPPPHHQQRRRRIIMMTTTTNNKKSS**VVVVAAAADDEEGGGG"};
    char readings[65] = "", *end = readings;
    for (const char *first = bases_of(codon[0]); *first; first++)
        for (const char *second = bases_of(codon[1]); *second; second++)
            for (const char *third = bases_of(codon[2]); *third; third++)
                *end++ = tables[code - 1]
                               [16 * place_of(*first) + 4 * place_of(*second) + place_of(*third)];
    const char same[] = {readings[0], '\0'};
    return end == readings                     ? 'X'
           : !readings[strspn(readings, same)] ? (uint8_t)*same
           : !readings[strspn(readings, "DN")] ? 'B'
           : !readings[strspn(readings, "EQ")] ? 'Z'
           : !readings[strspn(readings, "IL")] ? 'J'
                                               : 'X';
}

struct frame frame_of(pm_bytes text, char strand, size_t skipped, size_t code)
{
    const uint8_t *bytes = text.data;
    uint8_t *letters = calloc(text.size + 1, 1);
    require(letters != NULL, "memory");
    for (size_t i = 0; i < text.size; i++) {
        uint8_t letter = bytes[strand == '-' ? text.size - 1 - i : i];
        letters[i] = strand == '-' && *bases_of(letter)
                         ? (uint8_t)complements[strchr(codes, toupper(letter)) - codes]
                         : letter;
    }
    size_t size = code ? 0 : text.size;
    for (size_t at = skipped; code && at + 3 <= text.size; at += 3)
        letters[size++] = residue_of(letters + at, code);
    return (struct frame){strand, skipped, code ? 3 : 1, text.size, {letters, size}};
}

void add_hit_of_frame(struct hits *hits, const struct frame *frame, pm_hit hit, size_t member)
{
    size_t start = frame->skipped + frame->step * hit.start,
           end = frame->skipped + frame->step * hit.end;
    hit.start = frame->strand == '-' ? frame->text_size - end : start;
    hit.end = hit.start + (end - start);
    hit.strand = frame->strand;
    hit.offset = member;
    add_hit(hits, hit);
}
