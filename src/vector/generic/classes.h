/* The filter of motifs: letters of 64 windows are tested against sets. Included by all.h. */

/* The top bit of each lane says whether its low five bits are in the probe's set. */
TARGET PM_SPECIALISED vec in_class(const struct pm_class_probe *probe, vec lanes)
{
    lanes &= vec_repeat(0x1f);
#if defined(HAS_LOOKUP)
    return vec_add(lanes, vec_lookup(probe->addends, lanes));
#else
    bool inverted = __builtin_popcount(probe->members) > 16;
    vec found = vec_repeat(0);
    for (uint32_t rest = inverted ? ~probe->members : probe->members; rest; rest &= rest - 1)
        found |= vec_equal(lanes, vec_repeat((uint8_t)pm_lowest_bit(rest)));
    return inverted ? ~found : found;
#endif
}

TARGET PM_SPECIALISED void judge_group(const struct pm_probe_group *group,
                                       const struct pm_class_probe *probe, const uint8_t *text,
                                       vec passed[VECTORS_PER_BLOCK])
{
    /* Counters, whose top bit comes on with the last hit that is needed. */
    vec lanes[VECTORS_PER_BLOCK];
    UNROLLED
    for (size_t v = 0; v < VECTORS_PER_BLOCK; v++)
        lanes[v] = vec_repeat((uint8_t)(0x80 - group->needed));
    for (size_t p = group->strict; p < group->strict + group->lenient; p++) {
        UNROLLED
        for (size_t v = 0; v < VECTORS_PER_BLOCK; v++)
            lanes[v] = vec_tally(lanes[v],
                                 in_class(&probe[p], vec_load(text + probe[p].offset + v * WIDTH)));
    }
    for (size_t p = 0; p < group->strict; p++) {
        UNROLLED
        for (size_t v = 0; v < VECTORS_PER_BLOCK; v++)
            lanes[v] &= in_class(&probe[p], vec_load(text + probe[p].offset + v * WIDTH));
    }
    UNROLLED
    for (size_t v = 0; v < VECTORS_PER_BLOCK; v++)
        passed[v] |= lanes[v];
}

TARGET static struct pm_candidates find_classes(const struct pm_class_filter *filter,
                                                const uint8_t *text, size_t windows)
{
    for (size_t base = 0;; base += PM_BLOCK) {
        pm_prefetch_ahead(text + base);
        vec passed[VECTORS_PER_BLOCK];
        UNROLLED
        for (size_t v = 0; v < VECTORS_PER_BLOCK; v++)
            passed[v] = vec_repeat(0);
        const struct pm_class_probe *probe = filter->probes;
        for (size_t g = 0; g < filter->group_count; g++) {
            judge_group(&filter->groups[g], probe, text + base, passed);
            probe += filter->groups[g].strict + filter->groups[g].lenient;
        }
        UNROLLED
        for (size_t v = 0; v < VECTORS_PER_BLOCK; v++)
            passed[v] = vec_flags(passed[v]);
        uint64_t starts = block_bits(passed, true);
        if (starts || base + PM_BLOCK >= windows)
            return (struct pm_candidates){base, starts};
    }
}
