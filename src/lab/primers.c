/* Reads a PCR's primers and options. Each strand gets its own scan of a primer, since a palindrome
 * binds to both. */
#include "base/slices.h"
#include "base/spaces.h"
#include "lab/pcr.h"
#include "pattern/alphabet.h"
#include "search/words.h"

enum { USUAL_LONGEST = 10000 };

struct parser {
    struct pm_letters alphabet;
    struct pm_buffer words; /* of one search */
    pm_bytes binding[2];    /* each primer without its tail */
    struct pm_scan_provider *provider;
};

static pm_status blame_primer(pm_status status, size_t primer, pm_error *error)
{
    return pm_blame(status, error, "the %s primer", primer == PM_FORWARD ? "forward" : "reverse");
}

/* Keeps a primer's letters. With `anneal`, takes all but the last so many off `*primer`. */
static pm_status take_tail(struct pm_primers *primers, const struct pm_letters *alphabet,
                           size_t number, pm_bytes *primer, pm_error *error)
{
    const uint8_t *bytes = primer->data;
    struct pm_buffer *letters = &primers->letters[number];
    bool has_tail = primers->options.has[PM_OPTION_ANNEAL];
    letters->size = primers->tails[number] = 0;
    for (size_t i = 0; (i = pm_skip_spaces(*primer, i)) < primer->size; i++) {
        if (has_tail && !pm_meaning_of(alphabet, pm_pattern_letter(alphabet, bytes[i])))
            return pm_quote_pattern(pm_fail_foreign(alphabet, *primer, i, error), error, *primer);
        PM_TRY(pm_buffer_append(letters, bytes + i, 1));
    }
    if (has_tail)
        primers->tails[number] =
            pm_sub_sat(letters->size, primers->options.value[PM_OPTION_ANNEAL]);
    if (primers->tails[number] > 0)
        *primer = pm_slice(pm_buffer_contents(letters), primers->tails[number], letters->size);
    return PM_OK;
}

/* The next letter of a primer as a number that is the same for all its spellings, or 0. */
static uint32_t take_letter(const struct pm_letters *alphabet, pm_bytes primer, size_t *at)
{
    const uint8_t *bytes = primer.data;
    *at = pm_skip_spaces(primer, *at);
    if (*at == primer.size)
        return 0;
    uint8_t byte = pm_pattern_letter(alphabet, bytes[(*at)++]);
    uint32_t meaning = pm_meaning_of(alphabet, byte);
    return meaning ? meaning : (uint32_t)byte << 8;
}

static bool are_one_primer(const struct pm_letters *alphabet, const pm_bytes written[2])
{
    size_t first = 0, second = 0;
    for (;;) {
        uint32_t letter = take_letter(alphabet, written[0], &first);
        if (letter != take_letter(alphabet, written[1], &second))
            return false;
        if (letter == 0)
            return true;
    }
}

static pm_status get_primer_scan(struct parser *parser, size_t primer, const char *strand,
                                 pm_scan **scan, pm_error *error)
{
    struct pm_buffer *words = &parser->words;
    size_t shared = words->size;
    PM_TRY(pm_buffer_append(words, strand, strlen(strand)));
    pm_status status = parser->provider->get_scan(parser->provider, parser->binding[primer],
                                                  pm_buffer_contents(words), scan, error);
    words->size = shared;
    return blame_primer(status, primer, error);
}

static pm_status add_orientation(struct pm_primers *primers, struct parser *parser, char strand,
                                 pm_error *error)
{
    PM_ASSERT(primers->orientation_count < PM_COUNT_OF(primers->orientations));
    struct pm_orientation *orientation = &primers->orientations[primers->orientation_count++];
    size_t left = strand == '+' ? PM_FORWARD : PM_REVERSE;
    orientation->strand = strand;
    PM_TRY(get_primer_scan(parser, left, "strand=+", &orientation->left, error));
    return get_primer_scan(parser, 1 - left, "strand=-", &orientation->right, error);
}

static pm_status read_primers(struct pm_primers *primers, struct parser *parser,
                              const pm_bytes written[2], pm_error *error)
{
    const struct pm_options *options = &primers->options;
    parser->alphabet = pm_letters_for(options);
    for (size_t i = 0; i < 2; i++) {
        parser->binding[i] = written[i];
        PM_TRY(blame_primer(take_tail(primers, &parser->alphabet, i, &parser->binding[i], error), i,
                            error));
    }
    size_t longest =
        options->has[PM_OPTION_LONGEST] ? options->value[PM_OPTION_LONGEST] : USUAL_LONGEST;
    primers->longest_span =
        pm_sub_sat(longest, primers->tails[PM_FORWARD] + primers->tails[PM_REVERSE]);
    primers->is_circular = options->has[PM_OPTION_CIRCULAR];

    primers->orientation_count = 0;
    if (pm_wants_strand(options, '+'))
        PM_TRY(add_orientation(primers, parser, '+', error));
    bool would_repeat =
        primers->orientation_count > 0 && are_one_primer(&parser->alphabet, written);
    return pm_wants_strand(options, '-') && !would_repeat
               ? add_orientation(primers, parser, '-', error)
               : PM_OK;
}

pm_status pm_primers_read(struct pm_primers *primers, const pm_bytes written[2], pm_bytes words,
                          struct pm_scan_provider *provider, pm_error *error)
{
    struct parser parser = {.words.host = primers->letters[PM_FORWARD].host, .provider = provider};
    pm_status status = pm_pcr_options_parse(words, &primers->options, &parser.words, error);
    if (status == PM_OK)
        status = read_primers(primers, &parser, written, error);
    pm_buffer_free(&parser.words);
    return status;
}
