// Shape functions and quadrature in one dimension.
#include "solver.h"

// N_j = Π (s - m)/(j - m) over the other nodes m, with s = order · at. The slope follows by the product rule.
Shapes lagrange(int order, double at) {
    Shapes shapes;
    for (int j = 0; j <= order; j++) {
        double value = 1, slope = 0, divisor = 1;
        for (int m = 0; m <= order; m++) {
            if (m == j) continue;
            slope = slope * (order * at - m) + value * order;
            value *= order * at - m;
            divisor *= j - m;
        }
        shapes.value[j] = value / divisor;
        shapes.slope[j] = slope / divisor;
    }
    return shapes;
}

// The roots of Legendre's P_n by Newton's method, with k P_k = (2k - 1) x P_k-1 - (k - 1) P_k-2.
void gauss(int count, double *places, double *weights) {
    for (int i = 0; 2 * i < count; i++) {
        double x = cos(M_PI * (i + 0.75) / (count + 0.5)), slope = 1;
        for (int round = 0; round < 5; round++) {
            double p = x, before = 1;
            for (int k = 2; k <= count; k++) {
                double next = (2 - 1.0 / k) * x * p - (1 - 1.0 / k) * before;
                before = p;
                p = next;
            }
            slope = count * (x * p - before) / (x * x - 1);
            x -= p / slope;
        }
        places[i] = (1 - x) / 2;
        places[count - 1 - i] = (1 + x) / 2;
        weights[i] = weights[count - 1 - i] = 1 / ((1 - x * x) * square(slope));
    }
}
