/* Fortran cannot ask what the processor runs. The answer is fixed as the library loads, so threads only read it. */
#include <stdlib.h>
#include <string.h>

enum { BASELINE = 1, AVX2, AVX512 };

static int path = BASELINE;

__attribute__((constructor)) static void choose_path(void)
{
    const char *forced = getenv("PYATMO_ISA");

    __builtin_cpu_init();
    if (forced && strcmp(forced, "baseline") == 0)
        return;
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2"))
        return;
    path = AVX2;
    if (forced && strcmp(forced, "avx2") == 0)
        return;
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")
        && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd"))
        path = AVX512;
}

int atmo_private_chosen_path(void) { return path; }
