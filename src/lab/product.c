/* The letters of a PCR's product, and the alignments of its primers. */
#include "base/slices.h"
#include "lab/pcr.h"
#include "search/alignment.h"

size_t pm_product_size(const struct pm_pcr *pcr, const struct pm_product *product)
{
    const size_t *tails = pcr->primers.tails;
    return tails[PM_FORWARD] + (product->end - product->start) + tails[PM_REVERSE];
}

static size_t size_of(const pm_hit *site)
{
    return site->end - site->start;
}

/* Appends a stretch of the template as a strand reads it. On a circle it may lie a round later. */
static pm_status append_template(struct pm_pcr *pcr, size_t from, size_t count, char strand,
                                 struct pm_buffer *letters)
{
    size_t before = letters->size;
    PM_TRY(pm_buffer_reserve(letters, 0));
    PM_TRY(pm_template_copy(&pcr->dna, from % pcr->dna.length, count, letters));
    if (strand == '-')
        pm_reverse_complement(letters->bytes + before, letters->size - before, pcr->dna.unit);
    return PM_OK;
}

/* Joins the first letters of each primer to the template, less `replaced` letters at either end. */
static pm_status assemble(struct pm_pcr *pcr, const struct pm_product *product, const size_t own[2],
                          const size_t replaced[2], struct pm_buffer *letters)
{
    const struct pm_buffer *primers = pcr->primers.letters;
    size_t left = product->strand == '+' ? PM_FORWARD : PM_REVERSE;
    PM_TRY(pm_buffer_assign(letters, (pm_bytes){primers[PM_FORWARD].bytes, own[PM_FORWARD]}));
    PM_TRY(append_template(pcr, product->start + replaced[left],
                           product->end - product->start - replaced[0] - replaced[1],
                           product->strand, letters));
    PM_TRY(pm_buffer_append(letters, primers[PM_REVERSE].bytes, own[PM_REVERSE]));
    pm_reverse_complement(letters->bytes + letters->size - own[PM_REVERSE], own[PM_REVERSE],
                          PM_BYTES);
    return PM_OK;
}

pm_status pm_product_letters(struct pm_pcr *pcr, const struct pm_product *product,
                             struct pm_buffer *letters)
{
    return assemble(pcr, product, pcr->primers.tails, (size_t[2]){0, 0}, letters);
}

/* Where the two sites overlap, the forward primer's letters stand. */
pm_status pm_product_amplified(struct pm_pcr *pcr, const struct pm_product *product,
                               struct pm_buffer *letters)
{
    const struct pm_primers *primers = &pcr->primers;
    if (!pm_has_alignments(&primers->options))
        return PM_DONE;
    size_t forward = size_of(&product->sites[PM_FORWARD]),
           reverse = size_of(&product->sites[PM_REVERSE]);
    size_t overlap = pm_sub_sat(forward + reverse, product->end - product->start);
    size_t own[] = {
        primers->letters[PM_FORWARD].size,
        pm_max(pm_sub_sat(primers->letters[PM_REVERSE].size, overlap), primers->tails[PM_REVERSE])};
    return assemble(pcr, product, own, (size_t[2]){forward, reverse - overlap}, letters);
}

pm_status pm_product_alignment(struct pm_pcr *pcr, const struct pm_product *product, size_t primer,
                               struct pm_buffer *text)
{
    const struct pm_primers *primers = &pcr->primers;
    pm_hit site = product->sites[primer];
    site.offset = site.start;
    struct pm_buffer matched = {.host = text->host};
    pm_status status = append_template(pcr, site.start, size_of(&site), site.strand, &matched);
    struct pm_aligned aligned = {pm_slice(pm_buffer_contents(&primers->letters[primer]),
                                          primers->tails[primer], primers->letters[primer].size),
                                 &primers->options,
                                 pcr->dna.length,
                                 &site,
                                 pm_buffer_contents(&matched),
                                 pcr->dna.unit};
    text->size = 0;
    if (status == PM_OK)
        status = pm_alignment_text(&aligned, PM_THREE_LINES, text);
    pm_buffer_free(&matched);
    return status;
}
