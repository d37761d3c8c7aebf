/* Encodes a plan as xBestIndex's idxNum and idxStr, and decodes it for xFilter.
 *
 * Bit 0 of idxNum marks a call, and the higher bits the columns read. idxStr names the keys, in
 * words that EXPLAIN QUERY PLAN shows: "search by id start> start<", and "search[]" for a list of
 * arguments. Last come the arguments that the query reads but the plan lacks, as "pm_algo?". */
#include "vtab/plan.h"

static const char *const suffixes[PM_RELATION_COUNT] = {
    [PM_EQUALS] = "",
    [PM_IS_IN] = "[]",
    [PM_AT_LEAST] = ">",
    [PM_AT_MOST] = "<",
};

static const char list_word[] = "search[]";

enum { LACKING_SUFFIX = '?' };

int pm_plan_write(const struct pm_signature *signature, const struct pm_plan *plan,
                  unsigned lacking, sqlite3_index_info *info)
{
    uint64_t optional = 0;
    for (int column = signature->listed_columns; column < signature->column_count; column++)
        optional |= (uint64_t)pm_is_result(signature, column) << column;
    info->idxNum = plan->is_call ? (int)((info->colUsed & optional) << 1 | 1) : 0;

    sqlite3_str *text = sqlite3_str_new(NULL);
    if (signature->listed_columns && (plan->is_call || plan->key_count == 0))
        sqlite3_str_appendall(text, plan->takes_list ? list_word
                                    : plan->is_call  ? "search"
                                                     : "list");
    if (plan->key_count > 0)
        sqlite3_str_appendall(text, sqlite3_str_length(text) ? " by" : "by");
    for (const struct pm_key *key = plan->keys; key < plan->keys + plan->key_count; key++)
        sqlite3_str_appendf(text, " %s%s", pm_column_at(signature, key->column)->name,
                            suffixes[key->relation]);
    for (int argument = 0; argument < signature->argument_count; argument++)
        if (lacking >> argument & 1)
            sqlite3_str_appendf(text, "%s%s%c", sqlite3_str_length(text) ? " " : "",
                                signature->columns[signature->first_argument + argument].name,
                                LACKING_SUFFIX);
    int rc = sqlite3_str_errcode(text);
    info->idxStr = sqlite3_str_finish(text);
    info->needToFreeIdxStr = info->idxStr != NULL;
    return rc;
}

static void read_key(const struct pm_signature *signature, pm_bytes word, struct pm_plan *plan)
{
    size_t length = strcspn(word.data, " [<>");
    pm_bytes name = {word.data, length},
             suffix = {(const char *)word.data + length, word.size - length};
    for (int column = PM_ROWID_COLUMN; column < signature->column_count; column++) {
        const char *known = pm_column_at(signature, column)->name;
        if (!known || !pm_bytes_equal(name, pm_string_bytes(known)))
            continue;
        PM_ASSERT(plan->key_count < PM_MOST_KEYS);
        for (enum pm_relation relation = 0; relation < PM_RELATION_COUNT; relation++)
            if (pm_bytes_equal(suffix, pm_string_bytes(suffixes[relation])))
                plan->keys[plan->key_count++] = (struct pm_key){column, relation};
    }
}

void pm_plan_read(const struct pm_signature *signature, int number, const char *text,
                  struct pm_plan *plan)
{
    unsigned optional = (unsigned)number >> 1;
    *plan = (struct pm_plan){.is_call = number & 1,
                             .takes_list = strncmp(text, list_word, sizeof list_word - 1) == 0,
                             .reads_hits = optional != 0,
                             .columns = optional |
                                        (unsigned)pm_low_bits((size_t)signature->listed_columns)};
    for (size_t size; *text; text += size + (text[size] == ' ')) {
        size = strcspn(text, " ");
        read_key(signature, (pm_bytes){text, size}, plan);
    }
}

unsigned pm_plan_lacks(const struct pm_signature *signature, const char *text)
{
    unsigned lacking = 0;
    for (int argument = 0; argument < signature->argument_count; argument++) {
        const char *name = signature->columns[signature->first_argument + argument].name;
        const char *word = strstr(text, name);
        lacking |= (unsigned)(word && word[strlen(name)] == LACKING_SUFFIX) << argument;
    }
    return lacking;
}
