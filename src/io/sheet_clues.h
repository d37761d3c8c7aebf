/* What a single cell of a sheet suggests: whether it is a pattern, and what it means as a heading.
 */
#ifndef PM_IO_SHEET_CLUES_H
#define PM_IO_SHEET_CLUES_H

#include "base/common.h"

/* In rising order of how surely a cell is a pattern. */
enum pm_content {
    PM_BLANK,    /* or a note such as n/a */
    PM_WORDS,    /* anything that is not below */
    PM_CAPITALS, /* a few, which may be a site, a peptide or a gene's name */
    PM_RESIDUES, /* a peptide, a motif or a regular expression */
    PM_BASES,
};

enum pm_content pm_content_of(pm_bytes cell);

/* Whether the cell has a run of bases that no title or heading would have. */
bool pm_has_run_of_bases(pm_bytes cell);

/* Whether it is an oligo with a slip, an inosine or a choice such as (C/T) in it. */
bool pm_resembles_oligo(pm_bytes cell);

/* As a site or a modified peptide is, and few headings are. */
bool pm_is_mostly_capitals(pm_bytes cell);

struct pm_sheet_heading {
    bool has_known_word, has_only_known_words;
    bool may_name_patterns; /* as "Primer" does, which may also stand above their names */
    bool names_patterns;    /* as "Sequence" does */
    bool names_others;      /* as "Primer name" does */
    bool is_forward, is_reverse;
};

/* Above patterns, a word such as "length" only describes them, as in "Full-length sequence". */
struct pm_sheet_heading pm_read_heading(pm_bytes cell, bool is_above_patterns);

#endif
