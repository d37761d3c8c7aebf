/* The text of matrices, as lines and their fields. */
#ifndef PM_MATRIX_LINES_H
#define PM_MATRIX_LINES_H

#include "base/buffer.h"

struct pm_matrix_lines {
    pm_bytes line;          /* the present one, without white space at its ends */
    size_t number;          /* of that, from 1 */
    pm_bytes rest;          /* after it */
    bool has_ended;         /* there is no present line */
    struct pm_buffer *kept; /* optional: gets the lines that are used */
};

void pm_matrix_lines_begin(struct pm_matrix_lines *lines, pm_bytes text);
void pm_matrix_lines_skip(struct pm_matrix_lines *lines);

/* Moves on as well. */
pm_status pm_matrix_lines_use(struct pm_matrix_lines *lines);

/* Both take the first off `text`, and give nothing if there is none. Names are parted by white
 * space, and fields also by the punctuation of tables. */
pm_bytes pm_take_name(pm_bytes *text);
pm_bytes pm_take_field(pm_bytes *text);

static inline uint8_t pm_first_byte(pm_bytes text)
{
    return text.size ? *(const uint8_t *)text.data : 0;
}

#endif
