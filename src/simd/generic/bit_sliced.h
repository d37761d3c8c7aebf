/* Bit-sliced arithmetic for the bit-plane filters. To work on all lanes at once, a number is kept
 * as one vector for each of its bits, and a difference of -1, 0 or 1 as two. Included by all.h. */

#if !defined(BUT_NOT)
#define BUT_NOT(a, b) ((a) & ~(b))
#endif

TARGET PM_ALWAYS_INLINE bits bits_at(const void *place, ptrdiff_t bytes)
{
    return *PARTS((const uint8_t *)place + bytes);
}

TARGET PM_ALWAYS_INLINE bool any_bit(bits lanes)
{
    return vec_any(~vec_equal((vec)lanes, vec_repeat(0)));
}

TARGET PM_ALWAYS_INLINE struct pm_passed *note_passed(struct pm_passed *out, size_t step, size_t v,
                                                      bits lanes)
{
    for (size_t word = 0; word < WIDTH / 8; word++) {
        *out = (struct pm_passed){(uint32_t)step, (uint32_t)(v * WIDTH / 8 + word), lanes[word]};
        out += lanes[word] != 0;
    }
    return out;
}

/* ---- One cell of the edit-distance table, after Myers (J. ACM 46(3), 1999) ---- */

struct difference {
    bits rises, falls; /* by +1 and by -1: Myers' P and M */
};

/* Turns the differences along a cell's upper and left edges into those along its lower and right
 * edges. Returns the lanes in which the cell is one more than its upper left neighbour. */
TARGET PM_ALWAYS_INLINE bits fill_cell(bits misses, struct difference *across,
                                       struct difference *down)
{
    struct difference upper = *across, left = *down;
    bits grows = BUT_NOT(BUT_NOT(misses, upper.falls), left.falls);
    *across =
        (struct difference){left.falls | BUT_NOT(grows, left.rises), BUT_NOT(left.rises, grows)};
    *down =
        (struct difference){upper.falls | BUT_NOT(grows, upper.rises), BUT_NOT(upper.rises, grows)};
    return grows;
}
