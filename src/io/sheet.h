/* A list of patterns as people keep it: a table with any usual separator, FASTA, or one a line. */
#ifndef PM_IO_SHEET_H
#define PM_IO_SHEET_H

#include "base/common.h"

/* Its texts are valid UTF-8, and empty where there is none. */
struct pm_sheet_row {
    uint64_t line;
    pm_bytes label, patterns[2];
    pm_bytes cells; /* JSON */
};

/* Reads the next row, which lasts until the next call. The reader must give nothing else. With
 * `wants_patterns`, it fails if it cannot tell their columns. */
pm_status pm_next_sheet_row(pm_fastx *reader, bool wants_patterns, bool wants_cells,
                            struct pm_sheet_row *row, pm_error *error);

#endif
