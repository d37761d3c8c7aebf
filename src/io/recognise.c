/* Recognises formats by their signatures, and sequence by its letters. */
#include "base/spelling.h"
#include "io/formats.h"

static const struct pm_format formats[] = {
    {"SnapGene's own format", PM_MAGIC("\x09\0\0\0\x0eSnapGene"), PM_SNAPGENE, 0},
    {"BAM", PM_MAGIC("BAM\1"), PM_BAM, 0},
    {"2bit", PM_MAGIC("\x43\x27\x41\x1a"), PM_2BIT, 0},
    {"2bit", PM_MAGIC("\x1a\x41\x27\x43"), PM_2BIT, 0},
    {"a Sanger trace", PM_MAGIC("ABIF\0"), PM_ABI, 0},
    {"GFF", PM_MAGIC("##gff-version"), PM_GFF, 0},
    {"a Word or Excel file, or a zip archive", PM_MAGIC("PK\3\4"), PM_OFFICE_FILE, 0},
    {"a Word or Excel file", PM_MAGIC("\xd0\xcf\x11\xe0"), PM_OFFICE_FILE, 0},
    {"CRAM", PM_MAGIC("CRAM\2"), PM_FOREIGN, 0},
    {"CRAM", PM_MAGIC("CRAM\3"), PM_FOREIGN, 0},
    {"VCF", PM_MAGIC("##fileformat=VCF"), PM_FOREIGN, 0},
    {"a Clustal alignment", PM_MAGIC("CLUSTAL "), PM_FOREIGN, 0},
    {"a Stockholm alignment", PM_MAGIC("# STOCKHOLM"), PM_FOREIGN, 0},
    {"NEXUS", PM_MAGIC("#NEXUS"), PM_FOREIGN, 0},
    {"RTF, from Word or TextEdit", PM_MAGIC("{\\rtf"), PM_FOREIGN, 0},
    {"PDF", PM_MAGIC("%PDF-"), PM_FOREIGN, 0},
    {"a web page", PM_MAGIC("<!DOCTYPE"), PM_FOREIGN, 0},
    {"a web page", PM_MAGIC("<!doctype"), PM_FOREIGN, 0},
    {"a web page", PM_MAGIC("<html"), PM_FOREIGN, 0},
    {"XML", PM_MAGIC("<?xml"), PM_FOREIGN, 0},
    {"a SQLite database", PM_MAGIC("SQLite format 3\0"), PM_FOREIGN, 0},
    {"a tar archive", PM_MAGIC("\0ustar"), PM_FOREIGN, 256},
    {"UTF-32 text", PM_MAGIC("\xff\xfe\0\0"), PM_FOREIGN, 0},
    {"UTF-32 text", PM_MAGIC("\0\0\xfe\xff"), PM_FOREIGN, 0},
};

static const pm_bytes byte_order_mark = PM_MAGIC("\xef\xbb\xbf");

bool pm_is_marked_as_utf8(const struct pm_stream *stream)
{
    return pm_stream_shows(stream, 0, byte_order_mark);
}

/* A comment of SAM could be a header of FASTQ, but then no tab would be in the next line. */
static bool opens_as_sam(pm_bytes text)
{
    pm_take_text(&text, byte_order_mark.data);
    pm_bytes first = pm_take_field(&text, '\n');
    if (pm_starts_with(first, "@CO\t"))
        return pm_has_byte(pm_without_spaces(pm_take_field(&text, '\n')), '\t');
    return pm_is_one_of(pm_take_field(&first, '\t'), "@hd @sq @rg @pg") &&
           pm_byte_at(first, strlen("SN")) == ':';
}

const struct pm_format *pm_format_shown(const struct pm_stream *stream)
{
    static const struct pm_format sam = {"SAM", .kind = PM_SAM};
    for (const struct pm_format *format = formats; format < formats + PM_COUNT_OF(formats);
         format++) {
        size_t start =
            format->kind <= PM_SAM && pm_is_marked_as_utf8(stream) ? byte_order_mark.size : 0;
        if (pm_stream_shows(stream, start + format->offset, format->magic))
            return format;
    }
    return opens_as_sam((pm_bytes){stream->at, pm_stream_ready(stream)}) ? &sam : NULL;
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

bool pm_is_spaced_as_sequence(pm_bytes line)
{
    size_t before = 0;
    for (pm_bytes word; (word = pm_take_word(&line)).size > 0;) {
        if (pm_is_number(word))
            continue;
        if (before > 0 && ((before != 3 && before != 10) || word.size > before))
            return false;
        before = word.size;
    }
    return true;
}
