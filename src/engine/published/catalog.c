/* The catalog of algorithms, and look-up by name. A row has what pm_algorithms shows of an
 * algorithm, its compiler and its longest pattern. */
#include "base/spelling.h"
#include "engine/published/internal.h"
#include "engine/published/window.h"

/* Limits on a pattern's length, by how an algorithm's tables grow with it: not at all, by a few
 * words a letter, or by a row or a pass over the pattern for each letter. */
enum { FIXED = PM_LONGEST_PATTERN, LINEAR = 1000000, STEEP = 30000 };
_Static_assert(2 * STEEP < UINT16_MAX, "reverse_factor numbers its states in 16 bits");

#define SUNDAY "Sunday 1990, CACM 33(8)"
#define KULEKCI "Külekci 2007, An Empirical Analysis of Pattern Scan Order in Pattern Matching"
#define BERRY_RAVINDRAN "Berry and Ravindran 1999, Prague Stringology Club Workshop"

pm_compiler pm_compile_naive, pm_compile_kmp, pm_compile_fjs, pm_compile_karp_rabin,
    pm_compile_boyer_moore, pm_compile_fast_search, pm_compile_bm_extended, pm_compile_horspool,
    pm_compile_raita, pm_compile_dc, pm_compile_quick_search, pm_compile_ssabs,
    pm_compile_zhu_takaoka, pm_compile_ztbmh, pm_compile_wml, pm_compile_berry_ravindran,
    pm_compile_tvsbs, pm_compile_brbmh, pm_compile_brfs, pm_compile_odd_even, pm_compile_shift_or,
    pm_compile_bndm, pm_compile_sbndm, pm_compile_reverse_factor, pm_compile_aho_corasick,
    pm_compile_suffix_tree, pm_compile_sunday;

/* clang-format off */
static const struct pm_algorithm algorithms[] = {
    {{"naive", "left to right", "O(nm)", "folklore"}, pm_compile_naive, FIXED},
    {{"kmp", "left to right", "O(n)", "Knuth, Morris and Pratt 1977, SIAM J. Comput. 6(2)"},
     pm_compile_kmp, LINEAR},
    {{"karp_rabin", "hashing", "O(nm)", "Karp and Rabin 1987, IBM J. Res. Dev. 31(2)"},
     pm_compile_karp_rabin, FIXED},
    {{"wml", "hashing", "O(nm)", "Lecroq 2007, Inf. Process. Lett. 102(6)"}, pm_compile_wml, FIXED},

    {{"boyer_moore", "Boyer-Moore", "O(nm)", "Boyer and Moore 1977, CACM 20(10)"},
     pm_compile_boyer_moore, LINEAR},
    {{"bm_extended", "Boyer-Moore", "O(nm)", "Affara and others 2013"},
     pm_compile_bm_extended, STEEP},
    {{"horspool", "Boyer-Moore", "O(nm)", "Horspool 1980, Softw. Pract. Exper. 10(6)"},
     pm_compile_horspool, FIXED},
    {{"raita", "Boyer-Moore", "O(nm)", "Raita 1992, Softw. Pract. Exper. 22(10)"},
     pm_compile_raita, FIXED},
    {{"fast_search", "Boyer-Moore", "O(nm)", "Cantone and Faro 2003, WEA"},
     pm_compile_fast_search, LINEAR},
    {{"dc", "Boyer-Moore", "O(nm)", "Deusdado and Carvalho 2009"}, pm_compile_dc, LINEAR},
    {{"zhu_takaoka", "Boyer-Moore", "O(nm)", "Zhu and Takaoka 1987, J. Inf. Process. 10(3)"},
     pm_compile_zhu_takaoka, LINEAR},
    {{"ztbmh", "Boyer-Moore", "O(nm)", "Huang, Pan, Gao and Cai 2008 (reconstructed)"},
     pm_compile_ztbmh, FIXED},

    {{"quick_search", "Quick Search", "O(nm)", SUNDAY}, pm_compile_quick_search, FIXED},
    {{"ssabs", "Quick Search", "O(nm)",
      "Sheik, Aggarwal, Poddar, Balakrishnan and Sekar 2004, J. Chem. Inf. Comput. Sci. 44(4)"},
     pm_compile_ssabs, FIXED},
    {{"fjs", "Quick Search", "O(n)", "Franek, Jennings and Smyth 2007, J. Discrete Algorithms 5(4)"},
     pm_compile_fjs, LINEAR},

    {{"berry_ravindran", "Berry-Ravindran", "O(nm)", BERRY_RAVINDRAN},
     pm_compile_berry_ravindran, FIXED},
    {{"tvsbs", "Berry-Ravindran", "O(nm)", "Thathoo and others 2006, Current Science 91(1)"},
     pm_compile_tvsbs, FIXED},
    {{"brqs", "Berry-Ravindran", "O(nm)", "named in the paper on odd_even (reconstructed)"},
     pm_compile_berry_ravindran, FIXED},
    {{"brbmh", "Berry-Ravindran", "O(nm)", "named in the paper on odd_even (reconstructed)"},
     pm_compile_brbmh, FIXED},
    {{"brfs", "Berry-Ravindran", "O(nm)", "Huang, Ping, Pan and Cai 2008, BMEI (reconstructed)"},
     pm_compile_brfs, LINEAR},
    {{"odd_even", "Berry-Ravindran", "O(nm)", "Klaib and Osborne 2009"}, pm_compile_odd_even, LINEAR},

    {{"shift_or", "bit-parallel", "O(n) up to m = 64, then O(nm)",
      "Baeza-Yates and Gonnet 1992, CACM 35(10)"}, pm_compile_shift_or, FIXED},
    {{"bndm", "bit-parallel", "O(nm)", "Navarro and Raffinot 1998, CPM"}, pm_compile_bndm, FIXED},
    {{"sbndm", "bit-parallel", "O(nm)", "Peltola and Tarhio 2003, SPIRE"}, pm_compile_sbndm, FIXED},

    {{"aho_corasick", "automaton", "O(n)", "Aho and Corasick 1975, CACM 18(6)"},
     pm_compile_aho_corasick, LINEAR},
    {{"reverse_factor", "automaton", "O(nm)", "Lecroq 1992, Theor. Comput. Sci. 92(1)"},
     pm_compile_reverse_factor, STEEP},
    {{"suffix_tree", "index", "O(n)", "Ukkonen 1995, Algorithmica 14(3)"},
     pm_compile_suffix_tree, FIXED},

    {{"right_to_left", "scan order", "O(nm)", SUNDAY}, pm_compile_sunday, STEEP},
    {{"maximal_shift", "scan order", "O(nm)", SUNDAY}, pm_compile_sunday, STEEP},
    {{"optimal_mismatch", "scan order", "O(nm)", SUNDAY}, pm_compile_sunday, STEEP},
    {{"markov", "scan order", "O(nm)", KULEKCI}, pm_compile_sunday, STEEP},
    {{"pessimistic", "scan order", "O(nm)", KULEKCI}, pm_compile_sunday, STEEP},
    {{"optimistic", "scan order", "O(nm)", KULEKCI}, pm_compile_sunday, STEEP},
    {{"average", "scan order", "O(nm)", KULEKCI}, pm_compile_sunday, STEEP},
};
/* clang-format on */

const struct pm_algorithm pm_given_order = {
    {"order=", "scan order", "O(nm)", SUNDAY}, pm_compile_sunday, STEEP};

static const struct {
    const char *short_name, *name;
} short_names[] = {
    {"ac", "aho_corasick"},    {"bm", "boyer_moore"},    {"bmh", "horspool"},
    {"br", "berry_ravindran"}, {"fs", "fast_search"},    {"kr", "karp_rabin"},
    {"ms", "maximal_shift"},   {"oe", "odd_even"},       {"om", "optimal_mismatch"},
    {"qs", "quick_search"},    {"rf", "reverse_factor"}, {"so", "shift_or"},
    {"zt", "zhu_takaoka"},
};

const pm_algorithm_info *pm_algorithm_at(size_t index)
{
    return index < PM_COUNT_OF(algorithms) ? &algorithms[index].info : NULL;
}

const struct pm_algorithm *pm_algorithm_named(pm_bytes name)
{
    for (size_t i = 0; i < PM_COUNT_OF(short_names); i++)
        if (pm_spells(name, short_names[i].short_name))
            name = pm_string_bytes(short_names[i].name);
    for (size_t i = 0; i < PM_COUNT_OF(algorithms); i++)
        if (pm_spells(name, algorithms[i].info.name))
            return &algorithms[i];
    return NULL;
}

pm_status pm_algorithm_compile(const struct pm_algorithm *algorithm, struct pm_arena *arena,
                               pm_bytes letters, pm_bytes order, const struct pm_matcher **matcher,
                               pm_error *error)
{
    PM_ASSERT(letters.size > 0);
    if (letters.size > algorithm->longest_pattern)
        return PM_REFUSE(error,
                         "the pattern has %zu bytes and the limit of '%s' is %zu; use 'auto'",
                         letters.size, algorithm->info.name, algorithm->longest_pattern);
    const uint8_t *pattern = pm_arena_copy(arena, letters.data, letters.size);
    struct pm_request request = {arena, algorithm, pattern, letters.size, order, error};
    return pattern ? algorithm->compile(&request, matcher) : PM_NO_MEMORY;
}

pm_status pm_scan_order(const pm_host *host, pm_bytes pattern, pm_bytes name,
                        const pm_ngrams *statistics, uint32_t **order, pm_error *error)
{
    *order = NULL;
    const struct pm_algorithm *algorithm = pm_algorithm_named(name);
    const struct pm_approach *approach =
        algorithm ? pm_approach_named(pm_string_bytes(algorithm->info.name)) : NULL;
    if (!approach)
        return pm_fail_unknown_approach(name, error);
    if (approach->needs != PM_NEEDS_NOTHING && !statistics)
        return PM_FAIL(error, "'%s' needs statistics; give the result of pm_ngrams",
                       approach->name);
    if (pattern.size == 0)
        return PM_FAIL(error, "the pattern is empty; give at least one letter");
    if (pattern.size > algorithm->longest_pattern)
        return PM_REFUSE(error, "the pattern has %zu bytes and the limit of a scan order is %zu",
                         pattern.size, algorithm->longest_pattern);
    uint32_t *made = pm_allocate(host, pattern.size, sizeof *made);
    pm_status status = made ? pm_order_by(host, approach, pattern, statistics, made) : PM_NO_MEMORY;
    if (status == PM_OK)
        *order = made;
    else
        pm_free(host, made);
    return status;
}
