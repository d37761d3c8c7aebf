/* The published algorithms that `algo` can name. */
#ifndef PM_PUBLISHED_CATALOG_H
#define PM_PUBLISHED_CATALOG_H

#include "search/matcher.h"

/* What an algorithm is asked to compile. */
struct pm_request {
    struct pm_arena *arena;
    const struct pm_algorithm *algorithm;
    const uint8_t *pattern; /* lies in the arena */
    size_t length;
    pm_bytes order; /* the value of `order=` */
    pm_error *error;
};

typedef pm_status pm_compiler(const struct pm_request *, const struct pm_matcher **);

struct pm_algorithm {
    pm_algorithm_info info;
    pm_compiler *compile;
    size_t longest_pattern;
};

/* The algorithm that has this name or short name, in any case; or NULL. */
const struct pm_algorithm *pm_algorithm_named(pm_bytes name);

/* What `order=` stands for. */
extern const struct pm_algorithm pm_given_order;

pm_status pm_algorithm_compile(const struct pm_algorithm *algorithm, struct pm_arena *arena,
                               pm_bytes letters, pm_bytes order, const struct pm_matcher **matcher,
                               pm_error *error);

pm_compiler pm_compile_naive, pm_compile_kmp, pm_compile_fjs, pm_compile_karp_rabin,
    pm_compile_boyer_moore, pm_compile_fast_search, pm_compile_bm_extended, pm_compile_horspool,
    pm_compile_raita, pm_compile_dc, pm_compile_quick_search, pm_compile_ssabs,
    pm_compile_zhu_takaoka, pm_compile_ztbmh, pm_compile_wml, pm_compile_berry_ravindran,
    pm_compile_tvsbs, pm_compile_brbmh, pm_compile_brfs, pm_compile_odd_even, pm_compile_shift_or,
    pm_compile_bndm, pm_compile_sbndm, pm_compile_reverse_factor, pm_compile_aho_corasick,
    pm_compile_suffix_tree, pm_compile_sunday;

#endif
