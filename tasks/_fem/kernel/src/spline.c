// The spline fillet of Shaker, Zou, Angeles and Morozov: a polar cubic spline of least weighted curvature.
//
// It leads from B on the involute to D, the root circle's point at mid-space. Its pole E is where the flank's
// normal at B meets mid-space. ρ(θ) is a sum of uniform cubic B-splines, so that the knot k depends only on
// the coefficients c_k, c_k+1 and c_k+2.
#include "geometry.h"

// B lies at least this share of the way up from the root circle to the first contact.
static const double LOWEST_START = 0.75;
enum { MOST_INNER_KNOTS = 60, COEFFICIENTS = MOST_INNER_KNOTS + 4, TABLE_STEPS = 10, MOST_STEPS = 200 };

typedef struct {
    Point pole;
    double heading;  // at B
    double sweep;    // of θ, from B to D
    int intervals;
    double c[COEFFICIENTS];
} Spline;

// ρ and its first two derivatives by θ.
typedef struct {
    double rho, slope, bend;
} Polar;

static Polar at_knot(const double *c, double per_width) {
    return (Polar){(c[0] + 4 * c[1] + c[2]) * (1.0 / 6), (c[2] - c[0]) * per_width / 2,
                   (c[0] - 2 * c[1] + c[2]) * square(per_width)};
}

// The three coefficients of a knot with ρ' = 0.
static void end_coefficients(double rho, double bend, double width, double c[3]) {
    c[0] = c[2] = rho + bend * square(width) / 3;
    c[1] = rho - bend * square(width) / 6;
}

// Solves for x_first … x_last, in place of `right`. band[i][d] is the symmetric matrix's entry (i, i + d).
static void solve_pentadiagonal(double band[][3], double *right, int first, int last) {
    for (int i = first; i <= last; i++) {
        double reciprocal = 1 / band[i][0], next = band[i][1] * reciprocal, second = band[i][2] * reciprocal;
        band[i + 1][0] -= next * band[i][1];
        band[i + 1][1] -= next * band[i][2];
        band[i + 2][0] -= second * band[i][2];
        right[i + 1] -= next * right[i];
        right[i + 2] -= second * right[i];
        right[i] *= reciprocal;
        band[i][1] = next;
        band[i][2] = second;
    }
    right[last + 1] = right[last + 2] = 0;
    for (int i = last; i >= first; i--) right[i] -= band[i][1] * right[i + 1] + band[i][2] * right[i + 2];
}

// The Gauss-Newton step for Σ w_k κ_k², with κ = (ρ² + 2ρ'² - ρρ'')/(ρ² + ρ'²)^1.5. On entry `step` holds
// the moves of the three coefficients at each end, which the end conditions fix, and zeros between.
static void gauss_newton_step(const Spline *spline, const double *weights, double *step) {
    double band[COEFFICIENTS][3] = {0}, right[COEFFICIENTS] = {0},
           per_width = spline->intervals / spline->sweep;
    for (int k = 1; k < spline->intervals; k++) {
        Polar p = at_knot(spline->c + k, per_width);
        double speed2 = square(p.rho) + square(p.slope), per_speed2 = 1 / speed2;
        double scale = per_speed2 * sqrt(per_speed2);
        double curvature = (speed2 + square(p.slope) - p.rho * p.bend) * scale,
               fall = 3 * curvature * per_speed2;
        double by_rho = ((2 * p.rho - p.bend) * scale - fall * p.rho) * (1.0 / 6);
        double by_slope = (4 * scale - fall) * p.slope * per_width / 2;
        double by_bend = -p.rho * scale * square(per_width);
        double gradient[3] = {by_rho - by_slope + by_bend, 4 * by_rho - 2 * by_bend,
                              by_rho + by_slope + by_bend};
        for (int i = 0; i < 3; i++) curvature += gradient[i] * step[k + i];
        for (int i = 0; i < 3; i++) {
            right[k + i] -= weights[k] * gradient[i] * curvature;
            for (int j = i; j < 3; j++) band[k + i][j - i] += weights[k] * gradient[i] * gradient[j];
        }
    }
    solve_pentadiagonal(band, right, 3, spline->intervals - 1);
    for (int i = 3; i < spline->intervals; i++) step[i] = right[i];
}

// The local minimum next to ρ = ρ_B + (ρ_D - ρ_B)(3t² - 2t³). `first` is ρ_B and `last` is ρ_D.
static void minimise_curvature(Work *work, Spline *spline, const double *weights, double first, double last,
                               double root_curvature) {
    int n = spline->intervals;
    double *c = spline->c, width = spline->sweep / n, at_flank[3], at_root[3];
    // Where ρ' = 0, κ = (ρ - ρ'')/ρ². It is 0 at B, and the root circle's at D.
    end_coefficients(first, first, width, at_flank);
    end_coefficients(last, last - root_curvature * square(last), width, at_root);
    for (int i = 0; i < n + 3; i++) {
        // A cubic f has the coefficients f - h² f''/6.
        double t = (i - 1.0) / n;
        c[i] = first + (last - first) * (t * t * (3 - 2 * t) - (1 - 2 * t) / (n * n));
    }
    for (int round = 0; round < MOST_STEPS; round++) {
        double step[COEFFICIENTS] = {0}, size = 0;
        for (int i = 0; i < 3; i++) {
            step[i] = at_flank[i] - c[i];
            step[n + i] = at_root[i] - c[n + i];
        }
        gauss_newton_step(spline, weights, step);
        for (int k = 1; k < n; k++) size = larger(size, fabs(at_knot(step + k, 1).rho));
        double share = 0.1 * first / larger(size, 0.1 * first);
        for (int i = 0; i < n + 3; i++) c[i] += share * step[i];
        for (int k = 1; k < n; k++) {
            double rho = at_knot(c + k, 1).rho;
            if (!(rho >= 0.5 * smaller(first, last) && rho <= 1.5 * larger(first, last)))
                fail(work, NO_FILLET);
        }
        if (size < 1e-9) return;
    }
    fail(work, NO_FILLET);
}

static Trace along_spline(const void *parameters, double t) {
    const Spline *spline = parameters;
    int k = (int)smaller(t * spline->intervals, spline->intervals - 1);
    double per_width = spline->intervals / spline->sweep, theta = spline->sweep * t,
           x = theta - k / per_width;
    Polar knot = at_knot(spline->c + k, per_width);
    double rise = (at_knot(spline->c + k + 1, per_width).bend - knot.bend) * per_width * x;
    double rho = knot.rho + x * (knot.slope + x * (knot.bend + rise * (1.0 / 3)) / 2);
    double slope = knot.slope + x * (knot.bend + rise / 2), bend = knot.bend + rise;
    double speed2 = square(rho) + square(slope), speed = sqrt(speed2);
    Point across_ray = rotation(spline->heading + theta);
    return (Trace){
        .point = spline->pole - rho * left_of(across_ray),
        .tangent = across_ray * point_at(rho, -slope) / speed,
        .heading = spline->heading + theta - atan(slope / rho),
        .speed = speed * spline->sweep,
        .curvature = (speed2 + square(slope) - rho * bend) / (speed2 * speed),
    };
}

void draw_spline(Work *work, Fillet *fillet, const Shape *shape) {
    if (shape->count < 3 || shape->count > MOST_INNER_KNOTS) fail(work, BAD_ARGUMENT);
    const Gear *gear = fillet->gear;
    double root = gear->root_radius, base = gear->base_radius;
    double high_roll = larger(shape->first_contact, 0), high = hypot(high_roll, base);
    double low_roll = roll_at(gear, root + LOWEST_START * (high - root));
    double roll = fillet->form_roll = low_roll + shape->start * (high_roll - low_roll);
    if (!(high > root && half_angle(gear, roll) < mid_space(gear))) fail(work, NO_FILLET);

    double gamma = mid_space(gear) + normal_angle(gear, roll), pole_radius = base / cos(gamma);
    Spline *spline = NEW(work, Spline, 1);
    spline->pole = from_polar(pole_radius, mid_space(gear));
    spline->heading = normal_angle(gear, roll) - M_PI / 2;
    spline->sweep = M_PI / 2 - gamma;
    spline->intervals = shape->count + 1;
    // w_k = exp(strength · exp(-((t_k - center)/width)²))
    double weights[COEFFICIENTS];
    for (int k = 1; k < spline->intervals; k++) {
        double offset = ((double)k / spline->intervals - shape->center) / shape->width;
        weights[k] = exp(shape->strength * exp(-square(offset)));
    }
    minimise_curvature(work, spline, weights, base * tan(gamma) - roll, pole_radius - root, -1 / root);
    add_curve(work, fillet, KINKED, along_spline, spline, TABLE_STEPS * spline->intervals);
}
