// Scratch memory, failure and table look-up.
#include "base.h"

#include <stdint.h>
#include <string.h>

// The address sanitiser cannot see blocks inside the caller's memory, unless it is told of the gaps.
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
enum { GAP = 64 };
#else
#define ASAN_POISON_MEMORY_REGION(start, bytes) (void)0
#define ASAN_UNPOISON_MEMORY_REGION(start, bytes) (void)0
enum { GAP = 0 };
#endif

enum { CACHE_LINE = 64 };

Status run(void *memory, size_t bytes, Job *job, const void *input, void *output) {
    ASAN_POISON_MEMORY_REGION(memory, bytes);
    ASAN_UNPOISON_MEMORY_REGION(memory, sizeof(Work));
    Work *work = memory;
    work->next = (char *)(work + 1);
    work->end = (char *)memory + bytes;
    work->status = DONE;
    if (!_setjmp(work->on_failure)) job(work, input, output);
    return work->status;
}

void fail(Work *work, Status status) {
    work->status = status;
    _longjmp(work->on_failure, 1);
}

void *allocate(Work *work, size_t bytes) {
    size_t skip = GAP + -(uintptr_t)work->next % CACHE_LINE;
    size_t left = (size_t)(work->end - work->next);
    if (skip > left || bytes > left - skip) fail(work, MESH_TOO_LARGE);
    char *block = work->next + skip;
    work->next = block + bytes;
    ASAN_UNPOISON_MEMORY_REGION(block, bytes);
    return block;
}

void *allocate_zeros(Work *work, size_t bytes) { return memset(allocate(work, bytes), 0, bytes); }

int find_interval(double x, const double *xs, int intervals) {
    int first = 0;
    while (intervals > 1) {
        int half = intervals / 2;
        first = xs[first + half] < x ? first + half : first;
        intervals -= half;
    }
    return first;
}

double interpolate(double x, const double *xs, const double *ys, int intervals) {
    if (x <= xs[0]) return ys[0];
    if (x >= xs[intervals]) return ys[intervals];
    int k = find_interval(x, xs, intervals);
    return ys[k] + (ys[k + 1] - ys[k]) * (x - xs[k]) / (xs[k + 1] - xs[k]);
}
