/* Telling what a file is, when it does not start as our formats should. */
#ifndef PM_IO_RECOGNISE_H
#define PM_IO_RECOGNISE_H

#include "io/stream.h"

enum { PM_BYTES_TO_RECOGNISE = 512, PM_LONGER_THAN_WORDS = 24 };

bool pm_is_marked_as_utf8(const struct pm_stream *stream);

/* The name of the other format with which the stream starts, or NULL. */
const char *pm_other_format(const struct pm_stream *stream);

/* The name of the kind of table of which this may be a row, or NULL. */
const char *pm_table_format(const uint8_t *line, size_t size);

/* Takes a run of letters. */
bool pm_is_capitalised(const uint8_t *word, size_t size);

/* Whether a line above the first header is more likely sequence than a title. */
bool pm_looks_like_sequence(const uint8_t *line, size_t size);

#endif
