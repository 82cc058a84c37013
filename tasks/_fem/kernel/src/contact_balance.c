// The forces f ≥ 0 with Σ f = F, for which (C f)_i + H_i(f_i) + g_i is δ where f_i > 0, and no less
// elsewhere.
//
// Newton's method on a changing set of cells. The flattening H makes the diagonal strong, so each linear step
// takes only two or three conjugate gradients, and nothing is factored.
#include <string.h>

#include "contact.h"

// The most by which a touching cell's gap stays open or overlaps, as a share of the approach.
static const double TOLERANCE = 2e-4;
enum { MOST_ROUNDS = 200, MOST_GRADIENTS = 100 };

// The cells that touch, and the vectors of a linear step. Those of `touching` length follow `cell`'s order.
typedef struct {
    const Zone *zone;
    const double *flattening;
    int touching, *cell;
    double *weight, *residual, *direction, *step;  // touching
    double *product, *opening_step;                // all cells
} Newton;

static Newton new_newton(Work *work, const Zone *zone, const double *flattening) {
    int n = zone->cells.count;
    double *v = NEW(work, double, 6 * n);
    return (Newton){zone,  flattening, 0,         NEW(work, int, n), v,
                    v + n, v + 2 * n,  v + 3 * n, v + 4 * n,         v + 5 * n};
}

// Each cell's weight is its stiffness when loaded alone, which preconditions the gradients.
static void add_touching(Newton *newton, int i, double residual) {
    const Zone *zone = newton->zone;
    int k = newton->touching++;
    newton->cell[k] = i;
    newton->residual[k] = residual;
    newton->weight[k] = 1 / (zone->compliance[(size_t)i * zone->cells.count + i] + newton->flattening[i]);
}

// C x in every cell, for the forces x on the `listed` cells. Nearly all the arithmetic is here.
static void multiply_compliance(const Zone *zone, int listed, const int *cell, const double *x,
                                double *restrict product) {
    size_t n = (size_t)zone->cells.count;
    memset(product, 0, n * sizeof *product);
    int k = 0;
    for (; k + 4 <= listed; k += 4) {
        const double *a = zone->compliance + n * cell[k], *b = zone->compliance + n * cell[k + 1];
        const double *c = zone->compliance + n * cell[k + 2], *d = zone->compliance + n * cell[k + 3];
        for (size_t i = 0; i < n; i++) {
            product[i] += (x[k] * a[i] + x[k + 1] * b[i]) + (x[k + 2] * c[i] + x[k + 3] * d[i]);
        }
    }
    for (; k < listed; k++) {
        const double *a = zone->compliance + n * cell[k];
        for (size_t i = 0; i < n; i++) product[i] += x[k] * a[i];
    }
}

static double weighted_mean(const Newton *newton) {
    double sum = 0, weights = 0;
    for (int k = 0; k < newton->touching; k++) {
        sum += newton->weight[k] * newton->residual[k];
        weights += newton->weight[k];
    }
    return sum / weights;
}

// Solves (C + dH/df) step = residual on the touching cells, until no residual is above `reduction` times the
// greatest at first, or above `enough`. If `keeps_sum`, the step sums to 0, and δ moves to allow that.
static void conjugate_gradients(Newton *newton, bool keeps_sum, double reduction, double enough) {
    int touching = newton->touching, count = newton->zone->cells.count;
    double *restrict residual = newton->residual, *restrict direction = newton->direction;
    const double *weight = newton->weight;
    for (int k = 0; k < touching; k++) newton->step[k] = direction[k] = 0;
    memset(newton->opening_step, 0, (size_t)count * sizeof(double));
    double before = 1;
    for (int gradient = 0; gradient < MOST_GRADIENTS; gradient++) {
        double mean = keeps_sum ? weighted_mean(newton) : 0, energy = 0, greatest = 0;
        for (int k = 0; k < touching; k++) {
            residual[k] -= mean;
            energy += weight[k] * residual[k] * residual[k];
            greatest = larger(greatest, fabs(residual[k]));
        }
        if (gradient == 0) enough = larger(enough, reduction * greatest);
        if (!(greatest > enough)) return;
        double kept = energy / before, curvature = 0;
        before = energy;
        for (int k = 0; k < touching; k++) direction[k] = weight[k] * residual[k] + kept * direction[k];
        multiply_compliance(newton->zone, touching, newton->cell, direction, newton->product);
        for (int k = 0; k < touching; k++) {
            int i = newton->cell[k];
            curvature += direction[k] * (newton->product[i] + newton->flattening[i] * direction[k]);
        }
        double length = energy / curvature;
        for (int k = 0; k < touching; k++) {
            int i = newton->cell[k];
            newton->step[k] += length * direction[k];
            residual[k] -= length * (newton->product[i] + newton->flattening[i] * direction[k]);
        }
        for (int i = 0; i < count; i++) newton->opening_step[i] += length * newton->product[i];
    }
}

// Weber's flattening H of both flanks under the line load q. `slope` gets dH/df.
static inline double flatten(const Zone *zone, int i, double q, double *slope) {
    double half_log = log(q) / 2, secant = 0, tangent = 0;
    for (int m = PINION; m < MEMBERS; m++) {
        const Spot *spot = &zone->spots[m][i];
        double lambda = spot->log_depth - half_log;
        secant += spot->softness * larger(lambda, 1);
        tangent += spot->softness * (lambda > 1 ? lambda - 0.5 : 1);
    }
    *slope = tangent / zone->cells.of[i].width;
    return q * secant;
}

// The forces if each cell were a spring of its own. What that lacked in `start` is added to the gaps.
static void guess_forces(const Engagement *engagement, const Zone *zone, const double *gap,
                         const Balance *start, Balance *guess) {
    const Cell *cells = zone->cells.of;
    int count = zone->cells.count;
    double spring = engagement->line_compliance, *closed = guess->force, least = INFINITY;
    double scale = start ? guess->load / start->load : 0;
    for (int i = 0; i < count; i++) {
        closed[i] = gap[i];
        if (start) closed[i] += scale * (start->opening[i] - spring * start->force[i] / cells[i].width);
        least = smaller(least, closed[i]);
    }
    for (int i = 0; i < count; i++) closed[i] -= least;
    // Each round lowers the lag, until it leaves no more cells out.
    double lag = INFINITY;
    for (double before = NAN; !(lag >= before);) {
        double sum = spring * guess->load, width = 0;
        for (int i = 0; i < count; i++) {
            if (closed[i] > lag) continue;
            sum += cells[i].width * closed[i];
            width += cells[i].width;
        }
        before = lag;
        lag = sum / width;
        if (isnan(lag)) break;
    }
    for (int i = 0; i < count; i++) guess->force[i] = cells[i].width * larger(lag - closed[i], 0) / spring;
}

// Takes the step, frees the cells that it would leave pulling, and restores the sum of the forces.
static void take_step(Newton *newton, Balance *state, double *bending) {
    int count = newton->zone->cells.count, freed = 0;
    double sum = 0;
    for (int k = 0; k < newton->touching; k++) {
        int i = newton->cell[k];
        double force = state->force[i] + newton->step[k];
        sum += state->force[i] = larger(force, 0);
        if (force < 0) {
            newton->cell[freed] = i;
            newton->step[freed++] = force;
        }
    }
    multiply_compliance(newton->zone, freed, newton->cell, newton->step, newton->product);
    double scale = state->load / sum;
    for (int i = 0; i < count; i++) {
        state->force[i] *= scale;
        bending[i] = scale * (bending[i] + newton->opening_step[i] - newton->product[i]);
    }
}

Balance balance(Work *work, const Engagement *engagement, const Zone *zone, const LoadCase *load_case,
                const Balance *start) {
    const Cell *cells = zone->cells.of;
    int count = zone->cells.count;
    double *kept = NEW(work, double, 3 * count);
    Balance state = {load_case->force, INFINITY, 0, kept, kept + count, kept + 2 * count, false};
    char *scratch = work->next;
    double *gap = NEW(work, double, count), *bending = NEW(work, double, count);
    for (int i = 0; i < count; i++) {
        gap[i] = cells[i].gap + load_case->misalignment * cells[i].across;
        state.least_gap = smaller(state.least_gap, gap[i]);
    }
    for (int i = 0; i < count; i++) gap[i] -= state.least_gap;
    guess_forces(engagement, zone, gap, start, &state);

    Newton newton = new_newton(work, zone, state.flattening);
    for (int i = 0; i < count; i++) {
        if (!(state.force[i] > 0)) continue;
        newton.cell[newton.touching] = i;
        newton.step[newton.touching++] = state.force[i];
    }
    multiply_compliance(zone, newton.touching, newton.cell, newton.step, bending);
    // dH/dq is infinite at q = 0, so a cell that joins takes that of a light load.
    double light_load = 0.01 * state.load / engagement->drive->face_width;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        newton.touching = 0;
        for (int i = 0; i < count; i++) {
            state.opening[i] = bending[i];
            if (!(state.force[i] > 0)) continue;
            state.opening[i] += flatten(zone, i, state.force[i] / cells[i].width, &state.flattening[i]);
            add_touching(&newton, i, -(state.opening[i] + gap[i]));
        }
        state.approach = -weighted_mean(&newton);
        double tolerance = TOLERANCE * fabs(state.approach), worst = 0;
        for (int i = 0; i < count; i++) {
            double overlap = state.approach - state.opening[i] - gap[i];
            worst = larger(worst, state.force[i] > 0 ? fabs(overlap) : overlap);
            if (state.force[i] > 0 || overlap <= tolerance) continue;
            flatten(zone, i, light_load, &state.flattening[i]);
            add_touching(&newton, i, overlap - state.approach);
        }
        state.settled = worst <= tolerance;
        if (state.settled || !isfinite(tolerance)) break;
        conjugate_gradients(&newton, true, 0.1, tolerance / 4);
        take_step(&newton, &state, bending);
    }
    work->next = scratch;
    return state;
}

double tangent_stiffness(Work *work, const Engagement *engagement, const Zone *zone, const Balance *state) {
    Newton newton = new_newton(work, zone, state->flattening);
    for (int i = 0; i < zone->cells.count; i++) {
        if (state->force[i] > 0) add_touching(&newton, i, 1);
    }
    // The sum's error is of the second order in the residual.
    conjugate_gradients(&newton, false, 0.01, 0);
    double sum = 0;
    for (int k = 0; k < newton.touching; k++) sum += newton.step[k];
    return 1 / (1 / sum + engagement->wind_up);
}
