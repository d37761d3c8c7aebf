/* Mapping the letters of a text to others. Included by all.h. */

TARGET static void recode(const uint8_t table[256], const uint8_t *bytes, size_t size, uint8_t *out)
{
    size_t at = 0;
#if defined(HAS_LOOKUP)
    /* The usual letters of DNA differ in their low four bits. */
    static const uint8_t usual[16] = {0, 'a', 0, 'c', 't', 'u', 0, 'g', [14] = 'n'};
    uint8_t results[16];
    for (size_t i = 0; i < sizeof results && size >= WIDTH; i++)
        results[i] = table[usual[i]];
    for (; at + WIDTH <= size; at += WIDTH) {
        vec lanes = vec_load(bytes + at);
        pm_prefetch_ahead(bytes + at);
        if (vec_any(~vec_equal(lanes | vec_repeat('a' - 'A'), vec_lookup(usual, lanes)))) {
            for (size_t i = at; i < at + WIDTH; i++)
                out[i] = table[bytes[i]];
        } else {
            *PARTS(out + at) = (bits)vec_lookup(results, lanes);
        }
    }
#endif
    for (; at < size; at++)
        out[at] = table[bytes[at]];
}
