// On a symmetric tooth, a displacement or a load is the sum of a symmetric part s and an antisymmetric part
// a, and each is solved on the right half alone. With m the mirror image, which negates u_x,
//
//     right = s + a,   left = m (s - a);        s = (right + m left)/2,   a = (right - m left)/2.
//
// During a solve, the right side's unknowns hold s and the left side's hold a.
#include "solver.h"

static const double MIRROR[2] = {-1, 1};

void split_outline(const Grid *grid, int first_row, int end_row, Cases *values) {
    for (int row = first_row; row < end_row; row++) {
        Cases *right = values + unknown_at(grid, RIGHT, row, grid->columns - 1);
        Cases *left = values + unknown_at(grid, LEFT, row, grid->columns - 1);
        for (int i = 0; i < 2; i++) {
            for (int c = 0; c < CASES; c++) {
                double own = right[i].of[c], image = MIRROR[i] * left[i].of[c];
                right[i].of[c] = (own + image) / 2;
                left[i].of[c] = (own - image) / 2;
            }
        }
    }
}

void join_outline(const Grid *grid, int first_row, int end_row, Cases *values) {
    for (int row = first_row; row < end_row; row++) {
        Cases *right = values + unknown_at(grid, RIGHT, row, grid->columns - 1);
        Cases *left = values + unknown_at(grid, LEFT, row, grid->columns - 1);
        for (int i = 0; i < 2; i++) {
            for (int c = 0; c < CASES; c++) {
                double s = right[i].of[c], a = left[i].of[c];
                right[i].of[c] = s + a;
                left[i].of[c] = MIRROR[i] * (s - a);
            }
        }
    }
}

// There u_y is all symmetric, and u_x all antisymmetric.
void join_axis(const Grid *grid, Cases *values) {
    for (int row = 0; row < grid->rows; row++) {
        values[unknown_at(grid, RIGHT, row, 0)] = values[unknown_at(grid, ANTISYMMETRIC, row, 0)];
    }
}

// From the parts' stiffnesses S and A on the cut: K_rr = (S + A)/2, K_rl = (S - A) m/2 and K_ll = m K_rr m.
Front join_remainders(Work *work, const Front parts[2]) {
    const Front *s = &parts[SYMMETRIC], *a = &parts[ANTISYMMETRIC];
    int first = s->pivots, n = s->size - first;
    Front whole = new_front(work, 2 * n, 0);
    for (int i = 0; i < n; i++) {
        whole.unknown[i] = s->unknown[first + i];
        whole.unknown[n + i] = a->unknown[first + i];
        double *right = whole.matrix + i * whole.stride, *left = right + n * whole.stride;
        for (int j = 0; j < n; j++) {
            double of_s = entry_of(s, first + i, first + j), of_a = entry_of(a, first + i, first + j);
            right[j] = (of_s + of_a) / 2;
            right[n + j] = MIRROR[j % 2] * (of_s - of_a) / 2;
            left[n + j] = MIRROR[i % 2] * MIRROR[j % 2] * right[j];
        }
    }
    return whole;
}
