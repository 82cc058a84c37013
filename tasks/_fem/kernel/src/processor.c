// Tells Python which build of the kernel this processor can run.
#include "base.h"

#ifdef __x86_64__
#include <cpuid.h>

// The processor must have AVX2, and the operating system must save its wide registers.
EXPORT int has_avx2(void) {
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE) || !(c & bit_AVX)) return false;
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    if ((a & 6) != 6) return false;
    return __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & bit_AVX2);
}
#else
EXPORT int has_avx2(void) { return false; }
#endif
