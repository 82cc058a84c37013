// Nearly all of the kernel's arithmetic is in `tile_product`.
//
// A vector's lanes are always separate columns or load cases, and are never summed. So every number comes
// from the same operations in the same order, whatever the width of the processor's vectors.
#include "dense.h"

// The native width. Plain loops, or a wider type, take several times as long.
#ifdef __AVX2__
enum { LANES = 4 };
#else
enum { LANES = 2 };
#endif
typedef double Vector __attribute__((vector_size(LANES * sizeof(double)), aligned(8), may_alias));

#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 4")

// C = AᵀB, or C -= AᵀB, on TILE rows and one or two vectors' columns. The sums stay in registers.
INLINE void tile_product(int vectors, bool subtract, int depth, const double *a, int a_stride,
                         const double *b, double *c, int stride) {
    Vector sum[TILE][2] = {0};
    for (int k = 0; k < depth; k++, a += a_stride, b += stride) {
        UNROLL for (int i = 0; i < TILE; i++) {
            UNROLL for (int v = 0; v < vectors; v++) sum[i][v] += a[i] * ((const Vector *)b)[v];
        }
    }
    UNROLL for (int i = 0; i < TILE; i++) {
        Vector *row = (Vector *)(c + i * stride);
        UNROLL for (int v = 0; v < vectors; v++) {
            if (subtract) sum[i][v] = row[v] - sum[i][v];
            row[v] = sum[i][v];
        }
    }
}

// The same on TILE rows of any padded length.
INLINE void panel_product(int columns, bool subtract, int depth, const double *a, int a_stride,
                          const double *b, double *c, int stride) {
    int j = 0;
    for (; j + 2 * LANES <= columns; j += 2 * LANES) {
        tile_product(2, subtract, depth, a, a_stride, b + j, c + j, stride);
    }
    if (j < columns) tile_product(1, subtract, depth, a, a_stride, b + j, c + j, stride);
}

void multiply(int rows, int columns, int depth, const double *a, const double *b, double *c) {
    for (int i = 0; i < rows; i += TILE) {
        panel_product(columns, false, depth, a + i, rows, b, c + i * columns, columns);
    }
}

Front new_front(Work *work, int size, int pivots) {
    int stride = padded(size);
    double *matrix = ZEROS(work, double, (size_t)stride *stride);
    return (Front){size, pivots, stride, NEW(work, int, size), matrix};
}

// Eliminates the first `pivots` of TILE rows among themselves: U_i = (K_i - Σ U_ki U_k)/U_ii, over k < i.
// `panel` points to the first row's diagonal.
static void factor_panel(Work *work, double *panel, int columns, int stride, int pivots) {
    double factor[TILE][TILE] = {0}, scale[TILE];
    UNROLL for (int i = 0; i < TILE; i++) {
        scale[i] = 1;
        if (i >= pivots) continue;
        UNROLL for (int j = i; j < TILE; j++) {
            factor[i][j] = panel[i * stride + j];
            UNROLL for (int k = 0; k < i; k++) factor[i][j] -= factor[k][i] * factor[k][j];
        }
        if (!(factor[i][i] > 0)) fail(work, FOLDED_MESH);
        scale[i] = 1 / sqrt(factor[i][i]);
        UNROLL for (int j = i; j < TILE; j++) factor[i][j] *= scale[i];
    }
    for (int j = 0; j < columns; j += LANES) {
        Vector row[TILE];
        UNROLL for (int i = 0; i < TILE; i++) {
            Vector *stored = (Vector *)(panel + i * stride + j);
            row[i] = *stored;
            UNROLL for (int k = 0; k < i; k++) row[i] -= factor[k][i] * row[k];
            *stored = row[i] *= scale[i];
        }
    }
}

void eliminate(Work *work, Front *front) {
    int stride = front->stride;
    for (int i = 0; i < front->size; i += TILE) {
        double *above = front->matrix + i, *panel = above + i * stride;
        int columns = padded(front->size) - i, done = i < front->pivots ? i : front->pivots;
        if (done) panel_product(columns, true, done, above, stride, above, panel, stride);
        if (done < front->pivots) factor_panel(work, panel, columns, stride, front->pivots - done);
    }
}

// Both substitutions go through the pivots node by node, which halves the loads and stores.
enum { PARTS = CASES / LANES };
#define PART(cases, part) ((Vector *)(cases).of)[part]

// As are all the outline's nodes, but for those next to a load.
static bool is_unloaded(const Cases node[2]) {
    for (int c = 0; c < CASES; c++) {
        if (node[0].of[c] != 0 || node[1].of[c] != 0) return false;
    }
    return true;
}

void substitute_forward(const Front *front, Cases *values) {
    const Front f = *front;
    for (int i = 0; i < f.pivots; i += 2) {
        const double *x_row = f.matrix + i * f.stride, *y_row = x_row + f.stride;
        Cases *node = values + f.unknown[i];
        if (is_unloaded(node)) continue;
        Vector x[PARTS], y[PARTS];
        UNROLL for (int p = 0; p < PARTS; p++) {
            PART(node[0], p) = x[p] = PART(node[0], p) * (1 / x_row[i]);
            PART(node[1], p) = y[p] = (PART(node[1], p) - x_row[i + 1] * x[p]) * (1 / y_row[i + 1]);
        }
        for (int j = i + 2; j < f.size; j++) {
            Cases *other = values + f.unknown[j];
            double by_x = x_row[j], by_y = y_row[j];
            UNROLL for (int p = 0; p < PARTS; p++) PART(*other, p) -= by_x * x[p] + by_y * y[p];
        }
    }
}

void substitute_back(const Front *front, Cases *values) {
    const Front f = *front;
    for (int i = f.pivots - 2; i >= 0; i -= 2) {
        const double *x_row = f.matrix + i * f.stride, *y_row = x_row + f.stride;
        Cases *node = values + f.unknown[i];
        Vector x[PARTS], y[PARTS];
        UNROLL for (int p = 0; p < PARTS; p++) {
            x[p] = PART(node[0], p);
            y[p] = PART(node[1], p);
        }
        for (int j = f.size - 2; j > i; j -= 2) {
            const Cases *other = values + f.unknown[j];
            UNROLL for (int p = 0; p < PARTS; p++) {
                x[p] -= x_row[j] * PART(other[0], p) + x_row[j + 1] * PART(other[1], p);
                y[p] -= y_row[j] * PART(other[0], p) + y_row[j + 1] * PART(other[1], p);
            }
        }
        UNROLL for (int p = 0; p < PARTS; p++) {
            PART(node[1], p) = y[p] *= 1 / y_row[i + 1];
            PART(node[0], p) = (x[p] - x_row[i + 1] * y[p]) * (1 / x_row[i]);
        }
    }
}
