/* The parser of GenBank, EMBL and UniProt flat files. */
#ifndef PM_IO_FLAT_H
#define PM_IO_FLAT_H

#include "io/record.h"

pm_status pm_parse_flat(pm_fastx *reader, pm_error *error);

#endif
