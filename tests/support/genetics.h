/* Strands and frames, worked out letter by letter and sharing no code with the core. */
#ifndef TESTS_SUPPORT_GENETICS_H
#define TESTS_SUPPORT_GENETICS_H

#include "support/reference.h"

/* The bases that a code stands for, in capitals; "" for any other byte. */
const char *bases_of(uint8_t letter);

/* By the genetic code 1 or 2. */
uint8_t residue_of(const uint8_t codon[3], size_t code);

/* A strand of a text, or one of its frames. */
struct frame {
    char strand;
    size_t skipped, step; /* letters of the text: before its first, and in each */
    size_t text_size;
    pm_bytes letters; /* to be freed */
};

/* Translates by `code`, unless that is 0. */
struct frame frame_of(pm_bytes text, char strand, size_t skipped, size_t code);

/* Adds a hit of the frame as one of its text. */
void add_hit_of_frame(struct hits *hits, const struct frame *frame, pm_hit hit, size_t member);

#endif
