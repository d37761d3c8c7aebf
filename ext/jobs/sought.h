/* The patterns of a pm_search. What was typed is read only once the sequences' alphabet is known,
 * since AciI is an enzyme in DNA and a peptide in a protein. */
#ifndef PM_EXT_JOBS_SOUGHT_H
#define PM_EXT_JOBS_SOUGHT_H

#include "jobs/database.h"
#include "pattern/scan.h"

/* A row of the patterns. The texts are numbers in `texts`. */
struct pm_sought_row {
    size_t label, typed;
    bool is_searched, has_hit;
};

/* A member of a set: its row, and its letters as a number in `texts`. */
struct pm_sought_member {
    size_t row, letters;
};

/* The patterns as they are searched for in one kind of sequence. */
struct pm_sought_form {
    struct pm_buffer words;   /* the whole `algo`, with a NUL after it */
    struct pm_buffer members; /* struct pm_sought_member; empty until the form is needed */
    pm_set *set;              /* not finished until there is a scan */
    pm_scan *scan;
    bool has_motifs; /* of PROSITE, whose brackets pm_oligo would refuse */
};

struct pm_sought {
    pm_bytes algo;
    bool is_one_pattern; /* that was given as it is */
    bool has_warned_of_protein;
    struct pm_names texts;
    struct pm_buffer rows;                             /* struct pm_sought_row */
    struct pm_sought_form forms[PM_RESIDUES_COUNT][2]; /* linear, then circular */
};

/* `patterns` is a pattern, a sheet's path or BLOB, or a JSON object of labels and patterns. `algo`
 * must stay in place. Free it whatever the outcome; freeing cleared memory does nothing. */
pm_status pm_sought_read(struct pm_sought *sought, const struct pm_connection *connection,
                         sqlite3_value *patterns, pm_bytes algo, pm_error *error);
void pm_sought_free(struct pm_sought *sought);

/* Gives the form for such sequences, with all its members checked. */
pm_status pm_sought_form(struct pm_sought *sought, enum pm_residues residues, bool is_circular,
                         struct pm_sought_form **form, pm_error *error);

/* Gives the form its scan, unless it has one. */
pm_status pm_sought_compile(struct pm_sought_form *form, pm_error *error);

static inline const struct pm_sought_member *pm_members_of(const struct pm_sought_form *form,
                                                           size_t *count)
{
    *count = form->members.size / sizeof(struct pm_sought_member);
    return (const struct pm_sought_member *)form->members.bytes;
}

static inline size_t pm_sought_count(const struct pm_sought *sought)
{
    return sought->rows.size / sizeof(struct pm_sought_row);
}

static inline struct pm_sought_row *pm_sought_row(const struct pm_sought *sought, size_t row)
{
    return (struct pm_sought_row *)sought->rows.bytes + row;
}

/* Warns of each pattern that was searched for and has no hit. */
void pm_sought_warn_of_misses(const struct pm_sought *sought);

#endif
