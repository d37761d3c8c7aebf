/* Telling sequence from the prose, markup and JSON that a failed download leaves in a file. */
#ifndef PM_IO_MESSAGES_H
#define PM_IO_MESSAGES_H

#include "base/message.h"

/* Whether the line opens as the reports of NCBI, ENA and UniProt do. No title does. */
bool pm_reports_failure(pm_bytes line);

/* Whether it is what Ensembl's BioMart writes in place of a sequence that does not exist. */
bool pm_says_no_sequence(pm_bytes line);

/* For a line that is one word of printable ASCII, and does not start with a digit. pm_write_fasta
 * writes no line of which this is true. */
bool pm_is_one_word_message(pm_bytes line);

/* For any other line. */
bool pm_is_prose(pm_bytes line);

static inline pm_status pm_fail_as_message(pm_bytes line, pm_error *error)
{
    return PM_FAIL(error,
                   "'%s' is text, not sequence; if a download failed, fetch the file again, or "
                   "put '#' before a line that is a remark",
                   pm_show(line.data, line.size).text);
}

#endif
