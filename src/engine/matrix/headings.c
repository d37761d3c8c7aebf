/* Recognises the line that names a table's columns, and tells it from a row of the table. */
#include "base/decimal.h"
#include "engine/matrix/internal.h"

uint8_t pm_base_named(pm_bytes field)
{
    uint8_t letter = field.size == 1 ? pm_first_byte(field) : 0;
    return pm_is_among(letter, "ACGTUacgtu") ? pm_base_code(letter) : PM_NO_BASE;
}

pm_bytes pm_serial_number_of(pm_bytes field)
{
    const uint8_t *bytes = field.data;
    size_t stem = field.size;
    while (stem > 0 && pm_is_digit(bytes[stem - 1]))
        stem--;
    return stem < field.size && (stem == 0 || pm_is_letter(bytes[0]))
               ? (pm_bytes){bytes + stem, field.size - stem}
               : (pm_bytes){0};
}

static bool starts_with_empty_cell(pm_bytes line)
{
    return pm_is_among(pm_first_byte(line), ",;") ||
           (line.size >= 2 && memcmp(line.data, "\"\"", 2) == 0);
}

static bool ends_with_quote(pm_bytes line)
{
    return line.size > 0 && ((const uint8_t *)line.data)[line.size - 1] == '"';
}

struct pm_heading pm_heading_of_bases(pm_bytes line)
{
    struct pm_heading heading = {4, .names_bases = true};
    if (pm_first_byte(line) == '#')
        line = (pm_bytes){(const uint8_t *)line.data + 1, line.size - 1};
    pm_bytes field = pm_take_matrix_field(&line);
    if (pm_base_named(field) == PM_NO_BASE && pm_is_letter(pm_first_byte(field))) {
        heading.has_corner = true;
        field = pm_take_matrix_field(&line);
    }
    unsigned named = 0;
    for (size_t i = 0; i < 4; i++, field = pm_take_matrix_field(&line))
        named |= 1U << (heading.bases[i] = pm_base_named(field));
    return named == 0xf && !pm_has_fields(line) ? heading : (struct pm_heading){0};
}

/* The number of fields, if they count up after one stem, as V1 V2 V3 do. Otherwise 0. */
static size_t count_serial_names(pm_bytes names)
{
    pm_bytes first_stem = {0};
    double first = 0, number;
    size_t count = 0;
    for (pm_bytes name; (name = pm_take_matrix_field(&names)).size > 0; count++) {
        pm_bytes digits = pm_serial_number_of(name), stem = {name.data, name.size - digits.size};
        if (digits.size == 0 || !pm_parse_decimal(digits, &number))
            return 0;
        if (count == 0) {
            first_stem = stem;
            first = number;
        }
        if (number != first + (double)count || !pm_bytes_equal(stem, first_stem))
            return 0;
    }
    return count;
}

/* The number of fields, if each is a letter, perhaps made unique as in T.1. Otherwise 0. */
static size_t count_letters(pm_bytes names)
{
    size_t count = 0;
    for (pm_bytes name; (name = pm_take_matrix_field(&names)).size > 0; count++) {
        const uint8_t *bytes = name.data;
        if (!pm_is_letter(bytes[0]) || (name.size > 1 && bytes[1] != '.'))
            return 0;
    }
    return count;
}

/* Whether the line differs from the row below it by quotes or an empty first cell. Without such a
 * sign, a heading of plain numbers or letters could be a row. */
static bool stands_out(const struct pm_matrix_lines *lines)
{
    pm_bytes below = pm_matrix_lines_peek(lines).line, rest = below,
             first = pm_take_matrix_field(&rest);
    bool is_row = pm_base_named(first) != PM_NO_BASE || pm_serial_number_of(first).size > 0 ||
                  pm_is_digit(pm_first_byte(first));
    return is_row && (pm_matrix_lines_have_tab_corner(lines) ||
                      (ends_with_quote(lines->line) && !ends_with_quote(below)) ||
                      (starts_with_empty_cell(lines->line) && !starts_with_empty_cell(below)));
}

static bool is_above_base(const struct pm_matrix_lines *lines)
{
    pm_bytes below = pm_matrix_lines_peek(lines).line;
    return pm_base_named(pm_take_matrix_field(&below)) != PM_NO_BASE;
}

/* A consensus needs rows labelled with bases; otherwise its letters may be misspelt base names. */
static size_t count_consensus(const struct pm_matrix_lines *lines)
{
    size_t count = count_letters(lines->line);
    return count > 0 && stands_out(lines) && is_above_base(lines) ? count : 0;
}

static struct pm_heading heading_of_positions(const struct pm_matrix_lines *lines)
{
    struct pm_heading heading = {0};
    pm_bytes names = lines->line, rest = names, first = pm_take_matrix_field(&rest);
    /* A shorter word is a base, or one of TRANSFAC's tags. */
    if (first.size > 2 && pm_is_letter(pm_first_byte(first)) && !pm_serial_number_of(first).size) {
        heading.has_corner = true;
        names = rest;
        first = pm_take_matrix_field(&rest);
    }
    size_t count = count_serial_names(names);
    bool heads_bases = heading.has_corner && count > 1 && is_above_base(lines);
    bool is_numbered = count > 0 && (pm_is_digit(pm_first_byte(first))
                                         ? heads_bases || stands_out(lines)
                                         : count > 1 || ends_with_quote(lines->line));
    heading.columns = is_numbered ? count : count_consensus(lines);
    return heading;
}

struct pm_heading pm_heading_at(const struct pm_matrix_lines *lines)
{
    struct pm_heading heading = pm_heading_of_bases(lines->line);
    if (heading.columns == 0)
        heading = heading_of_positions(lines);
    heading.has_empty_corner = heading.columns > 0 && (starts_with_empty_cell(lines->line) ||
                                                       pm_matrix_lines_have_tab_corner(lines));
    heading.has_corner |= heading.has_empty_corner;
    return heading;
}
