/* Translation of DNA into protein by NCBI's genetic codes. */
#ifndef PM_PATTERN_TRANSLATION_H
#define PM_PATTERN_TRANSLATION_H

#include "base/buffer.h"
#include "base/message.h"

/* Replaces the contents of `residues` with one frame of the text. Frames are 1 to 3 and -1 to -3,
 * and `code` is as for pm_genetic_code. A whole coding sequence starts with M if its first codon
 * can start a gene, and loses its last stop. */
pm_status pm_translate(pm_bytes text, pm_unit unit, int frame, size_t code, bool is_cds,
                       struct pm_buffer *residues);

/* Fails unless `text` spells the number of a code. */
pm_status pm_genetic_code_read(pm_bytes text, size_t *number, pm_error *error);

/* The residues of the codons AAA, AAC, ... TTT. 0 stands for the standard code. */
const char *pm_genetic_code(size_t number);

/* Writes the residues of 3 * `count` letters; on the minus strand, of their reverse complement. */
void pm_translate_codons(const pm_host *host, const char *code, const uint8_t *letters,
                         size_t count, bool is_minus, uint8_t *residues);

/* The residue of a gene's first or last codon, by the code of that number, from 1. */
uint8_t pm_translate_gene_end(const pm_host *host, size_t number, const uint8_t *letters,
                              bool is_minus, bool is_start);

#endif
