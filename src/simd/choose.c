/* Picks the instruction set at run time, so that one build runs on every CPU of its family. */
#include "base/message.h"
#include "base/spelling.h"
#include "simd/kernels.h"

extern const struct pm_kernels pm_kernels_avx512, pm_kernels_avx2, pm_kernels_sse2, pm_kernels_neon,
    pm_kernels_simd128, pm_kernels_portable;

static const struct {
    const char *name;
    size_t width; /* bytes in a vector */
} instruction_sets[] = {{"avx512", 64}, {"avx2", 32},    {"sse2", 16},
                        {"neon", 16},   {"simd128", 16}, {"portable", 8}};

static const struct pm_kernels *widest_within(size_t width)
{
#if defined(__x86_64__)
    /* VBMI2 is not used. The CPUs from before it slow their clock for vectors so wide. */
    if (width >= 64 && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vbmi2"))
        return &pm_kernels_avx512;
    if (width >= 32 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt"))
        return &pm_kernels_avx2;
    if (width >= 16)
        return &pm_kernels_sse2;
#elif defined(PM_HAS_NEON)
    if (width >= 16)
        return &pm_kernels_neon;
#elif defined(__wasm_simd128__)
    if (width >= 16)
        return &pm_kernels_simd128;
#else
    (void)width;
#endif
    return &pm_kernels_portable;
}

pm_status pm_kernels_choose(const char *cap, const struct pm_kernels **kernels, pm_error *error)
{
    if (!cap || !*cap) {
        *kernels = widest_within(SIZE_MAX);
        return PM_OK;
    }
    for (size_t i = 0; i < PM_COUNT_OF(instruction_sets); i++) {
        if (pm_spells(pm_string_bytes(cap), instruction_sets[i].name)) {
            *kernels = widest_within(instruction_sets[i].width);
            return PM_OK;
        }
    }
    return PM_FAIL(
        error,
        "PM_ISA is '%s'; set it to avx512, avx2, sse2, neon, simd128 or portable, or unset it",
        pm_show(cap, strlen(cap)).text);
}
