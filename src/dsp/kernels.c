#include "dsp/kernels.h"

#include <stdlib.h>

#include "base/ascii.h"

#define DEFINE_KERNELS(set)                                                                        \
    extern const PhaseKernels phase_kernels_##set;                                                 \
    extern const BlepKernels blep_kernels_##set;                                                   \
    extern const WaveKernels wave_kernels_##set;                                                   \
    extern const GainKernels gain_kernels_##set;                                                   \
    extern const FilterKernels filter_kernels_##set;                                               \
    extern const FirKernels fir_kernels_##set;                                                     \
    extern const MasterKernels master_kernels_##set;                                               \
    extern const PcmKernels pcm_kernels_##set;                                                     \
    static const Kernels set = {#set,                                                              \
                                &phase_kernels_##set,                                              \
                                &wave_kernels_##set,                                               \
                                &blep_kernels_##set,                                               \
                                &gain_kernels_##set,                                               \
                                &filter_kernels_##set,                                             \
                                &fir_kernels_##set,                                                \
                                &master_kernels_##set,                                             \
                                &pcm_kernels_##set}

DEFINE_KERNELS(baseline);

#if defined __x86_64__

DEFINE_KERNELS(avx2);
DEFINE_KERNELS(avx512);

static bool is_capped_at(const Kernels *kernels) {
    const char *cap = getenv("SCOREC_CPU");
    return cap && ascii_is_same_word(cap, kernels->name);
}

const Kernels *kernels_choose(void) {
    if (is_capped_at(&baseline) || !__builtin_cpu_supports("avx2")) {
        return &baseline;
    }
    bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
    return has_avx512 && !is_capped_at(&avx2) ? &avx512 : &avx2;
}

#else

const Kernels *kernels_choose(void) {
    return &baseline;
}

#endif
