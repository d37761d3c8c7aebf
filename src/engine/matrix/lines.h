/* The text of matrices, as lines and their fields. */
#ifndef PM_MATRIX_LINES_H
#define PM_MATRIX_LINES_H

#include "base/buffer.h"

struct pm_matrix_lines {
    pm_bytes line;          /* the present one, without white space at its ends */
    size_t number;          /* of that, from 1 */
    pm_bytes rest;          /* after it */
    size_t marks;           /* byte-order marks before it */
    bool follows_tab;       /* which began the line, and may end an empty cell */
    bool ends_at_mark;      /* so the next has the same number */
    bool has_ended;         /* there is no present line */
    struct pm_buffer *kept; /* optional: gets the lines that are used */
};

/* Puts ' ' for each space beyond ASCII, as lines know no others. Byte-order marks stay. */
void pm_make_matrix_spaces_plain(struct pm_buffer *file);

void pm_matrix_lines_begin(struct pm_matrix_lines *lines, pm_bytes text);
void pm_matrix_lines_skip(struct pm_matrix_lines *lines);

/* Gives the next line that is neither blank nor a comment, or nothing. */
pm_bytes pm_matrix_lines_peek(const struct pm_matrix_lines *lines);

/* Whether the present line starts with a tab that is no indent, but stands above the name of the
 * row below. */
bool pm_matrix_lines_have_tab_corner(const struct pm_matrix_lines *lines);

/* Keeps the present line, and moves on. */
pm_status pm_matrix_lines_use(struct pm_matrix_lines *lines);

/* These take the first off `text`, and give nothing if there is none. Names are parted by white
 * space, and fields also by the punctuation of tables. */
pm_bytes pm_take_name(pm_bytes *text);
pm_bytes pm_take_field(pm_bytes *text);
pm_bytes pm_take_field_with_commas(pm_bytes *text);

static inline bool pm_has_fields(pm_bytes line)
{
    return pm_take_field(&line).size > 0;
}

static inline uint8_t pm_first_byte(pm_bytes text)
{
    return text.size ? *(const uint8_t *)text.data : 0;
}

#endif
