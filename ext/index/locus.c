/* Parses pm_region's positions and strand. They often come from imported files, so text that spells
 * a number is accepted. */
#include "index/locus.h"
#include "base/decimal.h"
#include "base/message.h"
#include "base/spaces.h"
#include "base/spelling.h"

enum { FAR_BEYOND_ANY_ROW = INT32_MAX };

static struct pm_locus between(size_t first, size_t last)
{
    return (struct pm_locus){pm_sub_sat(first, 1), last, false};
}

/* A negative position is read as 0. PM_DONE for NULL. */
static pm_status read_position(sqlite3_value *given, const char *name, size_t *position,
                               pm_error *error)
{
    if (sqlite3_value_type(given) == SQLITE_INTEGER) {
        sqlite3_int64 number = sqlite3_value_int64(given);
        *position = number < 0                    ? 0
                    : number > FAR_BEYOND_ANY_ROW ? FAR_BEYOND_ANY_ROW
                                                  : (size_t)number;
        return PM_OK;
    }
    struct pm_value value;
    PM_TRY(pm_value_read(given, &value));
    if (value.type == SQLITE_NULL)
        return PM_DONE;
    pm_bytes digits = value.bytes;
    bool is_negative = pm_take_sign(&digits);
    if (!pm_parse_shifted_number(digits, 0, FAR_BEYOND_ANY_ROW, position))
        return PM_FAIL(error, "the %s is '%s'; give a whole number", name,
                       pm_show(value.bytes.data, value.bytes.size).text);
    *position = is_negative ? 0 : *position;
    return PM_OK;
}

/* GFF3 and BED write '.' or '?' for no strand, and Ensembl's tables have 1 and -1. */
static pm_status read_strand(sqlite3_value *given, bool *is_minus, pm_error *error)
{
    static const char *const forward[] = {"+", "", ".", "?", "1", "1.0"};
    struct pm_value value;
    PM_TRY(pm_value_read(given, &value));
    for (size_t i = 0; i < PM_COUNT_OF(forward); i++)
        if (pm_spells(value.bytes, forward[i]))
            return PM_OK;
    *is_minus = pm_spells(value.bytes, "-") || pm_spells(value.bytes, "-1") ||
                pm_spells(value.bytes, "-1.0");
    return *is_minus ? PM_OK
                     : PM_FAIL(error, "the strand is '%s'; give '+' or '-'",
                               pm_show(value.bytes.data, value.bytes.size).text);
}

pm_status pm_locus_from_values(int count, sqlite3_value **values, struct pm_locus *locus,
                               pm_error *error)
{
    size_t first, last;
    PM_TRY(read_position(values[0], "start", &first, error));
    PM_TRY(read_position(values[1], "end", &last, error));
    *locus = between(first, last);
    return count > 2 ? read_strand(values[2], &locus->is_minus, error) : PM_OK;
}

/* Leaves `*number` as it is if the text is blank. */
static bool read_digits(pm_bytes text, size_t *number, bool *is_blank)
{
    const uint8_t *bytes = text.data;
    size_t read = 0;
    bool has_digit = false;
    for (size_t at = 0; (at = pm_skip_spaces(text, at)) < text.size; at++) {
        if (pm_is_digit(bytes[at]))
            *number = read = (size_t)pm_append_digit(read, bytes[at], FAR_BEYOND_ANY_ROW);
        else if (bytes[at] != ',')
            return false;
        has_digit |= pm_is_digit(bytes[at]);
    }
    *is_blank = pm_skip_spaces(text, 0) == text.size;
    return has_digit || *is_blank;
}

enum pm_range_form pm_locus_from_text(pm_bytes range, struct pm_locus *locus)
{
    const uint8_t *text = range.data, *hyphen = memchr(text, '-', range.size);
    size_t before = hyphen ? (size_t)(hyphen - text) : 0, first = 1, last = FAR_BEYOND_ANY_ROW;
    bool lacks_first, lacks_last;
    if (!hyphen || !read_digits((pm_bytes){text, before}, &first, &lacks_first) ||
        !read_digits((pm_bytes){hyphen + 1, range.size - before - 1}, &last, &lacks_last) ||
        (lacks_first && lacks_last))
        return PM_NO_RANGE;
    *locus = between(first, last);
    return lacks_first || lacks_last ? PM_OPEN_RANGE : PM_CLOSED_RANGE;
}
