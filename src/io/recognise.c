/* Recognises unsupported formats by their signatures, and sequence by its letters. */
#include "io/formats.h"

static const struct signature {
    const char *name;
    pm_bytes magic;
    size_t offset;
} signatures[] = {
    {"SnapGene's own format", PM_MAGIC("\0\0\0\x0eSnapGene"), 1},
    {"SAM", PM_MAGIC("@HD\tVN:"), 0},
    {"SAM", PM_MAGIC("@SQ\tSN:"), 0},
    {"SAM", PM_MAGIC("@RG\tID:"), 0},
    {"SAM", PM_MAGIC("@PG\tID:"), 0},
    {"BAM", PM_MAGIC("BAM\1"), 0},
    {"CRAM", PM_MAGIC("CRAM\2"), 0},
    {"CRAM", PM_MAGIC("CRAM\3"), 0},
    {"VCF", PM_MAGIC("##fileformat=VCF"), 0},
    {"GFF", PM_MAGIC("##gff-version"), 0},
    {"a Clustal alignment", PM_MAGIC("CLUSTAL "), 0},
    {"a Stockholm alignment", PM_MAGIC("# STOCKHOLM"), 0},
    {"NEXUS", PM_MAGIC("#NEXUS"), 0},
    {"2bit", PM_MAGIC("\x43\x27\x41\x1a"), 0},
    {"a Word or Excel file, or a zip archive", PM_MAGIC("PK\3\4"), 0},
    {"a Word or Excel file", PM_MAGIC("\xd0\xcf\x11\xe0"), 0},
    {"RTF, from Word or TextEdit", PM_MAGIC("{\\rtf"), 0},
    {"PDF", PM_MAGIC("%PDF-"), 0},
    {"a web page", PM_MAGIC("<!DOCTYPE"), 0},
    {"a web page", PM_MAGIC("<!doctype"), 0},
    {"a web page", PM_MAGIC("<html"), 0},
    {"XML", PM_MAGIC("<?xml"), 0},
    {"a SQLite database", PM_MAGIC("SQLite format 3\0"), 0},
    {"a tar archive", PM_MAGIC("\0ustar"), 256},
    {"UTF-32 text", PM_MAGIC("\xff\xfe\0\0"), 0},
    {"UTF-32 text", PM_MAGIC("\0\0\xfe\xff"), 0},
};

static const pm_bytes byte_order_mark = PM_MAGIC("\xef\xbb\xbf");

bool pm_is_marked_as_utf8(const struct pm_stream *stream)
{
    return pm_stream_shows(stream, 0, byte_order_mark);
}

const char *pm_other_format(const struct pm_stream *stream)
{
    size_t start = pm_is_marked_as_utf8(stream) ? byte_order_mark.size : 0;
    for (size_t i = 0; i < PM_COUNT_OF(signatures); i++)
        if (pm_stream_shows(stream, start + signatures[i].offset, signatures[i].magic))
            return signatures[i].name;
    return NULL;
}

const char *pm_table_format(const uint8_t *line, size_t size)
{
    enum { TABS_IN_SAM = 10 };
    size_t tabs = 0;
    for (size_t i = 0; i < size; i++)
        tabs += line[i] == '\t';
    if (tabs > 0)
        return tabs >= TABS_IN_SAM ? "SAM or a TSV table" : "a TSV table";
    return memchr(line, ',', size) || memchr(line, ';', size) ? "a CSV table" : NULL;
}

static bool all_within(const uint8_t *word, size_t size, const char *letters)
{
    for (size_t i = 0; i < size; i++)
        if (!strchr(letters, pm_to_lower(word[i])))
            return false;
    return true;
}

bool pm_is_capitalised(const uint8_t *word, size_t size)
{
    for (size_t i = 1; i < size; i++)
        if (word[i] != pm_to_lower(word[i]))
            return false;
    return size > 1 && word[0] != pm_to_lower(word[0]);
}

/* A line is sequence if it has more letters in a row than any word, if all its words are bases, or
 * if they are residues that come as one word, with gaps, or in tens. */
bool pm_looks_like_sequence(const uint8_t *line, size_t size)
{
    enum { GROUP = 10 };
    size_t words = 0, first_length = 0;
    bool bases = true, residues = true;
    for (size_t start = 0, end = 0; start < size; start = ++end) {
        while (end < size && pm_is_letter(line[end]))
            end++;
        size_t length = end - start;
        if (length >= PM_LONGER_THAN_WORDS)
            return true;
        bool may_be_between = end == size || pm_is_space(line[end]) || pm_is_digit(line[end]) ||
                              line[end] == '*' || line[end] == '-' || line[end] == '.';
        bases &= may_be_between && all_within(line + start, length, "acgtun");
        residues &= may_be_between && all_within(line + start, length, "acdefghiklmnpqrstvwxy");
        if (length == 0)
            continue;
        residues &= !pm_is_capitalised(line + start, length);
        if (words++ == 0)
            first_length = length;
    }
    bool gapped = memchr(line, '-', size) && !memchr(line, ' ', size);
    return words > 0 && (bases || (residues && (words == 1 || gapped || first_length >= GROUP)));
}
