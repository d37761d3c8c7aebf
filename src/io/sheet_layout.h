/* Works out how a sheet is laid out: its separator, its headings, and which column holds what. */
#ifndef PM_IO_SHEET_LAYOUT_H
#define PM_IO_SHEET_LAYOUT_H

#include "io/cells.h"

#define PM_NO_SUCH_COLUMN SIZE_MAX

struct pm_sheet_layout {
    struct pm_rows body;       /* the rows below any titles and headings */
    struct pm_cells headings;  /* none if `count` is 0 */
    size_t label, patterns[2]; /* columns; without the first pattern's, the sheet is ambiguous */
};

/* Takes the whole sheet in `body`. `cells` is scratch, and has the line of an error. */
pm_status pm_find_sheet_layout(struct pm_sheet_layout *layout, struct pm_cells *cells,
                               pm_error *error);

#endif
