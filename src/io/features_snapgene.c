/* Parses the features of a SnapGene file. A <Feature> has <Segment>s, and qualifiers <Q> with
 * values <V>. Each <BindingSite> of a <Primer> is a feature too. */
#include "io/feature.h"
#include "io/xml.h"

static pm_status add_attribute(struct pm_feature_draft *draft, pm_bytes key, pm_bytes value)
{
    PM_TRY(pm_attributes_add(&draft->attributes, key, (pm_bytes){0}));
    return pm_append_xml_text(&draft->attributes.text, value);
}

/* `first` is the number of the sequence's first base: 1 for segments, but 0 for primers. */
static pm_status add_range(struct pm_feature_draft *draft, pm_bytes text, int64_t first,
                           char strand, pm_error *error)
{
    struct pm_feature_span range = {.strand = strand};
    pm_bytes to = text, from = pm_take_field(&to, '-');
    if (!pm_parse_position(from, &range.start) || !pm_parse_position(to, &range.end) ||
        range.start < first)
        return PM_FAIL(error, "'%s' is no range; is the file damaged?",
                       pm_show(text.data, text.size).text);
    range.start += 1 - first;
    range.end += 1 - first;
    return pm_add_range(draft, range, error);
}

static pm_status read_segment(struct pm_feature_draft *draft, const struct pm_xml_tag *tag,
                              char strand, pm_error *error)
{
    pm_bytes name = pm_xml_attribute(tag, "name");
    if (pm_is_text(pm_xml_attribute(tag, "type"), "gap"))
        return PM_OK;
    if (name.size > 0)
        PM_TRY(add_attribute(draft, pm_string_bytes("segment_name"), name));
    return add_range(draft, pm_xml_attribute(tag, "range"), 1, strand, error);
}

static pm_bytes value_of(const struct pm_xml_tag *tag)
{
    static const char *const kinds[] = {"text", "predef", "int"};
    pm_bytes value = {0};
    for (size_t i = 0; i < PM_COUNT_OF(kinds) && !value.data; i++)
        value = pm_xml_attribute(tag, kinds[i]);
    return value;
}

/* The feature's own name is its `label`, as when SnapGene exports it, unless it has another. */
static pm_status read_feature(struct pm_feature_draft *draft, const struct pm_xml_tag *opening,
                              pm_error *error)
{
    pm_bytes direction = pm_xml_attribute(opening, "directionality");
    pm_bytes type = pm_xml_attribute(opening, "type"), name = pm_xml_attribute(opening, "name");
    pm_bytes key = {0}, label = {0};
    char strand = pm_is_text(direction, "1") ? '+' : '\0';
    for (struct pm_xml_tag tag = {0}; !opening->is_empty && !pm_is_text(tag.name, "/Feature");) {
        pm_status status = pm_take_xml_tag(&draft->unread, &tag, error);
        if (status == PM_DONE || (status == PM_OK && pm_is_text(tag.name, "Feature")))
            return PM_FAIL(error, "the feature is never closed; is the file damaged?");
        PM_TRY(status);
        if (pm_is_text(tag.name, "Segment"))
            PM_TRY(read_segment(draft, &tag, strand, error));
        if (pm_is_text(tag.name, "Q"))
            key = pm_xml_attribute(&tag, "name");
        if (pm_is_text(tag.name, "V") || (pm_is_text(tag.name, "Q") && tag.is_empty)) {
            PM_TRY(add_attribute(draft, key, value_of(&tag)));
            label = pm_is_text(key, "label") ? value_of(&tag) : label;
        }
    }
    if (pm_part_count(draft) == 0)
        return PM_FAIL(error, "the feature has no segment; is the file damaged?");
    if (pm_is_text(direction, "2"))
        pm_complement_parts(draft, 0);
    if (name.size > 0 && !pm_bytes_equal(name, label))
        PM_TRY(add_attribute(draft, pm_string_bytes(label.size ? "name" : "label"), name));
    struct pm_buffer *decoded = &draft->texts[PM_FEATURE_TYPE];
    decoded->size = 0;
    PM_TRY(pm_append_xml_text(decoded, type.size ? type : pm_string_bytes("misc_feature")));
    draft->feature.texts[PM_FEATURE_TYPE] = pm_buffer_contents(decoded);
    return PM_OK;
}

static pm_status read_site(struct pm_feature_draft *draft, const struct pm_xml_tag *tag,
                           pm_error *error)
{
    draft->feature.texts[PM_FEATURE_TYPE] = pm_string_bytes("primer_bind");
    PM_TRY(add_range(draft, pm_xml_attribute(tag, "location"), 0, '+', error));
    if (pm_is_text(pm_xml_attribute(tag, "boundStrand"), "1"))
        pm_complement_parts(draft, 0);
    return add_attribute(draft, pm_string_bytes("label"), draft->primer);
}

pm_status pm_parse_snapgene_feature(struct pm_feature_draft *draft, pm_error *error)
{
    draft->fault_line++; /* counts the features here */
    for (;;) {
        struct pm_xml_tag tag;
        PM_TRY(pm_take_xml_tag(&draft->unread, &tag, error));
        if (pm_is_text(tag.name, "Feature"))
            return read_feature(draft, &tag, error);
        if (pm_is_text(tag.name, "Primer")) {
            draft->primer = pm_xml_attribute(&tag, "name");
            draft->has_site = false;
        }
        /* A primer's sites are listed again in a simplified form. */
        bool is_simplified = pm_is_text(pm_xml_attribute(&tag, "simplified"), "1");
        if (pm_is_text(tag.name, "BindingSite") && !(is_simplified && draft->has_site)) {
            draft->has_site |= !is_simplified;
            return read_site(draft, &tag, error);
        }
    }
}
