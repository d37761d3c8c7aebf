/* Reads the words of pm_trim, and applies them in turn. engine/edit/adapter.c finds an adapter. */
#include "lab/trim.h"
#include "base/decimal.h"
#include "base/slices.h"
#include "base/spelling.h"
#include "engine/edit/edit.h"
#include "lab/quality.h"
#include "search/words.h"
#include "simd/kernels.h"

enum { QUALITY = PM_ADAPTER3 + 1, ERRORS, OVERLAP, WORD_COUNT };
enum { MOST_ADAPTERS = 1000 };

static const char *const names[WORD_COUNT] = {"adapter5", "adapter3", "quality", "errors",
                                              "overlap"};

struct pm_trimmer {
    struct pm_arena arena; /* holds all, this struct included */
    struct pm_subject read;
    struct pm_adapter **adapters[2];
    size_t counts[WORD_COUNT]; /* how often each word is given */
    size_t quality, overlap;
    struct pm_error_rate rate;
};

/* ---- Words ---- */

static pm_status identify(pm_bytes name, size_t *word, pm_error *error)
{
    struct pm_speller speller = pm_speller_for(name);
    for (*word = 0; *word < WORD_COUNT; ++*word)
        if (pm_spells(name, names[*word]))
            return PM_OK;
    for (size_t i = pm_spells(name, "adapter") ? WORD_COUNT : 0; i < WORD_COUNT; i++)
        pm_speller_consider(&speller, names[i]);
    struct pm_shown shown = pm_show(name.data, name.size);
    return speller.nearest
               ? PM_FAIL(error, "unknown word '%s'; did you mean '%s'?", shown.text,
                         speller.nearest)
               : PM_FAIL(error,
                         "unknown word '%s'; the words are adapter3=, adapter5=, quality=, errors= "
                         "and overlap=",
                         shown.text);
}

/* As in cutadapt, a number from 1 on counts errors, and one below that is a rate. */
static bool read_rate(pm_bytes value, struct pm_error_rate *rate)
{
    bool is_percentage = pm_is_text(pm_tail(value, 1), "%");
    value.size -= is_percentage;
    rate->letters = 0;
    if (!is_percentage && pm_parse_number(value, PM_LONGEST_ADAPTER, &rate->errors))
        return true;
    rate->letters = PM_HUNDRED_PERCENT;
    return pm_parse_shifted_number(value, PM_PERCENT_DECIMALS + (is_percentage ? 0 : 2),
                                   PM_HUNDRED_PERCENT, &rate->errors) &&
           rate->errors < PM_HUNDRED_PERCENT;
}

static pm_status read_setting(struct pm_trimmer *trimmer, size_t word, pm_bytes value,
                              pm_error *error)
{
    struct pm_shown shown = pm_show(value.data, value.size);
    if (++trimmer->counts[word] > (word < QUALITY ? MOST_ADAPTERS : 1))
        return word < QUALITY ? PM_REFUSE(error, "the limit is %d adapters", MOST_ADAPTERS)
                              : PM_FAIL(error, "'%s' is given twice; keep one", names[word]);
    if (word < QUALITY && value.size == 0)
        return PM_FAIL(error, "'%s' needs bases, as in '%s=AGATCGGAAGAGC'", names[word],
                       names[word]);
    if (word == QUALITY && !pm_parse_number(value, PM_HIGHEST_QUALITY, &trimmer->quality))
        return PM_FAIL(error, "'quality=%s' needs a Phred score from 0 to %d, as in 'quality=20'",
                       shown.text, PM_HIGHEST_QUALITY);
    if (word == ERRORS && !read_rate(value, &trimmer->rate))
        return PM_FAIL(
            error, "'errors=%s' needs a rate below 100%%, as in 'errors=10%%', or a whole number",
            shown.text);
    if (word == OVERLAP &&
        (!pm_parse_number(value, INT32_MAX, &trimmer->overlap) || trimmer->overlap == 0))
        return PM_FAIL(error, "'overlap=%s' needs a whole number from 1, as in 'overlap=3'",
                       shown.text);
    return PM_OK;
}

/* The first pass reads the settings, for which the second compiles the adapters. */
static pm_status read_words(struct pm_trimmer *trimmer, pm_bytes words, bool compiles,
                            pm_error *error)
{
    size_t compiled[2] = {0, 0}, word;
    for (pm_bytes value; (value = pm_take_option_word(&words)).size > 0;) {
        PM_TRY(identify(pm_take_field(&value, '='), &word, error));
        if (!compiles) {
            PM_TRY(read_setting(trimmer, word, value, error));
        } else if (word < QUALITY) {
            pm_status status = pm_adapter_compile(
                &trimmer->arena, value, word == PM_ADAPTER5 ? PM_TEXT_START : PM_TEXT_END,
                trimmer->rate, trimmer->overlap, &trimmer->adapters[word][compiled[word]++], error);
            PM_TRY(pm_blame(status, error, "adapter '%s'", pm_show(value.data, value.size).text));
            PM_TRY(pm_meter_spend(&trimmer->read.meter, 10000));
        }
    }
    return PM_OK;
}

static pm_status compile(struct pm_trimmer *trimmer, pm_bytes words, pm_error *error)
{
    PM_TRY(read_words(trimmer, words, false, error));
    for (size_t side = PM_ADAPTER5; side <= PM_ADAPTER3; side++)
        if (!(trimmer->adapters[side] =
                  PM_NEW(&trimmer->arena, struct pm_adapter *, trimmer->counts[side])))
            return PM_NO_MEMORY;
    return read_words(trimmer, words, true, error);
}

pm_status pm_trimmer_new(const pm_host *host, pm_bytes words, struct pm_trimmer **made,
                         pm_error *error)
{
    struct pm_arena arena = {.host = host};
    struct pm_trimmer *trimmer = PM_NEW(&arena, struct pm_trimmer, 1);
    *made = NULL;
    if (!trimmer)
        return PM_NO_MEMORY;
    *trimmer = (struct pm_trimmer){arena, .read.meter.host = host, .overlap = 3, .rate = {1, 10}};
    pm_status status = compile(trimmer, words, error);
    if (status == PM_OK)
        *made = trimmer;
    else
        pm_trimmer_free(trimmer);
    return status;
}

void pm_trimmer_free(struct pm_trimmer *trimmer)
{
    if (trimmer)
        pm_arena_free(&trimmer->arena);
}

size_t pm_trimmer_footprint(const struct pm_trimmer *trimmer)
{
    return trimmer->arena.footprint;
}

/* ---- Trimming ---- */

/* Of several adapters, the one with the highest score is cut, and then that with fewer errors. */
static pm_status cut_adapter(struct pm_trimmer *trimmer, size_t side, pm_bytes seq,
                             struct pm_trimmed *trimmed)
{
    struct pm_adapter_match best = {.distance = SIZE_MAX}, match;
    trimmer->read.size = trimmed->until - trimmed->from;
    for (size_t i = 0; i < trimmer->counts[side] && trimmer->read.size > 0; i++) {
        trimmer->read.bytes = (const uint8_t *)seq.data + trimmed->from;
        pm_status status = pm_adapter_find(trimmer->adapters[side][i], &trimmer->read, &match);
        if (status != PM_OK && status != PM_DONE)
            return status;
        if (status == PM_OK && (best.distance == SIZE_MAX || match.score > best.score ||
                                (match.score == best.score && match.distance < best.distance)))
            best = match;
        PM_TRY(pm_meter_spend(&trimmer->read.meter, trimmer->read.size));
    }
    trimmed->distances[side] = best.distance;
    if (best.distance != SIZE_MAX && side == PM_ADAPTER5)
        trimmed->from += best.end;
    else if (best.distance != SIZE_MAX)
        trimmed->until = trimmed->from + best.start;
    return PM_OK;
}

static pm_status check_read(const struct pm_trimmer *trimmer, pm_bytes seq, const pm_bytes *qual,
                            pm_error *error)
{
    bool (*is_ascii)(const uint8_t *, size_t) = trimmer->arena.host->kernels->is_ascii;
    if (!is_ascii(seq.data, seq.size) || (qual && !is_ascii(qual->data, qual->size)))
        return PM_FAIL(error, "the read '%s' has a character that is not ASCII; remove it",
                       pm_show(seq.data, seq.size).text);
    if (qual && qual->size != seq.size)
        return PM_FAIL(error, "%zu base%s but %zu quality value%s; cut both alike", seq.size,
                       pm_plural(seq.size), qual->size, pm_plural(qual->size));
    if (!qual && trimmer->counts[QUALITY])
        return PM_FAIL(error, "'quality' needs quality values, and `qual` is NULL; leave it out");
    return PM_OK;
}

pm_status pm_trim(struct pm_trimmer *trimmer, pm_bytes seq, const pm_bytes *qual,
                  struct pm_trimmed *trimmed, pm_error *error)
{
    PM_TRY(check_read(trimmer, seq, qual, error));
    trimmed->from = 0;
    trimmed->until = qual && trimmer->quality ? pm_good_prefix(*qual, trimmer->quality) : seq.size;
    PM_TRY(cut_adapter(trimmer, PM_ADAPTER5, seq, trimmed));
    return cut_adapter(trimmer, PM_ADAPTER3, seq, trimmed);
}
