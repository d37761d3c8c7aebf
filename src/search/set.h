/* A compiled set of patterns. It is private to src/search.
 *
 * The strategy picks one way for the set. In most ways, members are found by seeds: exact k-mers of
 * their pigeonhole pieces, which one pass of hashing finds. Literals that would crowd the hash
 * tables go into an Aho-Corasick automaton. Members without good seeds are aligned side by side, in
 * lanes. A member that suits none of these is standalone, and has a scan of its own. */
#ifndef PM_SEARCH_SET_H
#define PM_SEARCH_SET_H

#include "base/buffer.h"
#include "pattern/motif.h"
#include "pattern/pigeonhole.h"
#include "search/pattern.h"

enum { PM_HIGHEST_RANK = 64 };

/* For a member whose hits may depend on all of the text. */
#define PM_ANY_SPAN UINT32_MAX

/* A variant is a member's letters on one strand, with case and equal letters folded; of a PROSITE
 * motif or a regular expression, a selective factor. A member's first variant always compiles to
 * the member's own search, and is there even if it is not `sought`. */
struct pm_variant {
    uint32_t member, length;
    uint8_t rank; /* the length of the member's shortest piece, up to a cap; 0 if standalone */
    bool sought : 1, minus : 1;
    bool definite : 1;    /* it has no ambiguity code */
    bool verbatim : 1;    /* it is the pattern as it was written */
    bool has_classes : 1; /* it is a factor; each position's pm_low_bits_of follow the letters */
    uint16_t budget;      /* the member's total errors, capped */
    uint8_t letters[];
};

struct pm_set {
    struct pm_arena arena;     /* holds this struct and the tables */
    struct pm_options options; /* for the engines */
    struct pm_layers *layers;  /* for the others, or NULL */
    pm_unit unit;
    enum pm_set_way way;
    bool has_variants; /* members may be held as rows of letters, which seeds and bit planes need */
    struct pm_letters alphabet;
    uint8_t fold[256];
    uint8_t blur;                      /* the bits in which bytes that fold alike differ */
    struct pm_letter_set accepts[256]; /* by a variant's letter */
    uint32_t low_bits[256];            /* of those */
    bool is_ambiguous[256];

    /* What texts are expected to be like. It affects only speed. */
    struct pm_shares shares;
    double letter_bits;             /* the information of a definite letter */
    uint8_t information[256];       /* by a variant's letter; see stretch.h */
    const struct pm_flanks *flanks; /* NULL unless many members share letters */

    struct pm_buffer variants; /* end to end, each padded to 4 bytes; named by their offsets */
    struct pm_buffer firsts;   /* uint32_t: each member's first variant */
    struct pm_buffer spans;    /* uint32_t, for factors: each member's longest hit, or more */
    size_t count;
    size_t longest_span;     /* of the variants that are whole patterns */
    size_t longest_seeded;   /* the longest alignment of a variant that has seeds */
    size_t longest_verbatim; /* the longest hit of the others */

    pm_set *peptides;          /* in frames: the members, as a set for proteins */
    struct pm_buffer matrices; /* pm_weights, as matrices */

    struct pm_barcodes *barcodes; /* or NULL */
    struct pm_seed_table *tables;
    size_t table_count;
    struct pm_keywords *keywords;   /* or NULL */
    size_t highest_standalone_rank; /* no table takes members up to this rank */
    uint32_t *standalone;           /* the members that no table takes; those in lanes come last */
    size_t standalone_count, laned_count;
    struct pm_lanes *lanes; /* or NULL */
    struct pm_lane_costs lane_costs;
    double standalone_cost; /* nanoseconds for a letter of a usual row, for one member */
    struct pm_cost cost;    /* for a long text, without bit planes */

    /* The matcher and the bit planes that the members share, wrapped as a pattern so that a
     * pattern's scan can drive them. By regions and one by one, its matcher is not used. */
    pm_pattern direct;
};

static inline struct pm_variant *pm_variant_at(const pm_set *set, size_t offset)
{
    return (struct pm_variant *)(set->variants.bytes + offset);
}

static inline size_t pm_variant_size(size_t length, bool has_classes)
{
    return sizeof(struct pm_variant) + pm_round_up(length, 4) +
           has_classes * length * sizeof(uint32_t);
}

static inline size_t pm_variant_after(const pm_set *set, size_t offset)
{
    const struct pm_variant *variant = pm_variant_at(set, offset);
    return offset + pm_variant_size(variant->length, variant->has_classes);
}

/* The offset of a member's first variant. One past the last member, that of the end. */
static inline size_t pm_variants_from(const pm_set *set, size_t member)
{
    return member < set->count ? ((const uint32_t *)set->firsts.bytes)[member] : set->variants.size;
}

static inline const struct pm_variant *pm_first_variant(const pm_set *set, size_t member)
{
    return pm_variant_at(set, ((const uint32_t *)set->firsts.bytes)[member]);
}

/* The low five bits of the letters that a position accepts. */
static inline uint32_t pm_letters_at(const pm_set *set, const struct pm_variant *variant,
                                     size_t position)
{
    PM_ASSERT(position < variant->length);
    const uint8_t *classes = variant->letters + pm_round_up(variant->length, 4);
    return variant->has_classes ? ((const uint32_t *)classes)[position]
                                : set->low_bits[variant->letters[position]];
}

/* Of a factor's member; 0 for any other variant. */
static inline uint32_t pm_span_around(const pm_set *set, const struct pm_variant *variant)
{
    return variant->has_classes ? ((const uint32_t *)set->spans.bytes)[variant->member] : 0;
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

/* Whether hits with errors no longer matter once there is an exact one. */
static inline bool pm_exact_hit_ends_search(const pm_set *set)
{
    return set->layers && set->layers->members_compete && pm_wants_one_hit(&set->layers->options);
}

static inline bool pm_is_joint_set(const pm_set *set)
{
    return set->way == PM_IN_FRAMES || set->way == PM_AS_MATRICES;
}

/* Whether anything runs on every text but lanes, bit planes and the members' own scans. */
static inline bool pm_has_tables(const pm_set *set)
{
    return set->table_count > 0 || set->keywords || pm_is_anchored(set) || pm_is_joint_set(set);
}

/* set_members.c does the work of pm_set_new, pm_set_check, pm_set_add and pm_set_finish for a set
 * that is not joint. */
void pm_members_begin(pm_set *set);
pm_status pm_members_check(const pm_set *set, pm_bytes pattern, pm_error *error);
pm_status pm_members_add(pm_set *set, pm_bytes pattern, pm_error *error);
pm_status pm_members_finish(pm_set *set, pm_error *error);

/* Appends the factors of the motif or the expression that is being added, as its variants. */
pm_status pm_add_factors(pm_set *set, pm_bytes pattern, pm_error *error);

/* Room for a variant of up to `length` letters, which lasts until the next is begun. */
static inline pm_status pm_variant_begin(pm_set *set, size_t length, bool has_classes,
                                         struct pm_variant **variant)
{
    PM_TRY(pm_buffer_reserve(&set->variants, pm_variant_size(length, has_classes)));
    *variant = pm_variant_at(set, set->variants.size);
    **variant = (struct pm_variant){(uint32_t)set->count, (uint32_t)length,
                                    .definite = !has_classes, .has_classes = has_classes};
    return PM_OK;
}

static inline void pm_variant_keep(pm_set *set)
{
    set->variants.size = pm_variant_after(set, set->variants.size);
}

enum { PM_LONGEST_FLANKED = 256 }; /* letters of a variant in which shared ones are looked for */

/* Sets `flanks`. Then pm_mark_shared gives how many letters of a variant many members share, and if
 * there are any, marks them. */
pm_status pm_find_flanks(pm_set *set);
size_t pm_mark_shared(const pm_set *set, const struct pm_variant *variant,
                      bool is_shared[PM_LONGEST_FLANKED]);

enum { PM_MOST_SET_PIECES = 1024 };

/* Pigeonhole pieces of definite letters: every hit has at least one of them unchanged. */
struct pm_pieces {
    size_t count, shortest;
    struct pm_piece at[PM_MOST_SET_PIECES];
};

void pm_pieces_of(const pm_set *set, const struct pm_variant *variant, struct pm_pieces *pieces);

/* Pieces are grouped `size` at a time, and the last group also takes those left over. Every hit has
 * a group with fewer errors than pieces, and so with one piece unchanged. A seed therefore counts
 * only if its group is within `errors`. That holds for several sizes at once, if each divides the
 * next (Navarro and Baeza-Yates, J. Discrete Algorithms 1(1), 2000). */
struct pm_piece_group {
    size_t from, until, errors;
};

struct pm_piece_group pm_group_of(const struct pm_variant *variant, const struct pm_pieces *pieces,
                                  size_t piece, size_t size);

/* Assigns each member to a hash table, the automaton or lanes, or makes it standalone. */
pm_status pm_set_build_tables(pm_set *set, pm_error *error);

/* Once the tables are built, these make the shared matcher: one that verifies seeds on the spot, or
 * one for `at=`. A span's `variant` tells whose hit it is. */
pm_status pm_direct_compile(pm_set *set, const struct pm_matcher **matcher);
pm_status pm_ends_compile(pm_set *set, const struct pm_matcher **matcher);

/* Tells a scan of the first kind whether to run the set's lanes on its present text. */
void pm_direct_use_lanes(pm_scan *scan, bool uses_lanes);

#endif
