/* "Did you mean": the name at the least edit distance, if that is small for the word's length. */
#include "base/spelling.h"
#include "base/slices.h"

enum { LONGEST_WORD = 31 };

bool pm_spells(pm_bytes typed, const char *name)
{
    const uint8_t *bytes = typed.data;
    size_t i = 0;
    while (i < typed.size && name[i] && pm_to_lower(bytes[i]) == (uint8_t)name[i])
        i++;
    return i == typed.size && !name[i];
}

/* Optimal string alignment distance, ignoring case: swapping two neighbours is one edit. */
static size_t edit_distance(pm_bytes typed, const char *name)
{
    const uint8_t *bytes = typed.data;
    size_t rows[3][LONGEST_WORD + 1] = {{0}};
    size_t length = strlen(name);
    for (size_t i = 0; i <= length; i++) {
        size_t *row = rows[i % 3], *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        for (size_t j = 0; j <= typed.size; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            uint8_t wanted = pm_to_lower((uint8_t)name[i - 1]), got = pm_to_lower(bytes[j - 1]);
            row[j] = pm_min(above[j - 1] + (wanted != got), pm_min(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && pm_to_lower((uint8_t)name[i - 2]) == got &&
                wanted == pm_to_lower(bytes[j - 2]))
                row[j] = pm_min(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[length % 3][typed.size];
}

struct pm_speller pm_speller_for(pm_bytes typed)
{
    return (struct pm_speller){.typed = typed, .distance = (typed.size + 2) / 3 + 1};
}

void pm_speller_consider(struct pm_speller *speller, const char *name)
{
    if (speller->typed.size > LONGEST_WORD)
        return;
    size_t distance = edit_distance(speller->typed, name);
    if (distance < speller->distance) {
        speller->nearest = name;
        speller->distance = distance;
    }
}

bool pm_is_one_of(pm_bytes text, const char *words)
{
    for (pm_bytes rest = pm_string_bytes(words); rest.size > 0;) {
        pm_bytes word = pm_take_field(&rest, ' ');
        size_t same = 0;
        while (same < word.size && pm_to_lower(pm_byte_at(text, same)) == pm_byte_at(word, same))
            same++;
        if (same == word.size && same == text.size)
            return true;
    }
    return false;
}
