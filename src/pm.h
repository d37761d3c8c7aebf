/* The matcher core of sqlite-pm: compile a pattern once, then scan any number of texts.
 *
 * A pm_pattern never changes, so threads may share it. A pm_scan belongs to one thread at a time.
 * Texts need no terminator or padding, and NUL bytes are ordinary. */
#ifndef PM_H
#define PM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PM_VERSION "0.2.0"

/* ---- Outcomes ---- */

typedef enum pm_status {
    PM_OK,
    PM_DONE,        /* nothing more to return */
    PM_INVALID,     /* bad input; the pm_error says why */
    PM_TOO_BIG,     /* past a documented limit; the pm_error says which */
    PM_NO_MEMORY,   /* the host's allocator refused */
    PM_INTERRUPTED, /* the host asked for a stop */
} pm_status;

typedef struct pm_error {
    char message[512]; /* UTF-8; set with PM_INVALID and PM_TOO_BIG */
} pm_error;

/* ---- The host: what the embedding program lends to the core ---- */

typedef struct pm_host {
    /* As realloc; a size of 0 frees the block. */
    void *(*resize)(void *context, void *block, size_t size);
    /* Asked every few milliseconds during long work. May be NULL. */
    bool (*interrupted)(void *context);
    void *context;
    const struct pm_kernels *kernels; /* chosen by pm_host_init */
    struct pm_workers *workers;       /* the extension's own; pm_host_init leaves it NULL */
    uint64_t disabled;                /* the fast paths that are off; set by pm_host_init */
} pm_host;

/* Fills `host` with the C library's allocator, and with the best instruction set and the fast paths
 * that the CPU and the environment variables PM_ISA and PM_DISABLE allow. The host must outlive
 * whatever is made with it. */
pm_status pm_host_init(pm_host *host, pm_error *error);

/* ---- Patterns ---- */

typedef struct pm_bytes {
    const void *data; /* may be NULL when size is 0 */
    size_t size;
} pm_bytes;

/* What one letter of a text is. */
typedef enum pm_unit { PM_BYTES, PM_UTF8 } pm_unit;

typedef struct pm_pattern pm_pattern;

/* Compiles `letters` for texts in `unit`. `options` holds the words of the manual's `algo`
 * argument and may be empty. Neither input is needed after the call. */
pm_status pm_compile(const pm_host *host, pm_bytes letters, pm_bytes options, pm_unit unit,
                     pm_pattern **pattern, pm_error *error);
void pm_pattern_free(pm_pattern *pattern);

/* The memory that the pattern and one scan of it hold, in bytes. */
size_t pm_pattern_footprint(const pm_pattern *pattern);

/* Writes one line on how the pattern was read and what will run, cut to fit `capacity`. */
void pm_explain(const pm_pattern *pattern, char *line, size_t capacity);

/* ---- Scans ---- */

typedef struct pm_hit {
    size_t start, end; /* in letters from 0; `end` is one past the last */
    size_t offset;     /* the byte at which the hit starts */
    size_t distance;   /* mismatches or edits */
    char strand;       /* '+' or '-' */
} pm_hit;

typedef struct pm_scan pm_scan;

/* Makes a scan that can search one text after another. The pattern must outlive it. */
pm_status pm_scan_new(const pm_pattern *pattern, pm_scan **scan);
void pm_scan_free(pm_scan *scan);

/* Begins a search of `text`, which must stay in place until the search is over or moved. */
void pm_scan_start(pm_scan *scan, pm_bytes text);

/* Continues the search in `copy`, which holds the same bytes as the text did. */
void pm_scan_move(pm_scan *scan, const void *copy);

/* Gives the next hit in the order of start, end and strand, or PM_DONE. After a failure the scan
 * must be started again. */
pm_status pm_scan_next(pm_scan *scan, pm_hit *hit);

/* Counts all hits in `text`, which is faster than listing them. Afterwards pm_scan_next needs a
 * new pm_scan_start. */
pm_status pm_scan_count(pm_scan *scan, pm_bytes text, uint64_t *count);

/* Ends a search early, and frees what the scan holds for its text. */
void pm_scan_stop(pm_scan *scan);

/* Keeps what `suffix_tree` builds over a text, for the next search of an equal text. It starts
 * out cleared to zero and belongs to one thread at a time. */
typedef struct pm_memo {
    void *contents;
    size_t footprint; /* bytes held */
    void (*free)(void *contents);
} pm_memo;

void pm_memo_clear(pm_memo *memo);

/* Makes a scan use `memo`, which must outlive it, instead of one of its own. */
void pm_scan_share(pm_scan *scan, pm_memo *memo);

/* Why the scan last returned PM_INVALID or PM_TOO_BIG. */
const pm_error *pm_scan_error(const pm_scan *scan);

/* ---- The letters of a hit ---- */

typedef enum pm_part { PM_UPSTREAM, PM_MATCHED, PM_DOWNSTREAM } pm_part;

/* Gives a hit of the current text, or one of its flanks, in the pattern's orientation. The bytes
 * last until the next call on the scan. PM_DONE means that the options ask for no flanks. */
pm_status pm_scan_letters(pm_scan *scan, const pm_hit *hit, pm_part part, pm_bytes *letters);

typedef enum pm_rating { PM_SCORE, PM_PVALUE } pm_rating;

/* Rates the hit that the scan gave last. PM_DONE means that the pattern is no matrix. */
pm_status pm_scan_rate(pm_scan *scan, pm_rating rating, double *value);

/* Turns a sequence into its reverse complement. IUPAC codes and case are kept, and so is RNA: a
 * sequence with U and no T. */
void pm_reverse_complement(void *sequence, size_t size, pm_unit unit);

/* ---- Sets: many patterns in one pass ---- */

/* Add patterns, finish, then scan. A finished set never changes, so threads may share it. */
typedef struct pm_set pm_set;

pm_status pm_set_new(const pm_host *host, pm_bytes options, pm_unit unit, pm_set **set,
                     pm_error *error);
void pm_set_free(pm_set *set);

/* Members are numbered from 0 as they are added. pm_set_check only says whether one would be taken.
 */
pm_status pm_set_add(pm_set *set, pm_bytes pattern, pm_error *error);
pm_status pm_set_check(const pm_set *set, pm_bytes pattern, pm_error *error);

/* After a failure the set can only be freed. */
pm_status pm_set_finish(pm_set *set, pm_error *error);

/* These work as their pm_scan namesakes. Hits that tie come in the order of their members. */
typedef struct pm_set_scan pm_set_scan;

pm_status pm_set_scan_new(const pm_set *set, pm_set_scan **scan);
void pm_set_scan_free(pm_set_scan *scan);
void pm_set_scan_start(pm_set_scan *scan, pm_bytes text);
void pm_set_scan_move(pm_set_scan *scan, const void *copy);
pm_status pm_set_scan_next(pm_set_scan *scan, pm_hit *hit, size_t *member);
pm_status pm_set_scan_letters(pm_set_scan *scan, const pm_hit *hit, pm_part part,
                              pm_bytes *letters);
pm_status pm_set_scan_rate(pm_set_scan *scan, pm_rating rating, double *value);
void pm_set_scan_stop(pm_set_scan *scan);
const pm_error *pm_set_scan_error(const pm_set_scan *scan);

/* ---- The published algorithms ---- */

typedef struct pm_algorithm_info {
    const char *name, *family, *worst_case, *reference;
} pm_algorithm_info;

/* One algorithm for each index from 0, and NULL after the last. */
const pm_algorithm_info *pm_algorithm_at(size_t index);

typedef struct pm_counts {
    uint64_t matches, attempts, comparisons;
} pm_counts;

/* As pm_scan_count, with the work counted too. The pattern must name an algorithm or an order. */
pm_status pm_scan_profile(pm_scan *scan, pm_bytes text, pm_counts *counts);

/* ---- Scan orders ---- */

/* Counts of bytes, and of pairs of bytes up to some distance apart. */
typedef struct pm_ngrams pm_ngrams;

enum { PM_USUAL_DISTANCE = 20, PM_GREATEST_DISTANCE = 100 };

pm_status pm_ngrams_new(const pm_host *host, size_t max_distance, pm_ngrams **ngrams,
                        pm_error *error);
void pm_ngrams_free(pm_ngrams *ngrams);
pm_status pm_ngrams_add(pm_ngrams *ngrams, pm_bytes text);

/* To and from a versioned format. Saved bytes last until the next call on `ngrams`. */
pm_status pm_ngrams_save(pm_ngrams *ngrams, pm_bytes *bytes);
pm_status pm_ngrams_load(const pm_host *host, pm_bytes saved, pm_ngrams **ngrams, pm_error *error);

/* Gives the positions of the pattern's bytes, from 0, in the order that the approach `name` would
 * compare them. `statistics` may be NULL if it needs none. Free `*order` through the host. */
pm_status pm_scan_order(const pm_host *host, pm_bytes pattern, pm_bytes name,
                        const pm_ngrams *statistics, uint32_t **order, pm_error *error);

/* ---- Sequence files; absent from a build with FASTX=0 ---- */

typedef struct pm_fastx_source {
    const char *path;  /* "-" for standard input; NULL to read `contents` */
    pm_bytes contents; /* must stay in place while the reader is open */
    size_t longest_field;
    bool wants_header, wants_seq, wants_qual; /* what is not wanted is checked, but comes empty */
} pm_fastx_source;

typedef struct pm_record {
    pm_bytes id, description, seq, qual; /* valid UTF-8 */
    bool has_qual;
} pm_record;

typedef struct pm_fastx pm_fastx;

pm_status pm_fastx_open(const pm_host *host, const pm_fastx_source *source, pm_fastx **reader,
                        pm_error *error);
void pm_fastx_close(pm_fastx *reader);

/* Gives the next record, which lasts until the next call. After PM_DONE or a failure, close. */
pm_status pm_fastx_next(pm_fastx *reader, pm_record *record, pm_error *error);

/* Names the headers' encoding as iconv does. It must come before the first record. */
pm_status pm_fastx_set_encoding(pm_fastx *reader, const char *encoding, pm_error *error);

/* Fails if the latest record's `id` or `description` seems to be in another encoding. */
pm_status pm_fastx_check_header(const pm_fastx *reader, pm_bytes id_or_description,
                                pm_error *error);

typedef enum pm_topology { PM_UNSTATED, PM_LINEAR, PM_CIRCULAR } pm_topology;

/* Of the latest record. It may leave out its letters, as the flat entry of a contig does. */
pm_topology pm_fastx_topology(const pm_fastx *reader);
bool pm_fastx_has_seq(const pm_fastx *reader);

/* False for a pipe, whose records are gone once read. */
bool pm_fastx_is_rereadable(const pm_fastx *reader);

/* The same for all readers of one file or pipe, under whatever name; cleared for `contents`. */
typedef struct pm_file_identity {
    uint64_t device, number;
} pm_file_identity;

pm_file_identity pm_fastx_identity(const pm_fastx *reader);

/* The bytes in the fields of the latest record, whether they were wanted or not. */
size_t pm_fastx_record_size(const pm_fastx *reader);

#ifdef __cplusplus
}
#endif

#endif
