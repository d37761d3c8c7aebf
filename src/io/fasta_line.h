/* A line of FASTA or PIR that follows a header. Most hold letters alone; the rest have numbers,
 * spaces or marks around them, or are no sequence at all. */
#ifndef PM_IO_FASTA_LINE_H
#define PM_IO_FASTA_LINE_H

#include "io/record.h"

/* Adds the letters of the present part to the sequence. PM_DONE if it ends the record; the present
 * line is then the next header, if there is one. */
pm_status pm_add_fasta_line(pm_fastx *reader, pm_error *error);

/* Whether pm_add_fasta_line is sure to add all of a plain part that has no '>', and is not empty.
 */
static inline bool pm_is_bare_sequence(const uint8_t *bytes, size_t size)
{
    enum { FIRST = 1, LAST = 2, LOWER_CASE = 'a' - 'A' };
    static const uint8_t needs_look_as[256] = {
        [';'] = FIRST, ['#'] = FIRST, ['!'] = FIRST, ['@'] = FIRST,         ['/'] = FIRST,
        ['{'] = FIRST, ['['] = FIRST, ['O'] = FIRST, ['0'] = FIRST,         ['1'] = FIRST,
        ['2'] = FIRST, ['3'] = FIRST, ['4'] = FIRST, ['5'] = FIRST,         ['6'] = FIRST,
        ['7'] = FIRST, ['8'] = FIRST, ['9'] = FIRST, ['\''] = FIRST | LAST, ['`'] = FIRST | LAST,
        ['}'] = LAST,  ['+'] = FIRST};
    bool may_be_capitalised = size > 1 && (~bytes[0] & bytes[1] & LOWER_CASE) && bytes[1] >= 'a';
    bool may_be_error = size > 3 && (bytes[3] | LOWER_CASE) == 'o';
    return !(needs_look_as[bytes[0]] & FIRST) && !(needs_look_as[bytes[size - 1]] & LAST) &&
           !may_be_capitalised && !may_be_error;
}

#endif
