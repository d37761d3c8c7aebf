/* What the parsers of features share. Each reads one feature into a pm_feature_draft. Their errors
 * give the cause alone; annotations.c adds the file and the line. */
#ifndef PM_IO_FEATURE_H
#define PM_IO_FEATURE_H

#include "io/annotations.h"
#include "io/attributes.h"
#include "io/record.h"

struct pm_feature_draft {
    pm_fastx *reader;
    unsigned wanted;
    pm_status (*parse)(struct pm_feature_draft *, pm_error *);

    struct pm_feature feature;
    struct pm_buffer parts; /* spans, in the order of reading */
    struct pm_attributes attributes;
    struct pm_buffer texts[PM_FEATURE_TEXTS]; /* for those that lie nowhere else */
    struct pm_buffer scratch;
    struct pm_header_decoder repairer; /* for escapes that give no valid UTF-8 */

    /* Of BED and GFF */
    pm_bytes first_line; /* which was read to tell the format, until it is parsed */
    bool in_fasta;
    bool has_span; /* the parser sets the span, which otherwise follows from the parts */

    /* Of flat files and SnapGene */
    pm_bytes unread;     /* of the entry's features */
    int64_t circle;      /* as in a feature */
    uint64_t fault_line; /* at which an error lies, if not at the reader's line */
    pm_bytes primer;     /* the name of the one whose sites are being read */
    bool has_site;
};

/* ---- Parsers ---- */

pm_status pm_parse_bed_feature(struct pm_feature_draft *draft, pm_error *error);
pm_status pm_parse_gff_feature(struct pm_feature_draft *draft, pm_error *error);

/* These read from `unread`, and give PM_DONE at the end of the entry. */
pm_status pm_parse_flat_feature(struct pm_feature_draft *draft, pm_error *error);
pm_status pm_parse_snapgene_feature(struct pm_feature_draft *draft, pm_error *error);

/* Adds the parts of a location such as complement(join(1..9,20..>30)), which has no spaces. */
pm_status pm_parse_location(struct pm_feature_draft *draft, pm_bytes location, char strand,
                            pm_error *error);

/* ---- Building a feature ---- */

static inline bool pm_wants_attributes(const struct pm_feature_draft *draft)
{
    return draft->wanted & (1U << PM_FEATURE_NAME | 1U << PM_FEATURE_ATTRIBUTES);
}

/* Whether `text` is a whole number up to PM_LAST_FEATURE_POSITION, however it is written. */
bool pm_parse_position(pm_bytes text, int64_t *position);

static inline size_t pm_part_count(const struct pm_feature_draft *draft)
{
    return draft->parts.size / sizeof(struct pm_feature_span);
}

static inline pm_status pm_add_part(struct pm_feature_draft *draft, struct pm_feature_span part)
{
    return pm_buffer_append(&draft->parts, &part, sizeof part);
}

/* As pm_add_part, but on a circle a range that ends before its start crosses the origin, and gives
 * two parts. On other sequences that is an error. */
pm_status pm_add_range(struct pm_feature_draft *draft, struct pm_feature_span range,
                       pm_error *error);

/* Moves the parts from number `first` on to the other strand, which reverses their order. */
void pm_complement_parts(struct pm_feature_draft *draft, size_t first);

/* Works out the span, the name and the JSON. */
pm_status pm_finish_feature(struct pm_feature_draft *draft);

#endif
