// Gears, fillets and the mate's clearance. Each side of a tooth has its own frame, with its flank at x > 0.
#pragma once

#include "base.h"

// One side of an involute gear's tooth. Python fills it in, from its own `Gear`.
typedef struct {
    double teeth, pressure_angle, shift, thinning;
    double base_radius, base_half_angle, tip_radius, root_radius;
} Gear;

static inline double mid_space(const Gear *gear) { return M_PI / gear->teeth; }

static inline double radius_of(const Gear *gear, Point point) { return copysign(norm(point), gear->teeth); }

static inline double angle_of(const Gear *gear, Point point) {
    return gear->teeth > 0 ? atan2(creal(point), cimag(point)) : atan2(-creal(point), -cimag(point));
}

// L = sqrt(R² - r_b²); 0 inside the base circle.
static inline double roll_at(const Gear *gear, double radius) {
    double base = gear->base_radius;
    return copysign(sqrt(larger((radius - base) * (radius + base), 0)), base);
}

static inline double radius_at(const Gear *gear, double roll) {
    return radius_of(gear, point_at(roll, gear->base_radius));
}

// The involute: ψ = ψ_b - inv(atan(L/r_b)).
static inline double half_angle(const Gear *gear, double roll) {
    return gear->base_half_angle - roll / gear->base_radius + atan(roll / gear->base_radius);
}

// The outward normal rises by L/r_b - ψ_b above the x axis.
static inline double normal_angle(const Gear *gear, double roll) {
    return roll / gear->base_radius - gear->base_half_angle;
}

static inline Point flank_point(const Gear *gear, double roll) {
    return rotation(normal_angle(gear, roll)) * point_at(roll, gear->base_radius);
}

// A curve at one value of its parameter t, which rises from 0 on the flank's side to 1 on the root's.
typedef struct {
    Point point, tangent;
    double heading;    // of the tangent, anticlockwise from +x
    double speed;      // ds/dt
    double curvature;  // d heading/ds: positive where the fillet is concave
} Trace;

typedef Trace Curve(const void *parameters, double t);

// A FLAT piece is the radial line or the root circle. A KINKED one has kinks in its curvature.
typedef enum { FLAT, SMOOTH, KINKED } Bend;

// A curve of continuous curvature, tabled at equal steps of t. One that Python tabled has no `curve`.
typedef struct {
    Bend bend;
    Curve *curve;
    const void *parameters;
    int intervals;
    Trace *table;
    double *arc;      // from the piece's start
    double *measure;  // arc length plus angle turned: elements take equal shares of it
    double start;     // the arc length from the form point
    double length;
} Piece;

enum { MOST_PIECES = 6 };

// Pieces that lead from the form point, where the involute ends, to the cut between two teeth.
typedef struct {
    const Gear *gear;
    double form_roll;
    bool undercut;
    int count;
    Piece pieces[MOST_PIECES];
    double length, greatest_curvature;
    double cut_angle;  // φ of its end: mid-space, if the tooth is symmetric
} Fillet;

// From the form point to the tip, in radius.
static inline double flank_height(const Fillet *fillet) {
    return fillet->gear->tip_radius - radius_at(fillet->gear, fillet->form_roll);
}

// A piece that Python tabled at equal steps of its parameter.
typedef struct {
    int bend, intervals;
    const struct {
        double x, y, heading, curvature;
    } *rows;
} Table;

typedef enum { TABLED, RACK, CIRCLE, SPLINE } ShapeKind;

// What a fillet is made from. Each kind reads only the fields that name it.
typedef struct {
    int kind;
    int count;      // TABLED: tables. RACK: log_radii, or 0 for a round tip. SPLINE: inner knots
    double radius;  // RACK: of a round tip. CIRCLE
    double start, strength, center, width;  // SPLINE: its place on the flank, and its weights' bump
    double first_contact;                   // SPLINE: the roll length where the mate's tip first touches
    double form_roll;                       // TABLED
    const double *log_radii;                // RACK: ln ρ of the tip, at equal steps of its normal's angle
    const Table *tables;                    // TABLED
} Shape;

// The fillet's own pieces, which end on the root circle.
Fillet shaped_fillet(Work *work, const Gear *gear, const Shape *shape);
void cut_by_rack(Work *work, Fillet *fillet, const Shape *shape);
void draw_circle(Work *work, Fillet *fillet, double radius);
void draw_spline(Work *work, Fillet *fillet, const Shape *shape);

void add_curve(Work *work, Fillet *fillet, Bend bend, Curve *curve, const void *parameters, int intervals);

// A circular arc, or a straight line if `curvature` is 0.
void add_arc(Work *work, Fillet *fillet, Bend bend, Point start, double heading, double curvature,
             double length);

// φ of the fillet's last point so far.
double end_angle(const Fillet *fillet);

// Continues the fillet along the root circle, up to φ = `cut_angle`.
void close_fillet(Work *work, Fillet *fillet, double cut_angle);

// The fillet of a symmetric tooth. It fails if that crosses the tooth's axis or mid-space.
Fillet symmetric_fillet(Work *work, const Gear *gear, const Shape *shape);

// At an arc length from the form point.
Point fillet_point(const Fillet *fillet, double arc);
double fillet_curvature(const Fillet *fillet, double arc);

// The fillet at this many equal steps of arc length, both ends included. The clearance is taken there.
enum { STATIONS = 201 };
Point *stations(Work *work, const Fillet *fillet);

// The mate may stand at either centre distance.
typedef struct {
    Gear gear, mate;
    double center_distance, closest_distance;
} Pair;

// The signed gap from each point to the space that the mate's tip sweeps: negative where they collide.
double *tip_gaps(Work *work, const Pair *pair, const Point *points, int count);

// The least of those gaps, found sooner. The points follow a curve.
double least_tip_gap(const Pair *pair, const Point *points, int count);

typedef struct {
    double form, stress_correction, stress;
} IsoFactors;

// For the force `share` at the roll length `load_roll`.
IsoFactors iso_factors(Work *work, const Fillet *fillet, double load_roll, double share);
