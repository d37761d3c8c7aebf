/* For the readers of annotations and sheets, which open their files with pm_fastx_open too. */
#ifndef PM_IO_READER_H
#define PM_IO_READER_H

#include "io/formats.h"

/* Unpacks and decodes the file from here on, and gives its format if a signature shows that. */
pm_status pm_fastx_recognise(pm_fastx *reader, const struct pm_format **format, pm_error *error);

/* Gives the id and the description of the record that a parser has just read. */
pm_status pm_fastx_split_header(pm_fastx *reader, pm_record *record);

/* The bytes that have been read from the file, before any unpacking. */
uint64_t pm_fastx_bytes_read(const pm_fastx *reader);

/* Puts the file's name and the line before an error. Gives `status`. */
pm_status pm_fastx_locate(const pm_fastx *reader, uint64_t line, pm_status status, pm_error *error);

#endif
