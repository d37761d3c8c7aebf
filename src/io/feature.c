/* From a feature's parts and attributes to its span, its name and its JSON. */
#include "io/feature.h"
#include "base/decimal.h"

bool pm_parse_position(pm_bytes text, int64_t *position)
{
    size_t number = 0;
    bool is_number = pm_parse_number(text, (size_t)PM_LAST_FEATURE_POSITION, &number);
    *position = (int64_t)number;
    return is_number;
}

/* ---- Parts ---- */

static struct pm_feature_span *parts_of(const struct pm_feature_draft *draft)
{
    return (struct pm_feature_span *)draft->parts.bytes;
}

pm_status pm_add_range(struct pm_feature_draft *draft, struct pm_feature_span range,
                       pm_error *error)
{
    int64_t circle = draft->feature.circle;
    if (range.start <= range.end || range.end == PM_UNKNOWN_POSITION)
        return pm_add_part(draft, range);
    if (range.start > circle)
        return PM_FAIL(
            error, "the feature ends before it starts%s",
            circle ? "" : ", and the sequence is not said to be circular; if it is, correct that");
    PM_TRY(pm_add_part(draft, (struct pm_feature_span){range.start, circle, range.strand}));
    return pm_add_part(draft, (struct pm_feature_span){1, range.end, range.strand});
}

void pm_complement_parts(struct pm_feature_draft *draft, size_t first)
{
    struct pm_feature_span *parts = parts_of(draft);
    for (size_t i = first; i < pm_part_count(draft); i++)
        parts[i].strand = parts[i].strand == '-' ? '+' : '-';
    for (size_t end = pm_part_count(draft); first + 1 < end; first++, end--) {
        struct pm_feature_span moved = parts[first];
        parts[first] = parts[end - 1];
        parts[end - 1] = moved;
    }
}

/* From the least start to the greatest end. One that is unknown leaves that side unknown. */
static struct pm_feature_span bounds_of(const struct pm_feature_span *parts, size_t count)
{
    struct pm_feature_span bounds = parts[0];
    for (const struct pm_feature_span *part = parts + 1; part < parts + count; part++) {
        if (part->start < bounds.start)
            bounds.start = part->start;
        if (bounds.end != PM_UNKNOWN_POSITION &&
            (part->end > bounds.end || part->end == PM_UNKNOWN_POSITION))
            bounds.end = part->end;
        if (part->strand != bounds.strand)
            bounds.strand = 0;
    }
    return bounds;
}

/* On a circle, parts that step back once may cross the origin, or be spliced in trans. They are
 * taken to cross it if they touch it from both sides, or if that gives the shorter span. */
static struct pm_feature_span span_of(const struct pm_feature_span *parts, size_t count,
                                      int64_t circle)
{
    if (count == 0)
        return (struct pm_feature_span){PM_UNKNOWN_POSITION, PM_UNKNOWN_POSITION, 0};
    struct pm_feature_span bounds = bounds_of(parts, count);
    bool is_minus = bounds.strand == '-', touches_origin = false;
    size_t steps_back = 0;
    if (!circle || bounds.strand != parts[0].strand || bounds.start == PM_UNKNOWN_POSITION ||
        bounds.end == PM_UNKNOWN_POSITION)
        return bounds;
    for (size_t i = 1; i < count; i++) {
        const struct pm_feature_span *left = &parts[i - !is_minus], *right = &parts[i - is_minus];
        steps_back += right->start < left->start;
        touches_origin |= left->end == circle && right->start == 1;
    }
    struct pm_feature_span around = {parts[is_minus ? count - 1 : 0].start,
                                     parts[is_minus ? 0 : count - 1].end + circle, bounds.strand};
    bool is_shorter = around.end - around.start < bounds.end - bounds.start;
    return steps_back == 1 && (touches_origin || is_shorter) ? around : bounds;
}

static pm_status append_position(struct pm_buffer *json, const char *before, int64_t position)
{
    char digits[20], *end = digits + sizeof digits, *start = end;
    PM_TRY(pm_buffer_append(json, before, strlen(before)));
    if (position == PM_UNKNOWN_POSITION)
        return pm_buffer_append(json, "null", strlen("null"));
    do
        *--start = (char)('0' + position % 10);
    while ((position /= 10) > 0);
    return pm_buffer_append(json, start, (size_t)(end - start));
}

static pm_status write_parts(const struct pm_feature_draft *draft, struct pm_buffer *json)
{
    PM_TRY(pm_buffer_assign(json, pm_string_bytes("[")));
    for (size_t i = 0; i < pm_part_count(draft); i++) {
        PM_TRY(append_position(json, i ? ",[" : "[", parts_of(draft)[i].start));
        PM_TRY(append_position(json, ",", parts_of(draft)[i].end));
        PM_TRY(pm_buffer_append(json, "]", 1));
    }
    return pm_buffer_append(json, "]", 1);
}

/* ---- The name ---- */

static bool equals_in_any_case(pm_bytes key, const char *name)
{
    size_t at = 0;
    while (name[at] && pm_to_lower(pm_byte_at(key, at)) == pm_to_lower((uint8_t)name[at]))
        at++;
    return at == key.size && !name[at];
}

/* A key in another case, as `name`, counts only if there is no other. */
static pm_bytes name_among(const struct pm_attributes *attributes)
{
    static const char *const keys[] = {"Name",      "gene_name", "gene",    "label",
                                       "locus_tag", "ID",        "gene_id", "product"};
    pm_bytes name = {0};
    for (size_t i = 0, best = SIZE_MAX; i < pm_attributes_count(attributes) && best > 0; i++) {
        pm_bytes key = pm_attribute_key(attributes, i), value = pm_attribute_value(attributes, i);
        for (size_t k = 0; k < PM_COUNT_OF(keys) && k < best && value.size > 0; k++) {
            if (!equals_in_any_case(key, keys[k]))
                continue;
            size_t rank = pm_is_text(key, keys[k]) ? k : k + PM_COUNT_OF(keys);
            name = rank < best ? value : name;
            best = pm_min(best, rank);
        }
    }
    return name;
}

pm_status pm_finish_feature(struct pm_feature_draft *draft)
{
    struct pm_feature *feature = &draft->feature;
    if (!draft->has_span)
        feature->span = span_of(parts_of(draft), pm_part_count(draft), feature->circle);
    if (draft->wanted & 1U << PM_FEATURE_NAME && feature->texts[PM_FEATURE_NAME].size == 0)
        feature->texts[PM_FEATURE_NAME] = name_among(&draft->attributes);
    for (size_t text = PM_FEATURE_ATTRIBUTES; text <= PM_FEATURE_PARTS; text++) {
        struct pm_buffer *json = &draft->texts[text];
        if (!(draft->wanted & 1U << text))
            continue;
        PM_TRY(text == PM_FEATURE_PARTS ? write_parts(draft, json)
                                        : pm_attributes_write_object(&draft->attributes, json));
        feature->texts[text] = pm_buffer_contents(json);
    }
    return PM_OK;
}
