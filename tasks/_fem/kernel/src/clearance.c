// The gap between a fillet and the space that the mate's tip sweeps.
//
// The mate lies against the loaded flank. The corner of its tip follows a path from this gear's tip circle
// down to its deepest point. From there on towards mid-space, the tip sweeps the circle of radius `floor`.
#include "geometry.h"

enum { SAMPLES = 48 };
// Modules. A smaller gap is the calculation's own error at a point where the tip touches the flank.
static const double TOUCHING = 1e-6;

typedef struct {
    double distance, arm, ratio;  // a, r_a2 and z2/z
    double floor, floor_angle;    // R and φ of the deepest point
    double sense;                 // of the mate's turn t, as the corner rises
    Point floor_ray;
    Point point[SAMPLES], tangent[SAMPLES];
    double curvature[SAMPLES];
} TipPath;

// The mate's turn from the deepest point: R² = floor² + 4 a r_a2 sin²(t/2).
static double turn_at(const TipPath *path, double radius) {
    double share = larger(square(radius) - square(path->floor), 0) / (4 * path->distance * path->arm);
    return 2 * path->sense * asin(sqrt(smaller(share, 1)));
}

static void trace_path(TipPath *path, const Gear *gear, const Gear *mate, double distance) {
    double ratio = mate->teeth / gear->teeth,
           working = acos((gear->base_radius + mate->base_radius) / distance);
    double working_involute = tan(working) - working;
    double tip_involute = mate->base_half_angle - half_angle(mate, roll_at(mate, mate->tip_radius));
    path->distance = distance;
    path->arm = mate->tip_radius;
    path->ratio = ratio;
    path->floor = distance - mate->tip_radius;
    // φ = ψ_b - inv α_w + (inv α_a2 - inv α_w) z2/z
    path->floor_angle = gear->base_half_angle - working_involute + (tip_involute - working_involute) * ratio;
    path->floor_ray = from_polar(1, path->floor_angle);
    // A tip that reaches past the pitch point loops, and so leaves the floor in the other direction.
    path->sense = path->arm >= ratio * path->floor ? 1 : -1;
    double last_turn = turn_at(path, gear->tip_radius);
    for (int k = 0; k < SAMPLES; k++) {
        // The path bends most at its deepest point, so the samples are closest there. They start just off
        // it, since a tip that just reaches the pitch point stands still.
        double turn = last_turn * (square(k / (SAMPLES - 1.0)) + 1e-6);
        // The corner is the sum of two uniform rotations.
        Point center = from_polar(distance, path->floor_angle + ratio * turn);
        Point arm = from_polar(-path->arm, path->floor_angle + (ratio + 1) * turn);
        Point velocity = -left_of(ratio * center + (ratio + 1) * arm);
        Point acceleration = -square(ratio) * center - square(ratio + 1) * arm;
        double speed = norm(velocity);
        path->point[k] = center + arm;
        path->tangent[k] = velocity / speed;
        path->curvature[k] = cross(path->tangent[k], acceleration) / square(speed);
    }
}

static double distance_to(const TipPath *path, Point point) {
    int nearest = 0;
    double least = INFINITY;
    for (int k = 0; k < SAMPLES; k++) {
        double distance2 = dot(point - path->point[k], point - path->point[k]);
        nearest = distance2 < least ? k : nearest;
        least = smaller(distance2, least);
    }
    // To the nearest sample's osculating circle, in a form that also holds for a straight line.
    Point offset = (point - path->point[nearest]) * conj(path->tangent[nearest]);
    double bend = path->curvature[nearest];
    double to_path = fabs(2 * cimag(offset) - bend * least) / (1 + norm(bend * offset - point_at(0, 1)));
    double to_floor = fabs(norm(point) - path->floor);
    bool over_floor = cross(point, path->floor_ray) >= 0;
    return over_floor && (nearest == 0 || to_floor < to_path) ? to_floor : to_path;
}

// At the radius R the corner has φ = φ_floor + t z2/z - atan2(r_a2 sin t, a - r_a2 cos t).
static bool is_swept(const TipPath *path, Point point) {
    double radius = norm(point);
    if (radius <= path->floor) return false;
    double turn = turn_at(path, radius);
    double edge = path->ratio * turn - atan2(sin(turn), path->distance / path->arm - cos(turn));
    return atan2(creal(point), cimag(point)) > path->floor_angle + edge;
}

static double gap_at(const TipPath *path, Point point) {
    return is_swept(path, point) ? -distance_to(path, point) : distance_to(path, point);
}

// Returns how many paths there are.
static int trace_paths(const Pair *pair, TipPath paths[2]) {
    trace_path(&paths[0], &pair->gear, &pair->mate, pair->center_distance);
    if (pair->closest_distance == pair->center_distance) return 1;
    trace_path(&paths[1], &pair->gear, &pair->mate, pair->closest_distance);
    return 2;
}

double *tip_gaps(Work *work, const Pair *pair, const Point *points, int count) {
    TipPath paths[2];
    int path_count = trace_paths(pair, paths);
    double *gaps = NEW(work, double, count);
    for (int k = 0; k < count; k++) {
        gaps[k] = gap_at(&paths[0], points[k]);
        if (path_count > 1) gaps[k] = smaller(gaps[k], gap_at(&paths[1], points[k]));
    }
    return gaps;
}

// A distance changes no faster than the point moves. So the points next to a wide gap can neither have the
// least one nor collide, and are passed over. The factor 0.8 allows for the osculating circles' error.
double least_tip_gap(const Pair *pair, const Point *points, int count) {
    TipPath paths[2];
    double least = INFINITY;
    for (int p = trace_paths(pair, paths) - 1; p >= 0; p--) {
        for (int k = 0; k < count;) {
            Point measured = points[k++];
            double gap = gap_at(&paths[p], measured);
            least = smaller(least, gap);
            double reach = 0.8 * (gap - larger(least, 0));
            while (k < count && norm(points[k] - measured) < reach) k++;
        }
    }
    return fabs(least) > TOUCHING ? least : 0;
}
