/* Text for people: error messages and explanations, built in fixed buffers. */
#ifndef PM_BASE_MESSAGE_H
#define PM_BASE_MESSAGE_H

#include "base/common.h"

void pm_error_set(pm_error *error, const char *format, ...) PM_PRINTF(2);

/* These set the error's message, and evaluate to its status. */
#define PM_FAIL(error, ...) (pm_error_set(error, __VA_ARGS__), (pm_status)PM_INVALID)
#define PM_REFUSE(error, ...) (pm_error_set(error, __VA_ARGS__), (pm_status)PM_TOO_BIG)

/* For PM_INVALID and PM_TOO_BIG, prefixes the message with this text and a colon. Gives
 * `status`. */
pm_status pm_blame(pm_status status, pm_error *error, const char *format, ...) PM_PRINTF(3);

/* As pm_blame, but appends the pattern, so that the user can find the row that holds it. */
pm_status pm_quote_pattern(pm_status status, pm_error *error, pm_bytes pattern);

/* A line under construction. What does not fit is dropped. */
struct pm_line {
    char *end;   /* its terminator */
    size_t room; /* bytes left, the terminator's included */
};

void pm_line_add(struct pm_line *line, const char *format, ...) PM_PRINTF(2);

/* A user's text, made fit for a message: short, on one line, and valid UTF-8. An invisible
 * character is named, as in <U+200B>. */
struct pm_shown {
    char text[72];
};

struct pm_shown pm_show(const void *bytes, size_t size);

/* Shows the first character of a text that is not empty. */
struct pm_shown pm_show_letter(const uint8_t *text, size_t size);

struct pm_shown_path {
    char text[256];
};

/* As pm_show, but a long path loses its start instead of its end. */
struct pm_shown_path pm_show_path(const char *path);

/* "s", unless `count` is 1. */
static inline const char *pm_plural(size_t count)
{
    return count == 1 ? "" : "s";
}

#endif
