/* Cuts a pattern into pieces of equal information, and picks the cheapest k-mers of each. */
#include "packed/seed_plan.h"
#include "pattern/fast_paths.h"
#include "pattern/motif.h"
#include "pattern/pigeonhole.h"

enum { MOST_PIECES = 64, LONGEST_CONSIDERED = 4096, LEAST_INEXACT_COST = 100 * PM_LOOK_UP_COST };

struct planner {
    const struct pm_scheme *scheme;
    struct pm_index_size size;
    const struct pm_motif *motif;
    struct pm_factor factor;
    uint32_t *codes; /* by position of the factor */
    double *rates;   /* likewise: the share of a text's letters that have one of those codes */
    struct pm_seed_plan *plan;
    bool is_inexact;
};

static size_t code_count(uint32_t codes)
{
    return (size_t)__builtin_popcount(codes);
}

/* The complement within DNA's four codes. */
static uint32_t others_of(uint32_t codes)
{
    return codes ^ 15;
}

static double share_of(const struct planner *planner, uint32_t codes)
{
    return fmin((double)pm_max(code_count(codes), 1) * planner->scheme->code_share, 1);
}

static double cost_of(const struct planner *planner, const struct pm_kmer *kmer)
{
    if (kmer->length == 0)
        return INFINITY;
    return (double)(kmer->ranges * planner->size.segments * PM_LOOK_UP_COST) +
           kmer->postings * PM_CANDIDATE_COST;
}

/* Replaces `*best` with any cheaper prefix of the k-mer at `position`, in the piece at `from`. */
static void consider(const struct planner *planner, size_t from, size_t position, size_t until,
                     struct pm_kmer *best)
{
    struct pm_kmer kmer = {
        position - from,    planner->codes + position, 0, 1, (double)planner->size.kmers,
        planner->is_inexact};
    size_t exact_ranges = 1;
    double exact_postings = kmer.postings;
    while (kmer.length < pm_min(planner->scheme->kmer, until - position)) {
        uint32_t codes = kmer.codes[kmer.length++];
        uint32_t others = kmer.is_inexact ? others_of(codes) : 0;
        kmer.ranges = kmer.ranges * code_count(codes) + exact_ranges * code_count(others);
        kmer.postings = kmer.postings * share_of(planner, codes) +
                        (others ? exact_postings * share_of(planner, others) : 0);
        exact_ranges *= code_count(codes);
        exact_postings *= share_of(planner, codes);
        if (exact_ranges > PM_MOST_RANGES)
            return;
        if (cost_of(planner, &kmer) < cost_of(planner, best))
            *best = kmer;
    }
}

static void add_piece(const struct planner *planner, size_t from, size_t until)
{
    const struct pm_motif *motif = planner->motif;
    size_t stride = planner->scheme->stride, gaps = motif->budget.gaps;
    for (size_t alignment = 0; alignment < stride; alignment++) {
        struct pm_index_seed *seed = &planner->plan->seeds[planner->plan->count++];
        *seed = (struct pm_index_seed){.before = planner->factor.latest + from + gaps,
                                       .after =
                                           motif->longest - planner->factor.earliest - from + gaps};
        struct pm_kmer *kmers = seed->kmers;
        for (size_t position = from + alignment; position < until; position += stride)
            consider(planner, from, position, until,
                     &kmers[(position - from) * PM_KMER_CHOICES / (until - from)]);
        for (size_t sorted = 1; sorted < PM_KMER_CHOICES; sorted++) {
            for (size_t i = sorted;
                 i > 0 && cost_of(planner, &kmers[i]) < cost_of(planner, &kmers[i - 1]); i--) {
                struct pm_kmer better = kmers[i];
                kmers[i] = kmers[i - 1];
                kmers[i - 1] = better;
            }
        }
        planner->plan->cost += cost_of(planner, &kmers[0]);
    }
}

/* An error in a character of several bytes must not spoil two pieces. */
static bool is_within_character(const struct planner *planner, size_t position)
{
    return planner->factor.at[position]->set.words[2] != 0; /* the continuation bytes */
}

static void add_pieces(const struct planner *planner, size_t from, size_t end, size_t pieces)
{
    end = pm_min(end, LONGEST_CONSIDERED);
    for (struct pm_cutter cutter = pm_cutter_for(planner->rates, from, end, pieces);
         cutter.pieces_left > 0; from = cutter.at) {
        pm_cutter_advance(&cutter);
        while (cutter.at < end && is_within_character(planner, cutter.at))
            pm_cutter_extend(&cutter);
        add_piece(planner, from, cutter.at);
    }
}

/* One way to cut a range of the pattern into pieces. */
struct split {
    size_t from, until, pieces;
    bool is_possible, is_inexact;
};

static void add_split(struct planner *planner, const struct split *split, size_t extra_pieces)
{
    planner->is_inexact = split->is_inexact;
    planner->plan->is_inexact |= split->is_inexact;
    add_pieces(planner, split->from, split->until, split->pieces + extra_pieces);
}

static pm_status plan_strand(struct pm_arena *arena, struct planner *planner,
                             const struct pm_motif *motif, size_t extra_pieces)
{
    planner->motif = motif;
    PM_TRY(pm_motif_factor(arena, motif, &planner->factor));
    size_t length = planner->factor.length, considered = pm_min(length, LONGEST_CONSIDERED);
    planner->codes = PM_NEW(arena, uint32_t, considered);
    planner->rates = PM_NEW(arena, double, considered);
    if (!planner->codes || !planner->rates)
        return PM_NO_MEMORY;
    for (size_t i = 0; i < considered; i++) {
        for (size_t quarter = 0; quarter < 4; quarter++)
            for (uint64_t bytes = planner->factor.at[i]->set.words[quarter]; bytes;
                 bytes &= bytes - 1)
                planner->codes[i] |= UINT32_C(1)
                                     << planner->scheme->code[64 * quarter + pm_lowest_bit(bytes)];
        planner->rates[i] = share_of(planner, planner->codes[i]);
    }

    /* An end that allows no mismatch needs no more pieces than an exact pattern. */
    size_t errors = motif->budget.total;
    bool has_ends = motif->exact_head + motif->exact_tail > 0;
    bool may_be_inexact = planner->size.may_be_inexact && planner->scheme->bits == 2 &&
                          errors > 0 && motif->budget.gaps == 0;
    const struct split splits[] = {{0, length, errors + 1, true, false},
                                   {0, motif->exact_head, 1, has_ends, false},
                                   {length - motif->exact_tail, length, 1, has_ends, false},
                                   {0, length, errors / 2 + 1, may_be_inexact, true}};
    struct pm_seed_plan before = *planner->plan;
    const struct split *best = splits;
    double least = INFINITY;
    for (const struct split *split = splits;
         split < splits + PM_COUNT_OF(splits) && (has_ends || may_be_inexact); split++) {
        if (!split->is_possible || (split->is_inexact && least - before.cost < LEAST_INEXACT_COST))
            continue;
        add_split(planner, split, extra_pieces);
        best = planner->plan->cost < least ? split : best;
        least = fmin(least, planner->plan->cost);
        *planner->plan = before;
    }
    add_split(planner, best, extra_pieces);
    return PM_OK;
}

pm_status pm_plan_seeds(struct pm_arena *arena, const struct pm_scheme *scheme,
                        struct pm_index_size size, pm_bytes pattern, const pm_scan *scan,
                        struct pm_seed_plan *plan)
{
    const struct pm_options *options = scan->options;
    *plan = (struct pm_seed_plan){.cost = INFINITY};
    if (!pm_may_take(arena->host, PM_PATH_INDEX_SEEDS, options))
        return PM_OK;
    size_t at_origin = options->has[PM_OPTION_CIRCULAR]; /* which may cut one piece more */
    /* Only a literal can be longer than a motif. Each of its hits holds a hit of its beginning. */
    bool is_cut =
        pattern.size > PM_LONGEST_MOTIF && !at_origin && pm_handles(PM_PATH_LITERAL, options);
    pattern.size = is_cut ? LONGEST_CONSIDERED : pattern.size;

    struct pm_motif plus, minus;
    pm_error unused;
    pm_status status = pm_motif_read(arena, pattern, options, PM_BYTES, &plus, &unused);
    if (status != PM_OK)
        return status == PM_NO_MEMORY ? status : PM_OK;
    size_t pieces = plus.budget.total + 1 + at_origin;
    if (pieces > MOST_PIECES)
        return PM_OK;
    *plan = (struct pm_seed_plan){
        .seeds = PM_NEW(arena, struct pm_index_seed, 2 * pieces * scheme->stride),
        .needs_whole_rows = is_cut || scan->context.needs_ends};
    if (!plan->seeds)
        return PM_NO_MEMORY;
    struct planner planner = {.scheme = scheme, .size = size, .plan = plan};
    if (pm_wants_strand(options, '+'))
        PM_TRY(plan_strand(arena, &planner, &plus, at_origin));
    if (!pm_wants_strand(options, '-'))
        return PM_OK;
    PM_TRY(pm_motif_mirror(arena, &plus, &minus));
    return plan->count && pm_motifs_equal(&plus, &minus)
               ? PM_OK
               : plan_strand(arena, &planner, &minus, at_origin);
}

/* A k-mer's exact ranges come first, then those with a mismatch in each letter. Returns the letter
 * that differs in range `*index`, or the length, and makes `*index` relative to that letter. */
static size_t letter_that_differs(const struct pm_kmer *kmer, size_t *index)
{
    size_t exact = 1, letter = kmer->length;
    for (size_t i = 0; i < kmer->length; i++)
        exact *= code_count(kmer->codes[i]);
    for (size_t ranges = exact; *index >= ranges;) {
        *index -= ranges;
        uint32_t codes = kmer->codes[--letter];
        ranges = exact / code_count(codes) * code_count(others_of(codes));
    }
    return letter;
}

void pm_kmer_range(const struct pm_scheme *scheme, const struct pm_kmer *kmer, size_t index,
                   uint32_t *lowest, uint32_t *highest)
{
    PM_ASSERT(index < kmer->ranges);
    uint32_t key = 0;
    size_t differing = letter_that_differs(kmer, &index);
    for (size_t i = 0; i < kmer->length; i++) {
        uint32_t codes = i == differing ? others_of(kmer->codes[i]) : kmer->codes[i];
        size_t count = code_count(codes);
        for (size_t skipped = index % count; skipped > 0; skipped--)
            codes &= codes - 1;
        index /= count;
        key = key << scheme->bits | (uint32_t)pm_lowest_bit(codes);
    }
    size_t free_bits = (scheme->kmer - kmer->length) * scheme->bits;
    *lowest = key << free_bits;
    *highest = *lowest | (uint32_t)pm_low_bits(free_bits);
}
