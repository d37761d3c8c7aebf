/* Cuts the text of a sheet into rows and cells, as spreadsheets write them (RFC 4180). */
#ifndef PM_IO_CELLS_H
#define PM_IO_CELLS_H

#include "base/buffer.h"

enum { PM_NO_SEPARATOR = 0 };

/* The rows that are yet to be taken. A copy reads them again. */
struct pm_rows {
    pm_bytes rest;
    uint64_t line;      /* at which `rest` starts */
    uint8_t separator;  /* a space stands for any white space, but not for that within an oligo */
    bool splits_oligos; /* unless this is set */
};

struct pm_cells {
    struct pm_buffer text, ends; /* the cells one after another; a size_t for each */
    size_t count, filled;
    uint64_t line; /* at which the row starts */
};

/* Takes the next row that has any text. PM_DONE if there is none. */
pm_status pm_take_row(struct pm_rows *rows, struct pm_cells *cells, pm_error *error);

/* Without quotes, and without spaces at its ends. It is empty beyond the row's end. */
pm_bytes pm_cell(const struct pm_cells *cells, size_t column);

/* Whether the row starts with a '#' that is not part of a number, as in #1. */
bool pm_is_comment_row(const struct pm_cells *cells);

/* Takes a line off the front, and gives it without its end. */
pm_bytes pm_take_line(struct pm_rows *rows);

void pm_cells_free(struct pm_cells *cells);

#endif
