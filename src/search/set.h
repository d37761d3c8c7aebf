/* A compiled set of patterns. It is private to src/search.
 *
 * The strategy picks one way for the set. In most ways, members are found by seeds: exact k-mers of
 * their pigeonhole pieces, which one pass of hashing finds. Literals that would crowd the hash
 * tables go into an Aho-Corasick automaton. A member that suits neither is standalone, and has a
 * scan of its own. */
#ifndef PM_SEARCH_SET_H
#define PM_SEARCH_SET_H

#include "base/buffer.h"
#include "pattern/motif.h"
#include "pattern/pigeonhole.h"
#include "search/pattern.h"

enum { PM_HIGHEST_RANK = 64 };

/* A variant is a member's letters on one strand, with case and equal letters folded; of a PROSITE
 * motif, its most selective fixed part. A member's first variant always compiles to the member's
 * own search, and is there even if it is not `sought`. */
struct pm_variant {
    uint32_t member, length;
    uint8_t rank; /* the length of the member's shortest piece, up to a cap; 0 if standalone */
    bool sought : 1, minus : 1;
    bool definite : 1; /* it has no ambiguity code */
    bool verbatim : 1; /* it is the pattern as it was written */
    uint16_t budget;   /* the member's total errors, capped */
    uint8_t letters[];
};

struct pm_set {
    struct pm_arena arena; /* holds this struct and the tables */
    struct pm_options options;
    pm_unit unit;
    enum pm_set_way way;
    bool has_variants; /* members may be held as rows of letters, which seeds and bit planes need */
    struct pm_letters alphabet;
    uint8_t fold[256];
    uint8_t blur;                      /* the bits in which bytes that fold alike differ */
    struct pm_letter_set accepts[256]; /* by a variant's letter */

    struct pm_buffer variants; /* end to end, each padded to 4 bytes; named by their offsets */
    struct pm_buffer firsts;   /* uint32_t: each member's first variant */
    struct pm_buffer spans;    /* uint32_t, with `prosite`: each member's longest hit */
    size_t count;
    size_t longest_span;     /* of the variants that are whole patterns */
    size_t longest_verbatim; /* the longest hit of the others */

    pm_set *peptides;          /* in frames: the members, as a set for proteins */
    struct pm_buffer matrices; /* pm_weights, as matrices */

    struct pm_seed_table *tables;
    size_t table_count;
    struct pm_keywords *keywords;   /* or NULL */
    size_t highest_standalone_rank; /* no table takes members up to this rank */
    uint32_t *standalone;           /* the members that always run on their own */
    size_t standalone_count;
    double cost; /* nanoseconds for a letter of a long text, without bit planes */

    /* The matcher and the bit planes that the members share, wrapped as a pattern so that a
     * pattern's scan can drive them. By regions and one by one, its matcher is not used. */
    pm_pattern direct;
};

static inline struct pm_variant *pm_variant_at(const pm_set *set, size_t offset)
{
    return (struct pm_variant *)(set->variants.bytes + offset);
}

static inline size_t pm_variant_size(size_t length)
{
    return sizeof(struct pm_variant) + (length + 3) / 4 * 4;
}

static inline size_t pm_variant_after(const pm_set *set, size_t offset)
{
    return offset + pm_variant_size(pm_variant_at(set, offset)->length);
}

static inline const struct pm_variant *pm_first_variant(const pm_set *set, size_t member)
{
    return pm_variant_at(set, ((const uint32_t *)set->firsts.bytes)[member]);
}

/* The variant must be a whole pattern, and not a part of a motif. */
static inline struct pm_budget pm_budget_of(const pm_set *set, const struct pm_variant *variant)
{
    return pm_budget_capped(pm_budget_for(&set->options, variant->length), variant->budget);
}

/* How many letters at either end of a variant allow no error. It is 0 in an exact search. */
static inline size_t pm_exact_head(const pm_set *set, const struct pm_variant *variant)
{
    enum pm_option option = variant->minus ? PM_OPTION_EXACT3 : PM_OPTION_EXACT5;
    return variant->budget ? set->options.value[option] : 0;
}

static inline size_t pm_exact_tail(const pm_set *set, const struct pm_variant *variant)
{
    enum pm_option option = variant->minus ? PM_OPTION_EXACT5 : PM_OPTION_EXACT3;
    return variant->budget ? set->options.value[option] : 0;
}

static inline bool pm_is_anchored(const pm_set *set)
{
    return set->way == PM_AT_ENDS;
}

static inline uint8_t pm_anchors_of(const pm_set *set, const struct pm_variant *variant)
{
    size_t anchors = set->options.value[PM_OPTION_AT];
    return variant->minus ? pm_mirror_ends(anchors) : (uint8_t)anchors;
}

static inline bool pm_is_joint_set(const pm_set *set)
{
    return set->way == PM_IN_FRAMES || set->way == PM_AS_MATRICES;
}

/* Whether anything but the standalone members' own scans runs, bit planes aside. */
static inline bool pm_shares_work(const pm_set *set)
{
    return set->table_count > 0 || set->keywords || pm_is_anchored(set) || pm_is_joint_set(set);
}

/* set_members.c does the work of pm_set_new, pm_set_check, pm_set_add and pm_set_finish for a set
 * that is not joint. */
void pm_members_begin(pm_set *set);
pm_status pm_members_check(const pm_set *set, pm_bytes pattern, pm_error *error);
pm_status pm_members_add(pm_set *set, pm_bytes pattern, pm_error *error);
pm_status pm_members_finish(pm_set *set, pm_error *error);

/* Pigeonhole pieces of definite letters: every hit has at least one of them unchanged. */
struct pm_pieces {
    size_t count, shortest;
    struct pm_piece at[PM_FARTHEST_PIECE];
};

void pm_pieces_of(const pm_set *set, const struct pm_variant *variant, struct pm_pieces *pieces);

/* Assigns each member to a hash table or the automaton, or makes it standalone. */
pm_status pm_set_build_tables(pm_set *set, pm_error *error);

/* Once the tables are built, these make the shared matcher: one that verifies seeds on the spot, or
 * one for `at=`. A span's `variant` tells whose hit it is. */
pm_status pm_direct_compile(pm_set *set, const struct pm_matcher **matcher);
pm_status pm_ends_compile(pm_set *set, const struct pm_matcher **matcher);

#endif
