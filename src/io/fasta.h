/* The parser of FASTA. */
#ifndef PM_IO_FASTA_H
#define PM_IO_FASTA_H

#include "io/record.h"

/* Reads the record whose header is the present line, or that follows. */
pm_status pm_parse_fasta(pm_fastx *reader, pm_error *error);

#endif
