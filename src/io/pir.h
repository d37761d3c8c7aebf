/* The parser of PIR, also called NBRF. */
#ifndef PM_IO_PIR_H
#define PM_IO_PIR_H

#include "io/record.h"

/* Reads the rest of a record whose header has been read, and starts with a type code. If it proves
 * to be FASTA, it is read as that. */
pm_status pm_parse_pir(pm_fastx *reader, pm_error *error);

#endif
