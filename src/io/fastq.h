/* The parser of FASTQ. */
#ifndef PM_IO_FASTQ_H
#define PM_IO_FASTQ_H

#include "io/record.h"

/* Reads the record whose header is the present line, or that follows. */
pm_status pm_parse_fastq(pm_fastx *reader, pm_error *error);

#endif
