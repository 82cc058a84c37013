// What every file of the kernel uses: memory, failure, points and tables.
//
// Lengths are in modules, and Young's modulus and the face width are 1. The origin is the gear's centre, and
// +y is the tooth's axis. A point is the complex number x + iy. The polar angle φ runs clockwise from +y.
// A ring has a negative tooth count, and so negative radii and roll lengths.
#pragma once

#include <complex.h>
#include <math.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>

#define EXPORT __attribute__((visibility("default")))

typedef double complex Point;

// Why a call ended. Python writes the messages.
typedef enum { DONE, NO_FILLET, NO_CONTACT, FOLDED_MESH, MESH_TOO_LARGE, BAD_ARGUMENT } Status;

// One call's scratch memory, which Python owns, and the place to return to if the call fails.
typedef struct {
    char *next, *end;
    jmp_buf on_failure;
    Status status;
} Work;

// Python calls a job through `run`. Any arrays that the job gives back lie in `memory`.
typedef void Job(Work *work, const void *input, void *output);
EXPORT Status run(void *memory, size_t bytes, Job *job, const void *input, void *output);

// Ends the call. Nothing needs freeing, since all memory is the caller's.
_Noreturn void fail(Work *work, Status status);

void *allocate(Work *work, size_t bytes);
void *allocate_zeros(Work *work, size_t bytes);
#define NEW(work, type, count) ((type *)allocate(work, sizeof(type) * (size_t)(count)))
#define ZEROS(work, type, count) ((type *)allocate_zeros(work, sizeof(type) * (size_t)(count)))

// The k for which xs[k] < x <= xs[k + 1], or the nearest end interval. `xs` has `intervals` + 1 values.
int find_interval(double x, const double *xs, int intervals);

// Linear between the tabled values, and constant beyond them.
double interpolate(double x, const double *xs, const double *ys, int intervals);

static inline double smaller(double a, double b) { return a < b ? a : b; }
static inline double larger(double a, double b) { return a > b ? a : b; }
static inline double square(double x) { return x * x; }

static inline Point point_at(double x, double y) { return __builtin_complex(x, y); }
static inline double dot(Point a, Point b) { return creal(a) * creal(b) + cimag(a) * cimag(b); }
static inline double cross(Point a, Point b) { return creal(a) * cimag(b) - cimag(a) * creal(b); }
static inline double norm(Point a) { return sqrt(dot(a, a)); }

// i a: a quarter turn anticlockwise.
static inline Point left_of(Point a) { return point_at(-cimag(a), creal(a)); }

// exp(i angle).
static inline Point rotation(double angle) { return point_at(cos(angle), sin(angle)); }

// The mirror image in the tooth's axis.
static inline Point mirrored(Point a) { return point_at(-creal(a), cimag(a)); }

static inline Point from_polar(double radius, double angle) {
    return point_at(radius * sin(angle), radius * cos(angle));
}
