/* The one table of which path handles which options. docs/architecture.md says what each does. */
#include "pattern/fast_paths.h"
#include "base/spelling.h"

/* A number of errors may be handled only when it is 0, as in `mismatches=0`. */
enum { AT_ZERO = 2 };
#define ZERO(option) [PM_OPTION_##option] = AT_ZERO
#define ANY(option) PM_LIST(option)

/* Options that go together. Put a new one in a group only if every row with the group handles it.
 */
#define BASIC ANY(AUTO), ANY(NOCASE), ANY(FLANK)
#define DNA_STRANDS ANY(DNA), ANY(STRAND)
#define ALPHABETS DNA_STRANDS, ANY(PROTEIN), ANY(IL)
#define HAMMING ANY(MISMATCHES), ANY(EXACT5), ANY(EXACT3)
#define ERRORS HAMMING, ANY(GAPS), ANY(EDITS)
#define NO_GAPS ZERO(GAPS), ZERO(EDITS)
#define MOTIFS ANY(PROSITE), ANY(ALL)
#define PARTIAL ANY(PARTIAL5), ANY(PARTIAL3)
#define FRAMES ANY(TRANSLATE), ANY(CODE)
#define MATRICES ANY(MATRIX), ANY(PSEUDO), ANY(GC), ANY(P), ANY(SCORE)
#define LAYERS ANY(CIRCULAR), ANY(BEST)
#define SEQUENCES BASIC, ALPHABETS, ANY(WILD), ANY(NOOVERLAP)
#define STRAND_MATCHERS SEQUENCES, ERRORS, MOTIFS, PARTIAL, ANY(AT), ANY(CIRCULAR)

/* clang-format off */
static const struct {
    const char *name; /* in PM_DISABLE */
    uint8_t handles[PM_OPTION_COUNT];
} paths[PM_PATH_COUNT] = {
    [PM_PATH_LITERAL]      = {"literal",      {BASIC, ALPHABETS, ZERO(MISMATCHES), NO_GAPS, PARTIAL,
                                               ANY(NOOVERLAP), ANY(CIRCULAR)}},
    [PM_PATH_BITPLANES]    = {"bitplanes",    {BASIC, DNA_STRANDS, ERRORS, ANY(WILD),
                                               ANY(NOOVERLAP), ANY(CIRCULAR)}},
    [PM_PATH_BULK_COUNT]   = {"bulk_count",   {STRAND_MATCHERS, FRAMES, MATRICES, ANY(REGEX),
                                               ANY(ALGORITHM)}},
    [PM_PATH_SET_SEEDS]    = {"set_seeds",    {BASIC, ALPHABETS, HAMMING, NO_GAPS, ANY(NOOVERLAP),
                                               ANY(CIRCULAR), ANY(ALGORITHM)}},
    [PM_PATH_SET_REGIONS]  = {"set_regions",  {SEQUENCES, ERRORS, MOTIFS, ANY(REGEX)}},
    [PM_PATH_SET_ENDS]     = {"set_ends",     {SEQUENCES, ERRORS, ANY(AT)}},
    [PM_PATH_SET_BARCODES] = {"set_barcodes", {BASIC, DNA_STRANDS, ERRORS, ANY(AT),
                                               ANY(NOOVERLAP)}},
    [PM_PATH_SET_FRAMES]   = {"set_frames",   {SEQUENCES, ERRORS, MOTIFS, FRAMES}},
    [PM_PATH_SET_MATRICES] = {"set_matrices", {BASIC, DNA_STRANDS, MATRICES, ANY(NOOVERLAP),
                                               ANY(CIRCULAR)}},
    [PM_PATH_INDEX_SEEDS]  = {"index_seeds",  {SEQUENCES, ERRORS, MOTIFS, ANY(AT), LAYERS}},
    [PM_PATH_INDEX_RUNS]   = {"index_runs",   {BASIC, ALPHABETS, ANY(WILD), ERRORS, FRAMES,
                                               MATRICES}},
    [PM_PATH_INDEX_RANGE]  = {"index_range",  {STRAND_MATCHERS, FRAMES, MATRICES, ANY(ALGORITHM)}},
    [PM_PATH_INDEX_STREAM] = {"index_stream", {STRAND_MATCHERS, FRAMES, MATRICES, ANY(REGEX),
                                               ANY(BEST)}},

    [PM_FILTER_SAMPLES]     = {.name = "samples"},
    [PM_FILTER_NEAR_MISSES] = {.name = "near_misses"},
    [PM_FILTER_PROBES]      = {.name = "probes"},
    [PM_FILTER_EDGES]       = {.name = "edges"},
    [PM_FILTER_PAIRS]       = {.name = "pairs"},
    [PM_FILTER_END_SEEDS]   = {.name = "end_seeds"},
    [PM_FILTER_PIECE_SEEDS] = {.name = "piece_seeds"},
    [PM_FILTER_NEIGHBOURS]  = {.name = "neighbours"},
    [PM_FILTER_SET_BAND]    = {.name = "set_band"},
    [PM_FILTER_SET_LANES]   = {.name = "set_lanes"},
    [PM_FILTER_SET_STARTS]  = {.name = "set_starts"},
    [PM_FILTER_INDEX_PAIRS] = {.name = "index_pairs"},

    [PM_ONLY_ALGORITHM] = {NULL, {ANY(ALGORITHM), ANY(NOOVERLAP), ANY(FLANK)}},
    [PM_ONLY_MATRIX]    = {NULL, {BASIC, DNA_STRANDS, MATRICES, ANY(NOOVERLAP), LAYERS}},
    [PM_ONLY_REGEX]     = {NULL, {SEQUENCES, FRAMES, ANY(REGEX), ANY(ALL), LAYERS}},
    [PM_ONLY_FRAMES]    = {NULL, {SEQUENCES, ERRORS, MOTIFS, FRAMES, ANY(REGEX), LAYERS}},
    [PM_ONLY_PCR]       = {NULL, {STRAND_MATCHERS, ANY(ALGORITHM), ANY(LONGEST), ANY(ANNEAL)}},
};
/* clang-format on */

_Static_assert(PM_ONLY_ALGORITHM <= 64, "pm_host has a bit for each path that can be turned off");

bool pm_lists(enum pm_path path, enum pm_option option)
{
    return paths[path].handles[option];
}

enum pm_option pm_first_unhandled(enum pm_path path, const struct pm_options *options)
{
    PM_ASSERT(path < PM_FILTER_SAMPLES || path >= PM_ONLY_ALGORITHM);
    const uint8_t *handles = paths[path].handles;
    enum pm_option option = 0;
    for (; option < PM_OPTION_COUNT; option++)
        if (options->has[option] &&
            (!handles[option] || (handles[option] == AT_ZERO && options->value[option] > 0)))
            break;
    return option;
}

static pm_status add_named(pm_bytes name, uint64_t *disabled, pm_error *error)
{
    uint64_t named = 0;
    for (size_t path = 0; paths[path].name; path++)
        named |= (uint64_t)(pm_spells(name, paths[path].name) || pm_spells(name, "all")) << path;
    *disabled |= named;
    if (named)
        return PM_OK;
    struct pm_line line = {error->message, sizeof error->message};
    pm_line_add(&line, "PM_DISABLE has '%s'; unset it, or give some of all",
                pm_show(name.data, name.size).text);
    for (size_t path = 0; paths[path].name; path++)
        pm_line_add(&line, ", %s", paths[path].name);
    return PM_INVALID;
}

pm_status pm_fast_paths_parse(const char *names, uint64_t *disabled, pm_error *error)
{
    *disabled = 0;
    for (size_t size; names && *(names += strspn(names, ", ")); names += size) {
        size = strcspn(names, ", ");
        PM_TRY(add_named((pm_bytes){names, size}, disabled, error));
    }
    return PM_OK;
}
