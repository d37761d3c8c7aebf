/* Parses a location of the INSDC feature table, which GenBank, EMBL and UniProt share. An uncertain
 * position counts as its outermost possibility, and a part in another entry is left out. */
#include "io/feature.h"

enum { DEEPEST = 32 };

struct position {
    int64_t least, most;
};

static bool take_number(pm_bytes *text, int64_t *number)
{
    return pm_parse_position(pm_take_bytes(text, pm_count_among(*text, PM_DIGITS)), number);
}

/* Such as 7, <7, 7>, ?7, ?, 7.9, (7.9) or one-of(7,9). */
static bool take_position(pm_bytes *text, struct position *position)
{
    bool is_unsure = pm_take_text(text, "?");
    if (is_unsure && !pm_is_digit(pm_byte_at(*text, 0))) {
        *position = (struct position){PM_UNKNOWN_POSITION, PM_UNKNOWN_POSITION};
        return true;
    }
    pm_take_bytes(text, pm_is_among(pm_byte_at(*text, 0), "<>"));
    bool is_list = pm_take_text(text, "one-of(") || pm_take_text(text, "(");
    *position = (struct position){INT64_MAX, 0};
    for (int64_t number; take_number(text, &number);) {
        position->least = number < position->least ? number : position->least;
        position->most = number > position->most ? number : position->most;
        if (!pm_is_among(pm_byte_at(*text, 0), is_list ? ".," : ".") ||
            !pm_is_digit(pm_byte_at(*text, 1)))
            return is_list ? pm_take_text(text, ")") : (pm_take_text(text, ">"), true);
        pm_take_bytes(text, 1);
    }
    return false;
}

/* Takes an accession and its colon off the front, if there is one. */
static bool take_remote_entry(pm_bytes *text)
{
    size_t size = 0;
    for (uint8_t byte; pm_is_letter(byte = pm_byte_at(*text, size)) || pm_is_digit(byte) ||
                       pm_is_among(byte, "._-|");)
        size++;
    return pm_byte_at(*text, size) == ':' && pm_take_bytes(text, size + 1).size > 1;
}

/* PM_DONE if the text is no range. */
static pm_status take_range(struct pm_feature_draft *draft, pm_bytes *text, char strand,
                            pm_error *error)
{
    bool is_remote = take_remote_entry(text);
    struct position from, to;
    if (!take_position(text, &from))
        return PM_DONE;
    to = from;
    bool is_between = pm_take_text(text, "^");
    if ((is_between || pm_take_text(text, "..")) && !take_position(text, &to))
        return PM_DONE;
    if (is_remote)
        return PM_OK;
    if (is_between && (to.most == from.least + 1 || to.most == 1))
        return pm_add_part(draft, (struct pm_feature_span){from.least + 1, from.least, strand});
    /* Old entries of UniProt put a removed first residue at 0. */
    return from.least == 0
               ? pm_add_part(draft, (struct pm_feature_span){1, to.most, strand})
               : pm_add_range(draft, (struct pm_feature_span){from.least, to.most, strand}, error);
}

/* PM_DONE if the text is no location. */
static pm_status take_location(struct pm_feature_draft *draft, pm_bytes text, char strand,
                               pm_error *error)
{
    struct {
        bool complements;
        size_t first_part;
    } open[DEEPEST];
    size_t depth = 0;
    do {
        for (bool complements;
             (complements = pm_take_text(&text, "complement(")) || pm_take_text(&text, "join(") ||
             pm_take_text(&text, "order(") || pm_take_text(&text, "bond(");
             depth++) {
            if (depth == DEEPEST)
                return PM_REFUSE(error, "the location has more than %d brackets within each other",
                                 DEEPEST);
            open[depth].complements = complements;
            open[depth].first_part = pm_part_count(draft);
        }
        PM_TRY(take_range(draft, &text, strand, error));
        while (depth > 0 && pm_take_text(&text, ")"))
            if (open[--depth].complements)
                pm_complement_parts(draft, open[depth].first_part);
    } while (depth > 0 && pm_take_text(&text, ","));
    return depth == 0 && text.size == 0 ? PM_OK : PM_DONE;
}

pm_status pm_parse_location(struct pm_feature_draft *draft, pm_bytes location, char strand,
                            pm_error *error)
{
    pm_status status = take_location(draft, location, strand, error);
    if (status != PM_DONE)
        return status;
    return location.size == 0
               ? PM_FAIL(error, "the feature has no location")
               : PM_FAIL(error, "'%s' is no location, such as 1..9 or join(1..3,7..9)",
                         pm_show(location.data, location.size).text);
}
