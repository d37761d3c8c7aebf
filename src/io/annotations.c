/* Tells the format of a file of features, and hands out one feature after another. */
#include "io/columns.h"
#include "io/reader.h"

static void free_draft(void *state)
{
    struct pm_feature_draft *draft = state;
    for (size_t i = 0; i < PM_FEATURE_TEXTS; i++)
        pm_buffer_free(&draft->texts[i]);
    pm_buffer_free(&draft->parts);
    pm_buffer_free(&draft->scratch);
    pm_attributes_free(&draft->attributes);
    pm_header_decoder_free(&draft->repairer);
}

static struct pm_feature_draft *new_draft(pm_fastx *reader)
{
    struct pm_feature_draft *draft = pm_fastx_new_state(reader, sizeof *draft, free_draft);
    const pm_host *host = reader->arena.host;
    if (!draft)
        return NULL;
    draft->reader = reader;
    for (size_t i = 0; i < PM_FEATURE_TEXTS; i++)
        draft->texts[i].host = host;
    draft->parts.host = draft->scratch.host = host;
    draft->attributes = pm_attributes_new(host);
    draft->repairer = pm_header_decoder_new(host);
    return draft;
}

/* ---- The format ---- */

static pm_status fail_as_other_format(const char *format, pm_error *error)
{
    return PM_FAIL(error, "this looks like %s, not GFF3, GTF, BED, a flat file or SnapGene",
                   format);
}

static pm_status explain_line(pm_bytes line, pm_error *error)
{
    if (pm_is_among(pm_byte_at(line, 0), ">@"))
        return fail_as_other_format("a file of sequences without features", error);
    bool has_commas = !pm_has_byte(line, '\t') && pm_table_format(line.data, line.size);
    return PM_FAIL(
        error, "'%s' is no line of GFF3, GTF or BED; %sput '#' before a title or headings",
        pm_show(line.data, line.size).text, has_commas ? "separate columns with tabs, and " : "");
}

/* The first line with text decides, except that titles may stand above the entries of a flat file.
 */
static pm_status find_first_line(struct pm_feature_draft *draft, bool is_gff, pm_error *error)
{
    pm_fastx *reader = draft->reader;
    pm_bytes line;
    do
        PM_TRY(pm_fastx_next_line(reader, &line, error));
    while (pm_is_featureless(line));
    if (!pm_starts_entry(line)) {
        draft->first_line = line;
        draft->parse = is_gff || pm_is_gff_line(line) ? pm_parse_gff_feature
                       : pm_is_bed_line(line)         ? pm_parse_bed_feature
                                                      : NULL;
        if (draft->parse)
            return PM_OK;
    }
    pm_error about_first_line;
    uint64_t first = reader->lines.number;
    explain_line(line, &about_first_line);
    while (!pm_starts_entry(line)) {
        pm_status status = pm_is_among(pm_byte_at(line, 0), ">@") ||
                                   reader->lines.number - first > PM_MOST_TITLE_LINES
                               ? PM_DONE
                               : pm_fastx_next_line(reader, &line, error);
        if (status == PM_DONE) {
            draft->fault_line = first;
            *error = about_first_line;
            return PM_INVALID;
        }
        PM_TRY(status);
    }
    reader->at_header = true;
    reader->parse = pm_parse_flat;
    draft->parse = pm_parse_flat_feature;
    return PM_OK;
}

static pm_status choose_parser(struct pm_feature_draft *draft, pm_error *error)
{
    pm_fastx *reader = draft->reader;
    const struct pm_format *format;
    reader->wants_features = true;
    reader->seq.wanted = false;
    PM_TRY(pm_fastx_recognise(reader, &format, error));
    if (!format || format->kind == PM_GFF)
        return find_first_line(draft, format != NULL, error);
    if (format->kind != PM_SNAPGENE)
        return fail_as_other_format(format->name, error);
    reader->parse = pm_parse_snapgene;
    draft->parse = pm_parse_snapgene_feature;
    return PM_OK;
}

/* ---- Features ---- */

/* An entry is read to its end first, since only that shows its id, and that it is whole. */
static pm_status read_entry(struct pm_feature_draft *draft, pm_error *error)
{
    pm_fastx *reader = draft->reader;
    pm_record record;
    draft->fault_line = reader->features.size = 0;
    PM_TRY(reader->parse(reader, error));
    PM_TRY(pm_fastx_split_header(reader, &record));
    PM_TRY(pm_buffer_assign(&draft->texts[PM_FEATURE_ID], record.id));
    size_t length = reader->seq.size ? reader->seq.size : reader->entry.length;
    bool is_circle = reader->entry.topology == PM_CIRCULAR && length != SIZE_MAX;
    draft->circle = is_circle ? (int64_t)length : 0;
    draft->unread = pm_buffer_contents(&reader->features);
    if (reader->parse != pm_parse_snapgene)
        return PM_OK;
    reader->unit = "feature";
    return pm_header_decode(&draft->repairer, &draft->unread);
}

static pm_status read_feature(struct pm_feature_draft *draft, pm_error *error)
{
    if (!draft->parse)
        PM_TRY(choose_parser(draft, error));
    for (;;) {
        draft->feature = (struct pm_feature){.circle = draft->circle};
        draft->feature.texts[PM_FEATURE_ID] = pm_buffer_contents(&draft->texts[PM_FEATURE_ID]);
        draft->parts.size = 0;
        pm_attributes_clear(&draft->attributes);
        pm_status status = draft->parse(draft, error);
        if (status != PM_DONE || !draft->reader->parse)
            return status == PM_OK ? pm_finish_feature(draft) : status;
        PM_TRY(read_entry(draft, error));
    }
}

pm_status pm_next_feature(pm_fastx *reader, unsigned wanted, struct pm_feature *feature,
                          pm_error *error)
{
    struct pm_feature_draft *draft = reader->state ? reader->state : new_draft(reader);
    if (!draft)
        return PM_NO_MEMORY;
    draft->wanted = wanted;
    pm_status status = read_feature(draft, error);
    *feature = draft->feature;
    return pm_fastx_locate(reader, draft->fault_line ? draft->fault_line : reader->lines.number,
                           status, error);
}
