/* Just enough of XML for what SnapGene writes: tags and their attributes, without the text between.
 */
#ifndef PM_IO_XML_H
#define PM_IO_XML_H

#include "base/buffer.h"

struct pm_xml_tag {
    pm_bytes name; /* with the slash of a closing tag */
    pm_bytes attributes;
    bool is_empty; /* it closes itself */
};

/* Takes the next tag off the text. PM_DONE if there is none. */
pm_status pm_take_xml_tag(pm_bytes *text, struct pm_xml_tag *tag, pm_error *error);

/* An attribute's value as it is written. Its `data` is NULL if the tag lacks it. */
pm_bytes pm_xml_attribute(const struct pm_xml_tag *tag, const char *name);

/* Appends a value as plain text: with its entities decoded, and without markup if it is HTML. */
pm_status pm_append_xml_text(struct pm_buffer *out, pm_bytes value);

#endif
