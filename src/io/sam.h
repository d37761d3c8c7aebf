/* What SAM and BAM share: the flags of an alignment, and its bases as codes of four bits. */
#ifndef PM_IO_SAM_H
#define PM_IO_SAM_H

#include "io/record.h"

#define PM_SAM_BASES "=ACMGRSVTWYHKDBN" /* by their codes */

/* Whether a record is a read's own, and not a secondary or supplementary alignment of it. */
static inline bool pm_sam_is_primary(uint64_t flags)
{
    return !(flags & 0x900);
}

/* Begins a record, with /1 or /2 after the name of a mate. */
pm_status pm_sam_begin_record(pm_fastx *reader, pm_bytes name, uint64_t flags, pm_error *error);

/* Turns a read that is stored as the minus strand back into what was sequenced. */
void pm_sam_end_record(pm_fastx *reader, uint64_t flags);

#endif
