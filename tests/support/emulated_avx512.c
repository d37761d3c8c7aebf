/* The AVX-512 kernels over SIMDe's emulation, for CPUs that lack them. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512/add.h>
#include <simde/x86/avx512/adds.h>
#include <simde/x86/avx512/broadcast.h>
#include <simde/x86/avx512/cast.h>
#include <simde/x86/avx512/cmpeq.h>
#include <simde/x86/avx512/insert.h>
#include <simde/x86/avx512/loadu.h>
#include <simde/x86/avx512/madd.h>
#include <simde/x86/avx512/maddubs.h>
#include <simde/x86/avx512/mov_mask.h>
#include <simde/x86/avx512/set1.h>
#include <simde/x86/avx512/shuffle.h>
#include <simde/x86/avx512/sub.h>
#include <simde/x86/avx512/ternarylogic.h>

/* SIMDe 0.7 lacks these two, and misnames a third. */

static simde__m512i load_masked_bytes(uint64_t mask, const uint8_t *bytes)
{
    uint8_t lanes[64];
    for (size_t i = 0; i < sizeof lanes; i++)
        lanes[i] = mask >> i & 1 ? bytes[i] : 0;
    return simde_mm512_loadu_si512(lanes);
}

static simde__m128i lowest_bytes_of_words(simde__m512i words)
{
    uint8_t lanes[16];
    for (size_t i = 0; i < sizeof lanes; i++)
        lanes[i] = (uint8_t)simde__m512i_to_private(words).u32[i];
    return simde_mm_loadu_si128((const simde__m128i *)lanes);
}

#undef _mm512_maskz_loadu_epi8
#undef _mm512_madd_epi16
#undef _mm512_cvtepi32_epi8
#define _mm512_maskz_loadu_epi8 load_masked_bytes  /* NOLINT(bugprone-reserved-identifier) */
#define _mm512_madd_epi16 simde_mm512_madd_epi16   /* NOLINT(bugprone-reserved-identifier) */
#define _mm512_cvtepi32_epi8 lowest_bytes_of_words /* NOLINT(bugprone-reserved-identifier) */

#define KERNELS emulated_avx512
#define TARGET
#include "simd/avx512.c" /* NOLINT(bugprone-suspicious-include) */
