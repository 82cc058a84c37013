// The fillet that a rack cutter, or a hob, generates.
//
// A point of the cutter lies at the depth h beyond its datum line, and at u along that line from the gear
// tooth's axis. Its tip has the radius of curvature ρ(β), where β is the angle from its normal to the datum
// line, α on the flank and π/2 at the bottom: d(h + iu) = ρ exp(iβ) dβ.
#include "geometry.h"

// A stretch of the tip with ρ = ρ_0 exp(b (β - β_0)), so that h + iu = pole + ρ exp(iβ)/(b + i).
typedef struct {
    double beta, radius, growth;
    Point pole, factor;
} Spiral;

typedef struct {
    const Gear *gear;
    int count;
    Spiral *spirals;
    double turn;  // of each spiral
    double span;  // w at the form point, where cot β = sinh w
} Cutter;

static Point tip_point(const Spiral *spiral, double radius, Point normal) {
    return spiral->pole + radius * normal * spiral->factor;
}

// Chains the spirals, and then moves the chain to start on the cutter's flank and end at the dedendum.
// Returns the depth of its start.
static double shape_tip(Work *work, Cutter *cutter, const Shape *shape) {
    const Gear *gear = cutter->gear;
    cutter->count = shape->count > 1 ? shape->count - 1 : 1;
    cutter->spirals = NEW(work, Spiral, cutter->count);
    cutter->turn = (M_PI / 2 - gear->pressure_angle) / cutter->count;
    Point end = 0;
    for (int k = 0; k < cutter->count; k++) {
        Spiral spiral = {.beta = gear->pressure_angle + k * cutter->turn, .radius = shape->radius};
        if (shape->count > 1) {
            spiral.radius = exp(shape->log_radii[k]);
            spiral.growth = (shape->log_radii[k + 1] - shape->log_radii[k]) / cutter->turn;
        }
        spiral.factor = point_at(spiral.growth, -1) / (1 + square(spiral.growth));
        spiral.pole = end - spiral.radius * rotation(spiral.beta) * spiral.factor;
        double last_radius = spiral.radius * exp(spiral.growth * cutter->turn);
        end = tip_point(&spiral, last_radius, rotation(spiral.beta + cutter->turn));
        cutter->spirals[k] = spiral;
    }
    double depth = gear->teeth / 2 + gear->shift - gear->root_radius - creal(end);
    // The flank is u = π/4 - thinning/2 + h tan α.
    Point start = point_at(depth, M_PI / 4 - gear->thinning / 2 + depth * tan(gear->pressure_angle));
    for (int k = 0; k < cutter->count; k++) cutter->spirals[k].pole += start;
    return depth;
}

// The point that the tip cuts at β, with β as the parameter. `normal` is exp(iβ).
//
// It cuts when its normal passes through the pitch point, at the distance l = (h - x)/sin β. The gear has
// then turned by θ = (u + l cos β)/r. So θ' = (ρ - l)/(r sin β) and ds/dβ = ρ - l θ'.
static Trace envelope(const Cutter *cutter, double beta, Point normal) {
    const Spiral *spiral = &cutter->spirals[cutter->count - 1];
    while (spiral > cutter->spirals && beta <= spiral->beta) spiral--;
    double rho = spiral->radius;
    if (spiral->growth != 0) rho *= exp(spiral->growth * (beta - spiral->beta));
    Point tip = tip_point(spiral, rho, normal);
    double r = cutter->gear->teeth / 2, depth = creal(tip) - cutter->gear->shift;
    double reach = depth / cimag(normal), aside = reach * creal(normal);
    double turn = (cimag(tip) + aside) / r, turn_rate = (rho - reach) / (r * cimag(normal));
    double speed = rho - reach * turn_rate;
    Point back = rotation(-turn);
    return (Trace){
        .point = point_at(-aside, r - depth) * back,
        .tangent = -left_of(normal * back),
        .heading = beta - turn - M_PI / 2,
        .speed = speed,
        .curvature = (1 - turn_rate) / speed,
    };
}

// Equal steps of w, with cot β = sinh w, are far more even along the fillet than equal steps of β.
static Trace along_envelope(const void *parameters, double t) {
    const Cutter *cutter = parameters;
    double growth = exp(cutter->span * (1 - t));
    double cotangent = (growth - 1 / growth) / 2, sine = 2 / (growth + 1 / growth);
    Trace trace = envelope(cutter, M_PI / 2 - atan(cotangent), point_at(cotangent * sine, sine));
    trace.speed *= cutter->span * sine;
    return trace;
}

// The β at which the envelope crosses the involute, or the base circle if rounding hides that. By bisection.
static double undercut_angle(const Cutter *cutter) {
    const Gear *gear = cutter->gear;
    double outside = gear->pressure_angle, inside = M_PI / 2;
    while (inside - outside > 1e-11) {
        double beta = (outside + inside) / 2;
        Point point = envelope(cutter, beta, rotation(beta)).point;
        double roll = roll_at(gear, norm(point));
        if (roll > 0 && angle_of(gear, point) > half_angle(gear, roll)) {
            outside = beta;
        } else {
            inside = beta;
        }
    }
    return outside;
}

void cut_by_rack(Work *work, Fillet *fillet, const Shape *shape) {
    const Gear *gear = fillet->gear;
    if (!(gear->pressure_angle > 0 && gear->teeth > 0)) fail(work, BAD_ARGUMENT);
    Cutter *cutter = NEW(work, Cutter, 1);
    cutter->gear = gear;
    double beta = gear->pressure_angle, depth = shape_tip(work, cutter, shape);
    // L_form = r sin α - (h - x)/sin α, unless that is negative.
    fillet->form_roll = gear->teeth / 2 * sin(beta) - (depth - gear->shift) / sin(beta);
    fillet->undercut = fillet->form_roll < 0;
    if (fillet->undercut) {
        beta = undercut_angle(cutter);
        fillet->form_roll = roll_at(gear, norm(envelope(cutter, beta, rotation(beta)).point));
    }
    cutter->span = asinh(1 / tan(beta));
    bool round = shape->count < 2;
    add_curve(work, fillet, round ? SMOOTH : KINKED, along_envelope, cutter, round ? 128 : 192);
}
