/* Translation of DNA into protein by NCBI's genetic codes. */
#ifndef PM_PATTERN_TRANSLATION_H
#define PM_PATTERN_TRANSLATION_H

#include "base/buffer.h"
#include "base/message.h"

/* Replaces the contents of `residues` with one frame of the text. Frames are 1 to 3 and -1 to -3,
 * and `code` is as for pm_genetic_code. */
pm_status pm_translate(pm_bytes text, pm_unit unit, int frame, size_t code,
                       struct pm_buffer *residues);

/* Fails unless `text` spells the number of a code. */
pm_status pm_genetic_code_read(pm_bytes text, size_t *number, pm_error *error);

/* The residues of the codons AAA, AAC, ... TTT. 0 stands for the standard code. */
const char *pm_genetic_code(size_t number);

/* Writes the residues of 3 * `count` letters; on the minus strand, of their reverse complement. */
void pm_translate_codons(const pm_host *host, const char *code, const uint8_t *letters,
                         size_t count, bool is_minus, uint8_t *residues);

#endif
