/* The matrix engine: position weight matrices, and the files that they come in. */
#ifndef PM_MATRIX_MATRIX_H
#define PM_MATRIX_MATRIX_H

#include "pattern/matcher.h"
#include "pattern/options.h"

/* ---- Searching ---- */

/* A matrix as log-odds scores in whole thousandths of a bit, so that sums are exact. A base's
 * *deficit* is the best score at its position minus its own; a window's is their sum. */
struct pm_weights {
    size_t width;
    uint32_t (*deficits)[4]; /* by position, of A, C, G and T */
    int32_t highest;         /* the best possible score */
    uint32_t max_deficit;    /* the greatest finite deficit of a window */
    uint32_t bound;          /* a hit's deficit is below it */
    double background[4];
};

/* Parses a pattern that holds one matrix, and scores it. Leaves `bound` at 0. */
pm_status pm_weights_read(struct pm_arena *arena, pm_bytes pattern,
                          const struct pm_scoring *scoring, struct pm_weights *weights,
                          pm_error *error);

/* Compiles a joint matcher, and sets the members' bounds. They must last as long as the arena. */
pm_status pm_matrices_compile(struct pm_arena *arena, struct pm_weights *members, size_t count,
                              const struct pm_options *options, const struct pm_matcher **matcher);

/* ---- Reading the matrices of a collection, one after another ---- */

#define PM_MATRIX_FORMATS "JASPAR, MEME, TRANSFAC, HOMER, CIS-BP or ENCODE"

enum { PM_WIDEST_MATRIX = 100 };

struct pm_counts_by_position {
    size_t width;
    double at[PM_WIDEST_MATRIX][4]; /* of A, C, G and T */
};

struct pm_matrix_lines {
    pm_bytes line;          /* the present one, without white space at its ends */
    size_t number;          /* of the present line, from 1 */
    pm_bytes rest;          /* after it */
    size_t marks;           /* byte-order marks before it */
    bool follows_tab;       /* the line began with a tab, which may end an empty cell */
    bool ends_at_mark;      /* a byte-order mark ended it, so the next has the same number */
    bool has_ended;         /* there is no present line */
    struct pm_buffer *kept; /* optional: gets the lines that are used */
};

/* Replaces Unicode's spaces with ' ', as the reader knows only ASCII's. Byte-order marks stay. */
void pm_make_matrix_spaces_plain(struct pm_buffer *file);

struct pm_matrix {
    pm_bytes id, name; /* within the text; empty if it has none */
    struct pm_counts_by_position counts;
};

struct pm_matrix_reader {
    struct pm_matrix_lines lines;
    bool is_report;    /* of MEME, which has prose and other tables between the matrices */
    bool has_text;     /* so far: lines that are not blank */
    bool shows_format; /* so far: a line that only files of matrices have, as '>' and ID are not */
    bool is_in_entry;  /* rather than between two */
};

void pm_matrix_reader_begin(struct pm_matrix_reader *reader, pm_bytes text);

/* Gives the next matrix, or PM_DONE. An entry without numbers is passed over. After a failure,
 * `matrix` has the names of the entry at fault. `text` is optional, and gets the lines that make
 * the matrix a pattern. */
pm_status pm_matrix_next(struct pm_matrix_reader *reader, struct pm_matrix *matrix,
                         struct pm_buffer *text, pm_error *error);

/* Reads a pattern, which must hold exactly one matrix. */
pm_status pm_matrix_read(pm_bytes pattern, struct pm_matrix *matrix, pm_error *error);

#endif
