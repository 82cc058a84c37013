// A fillet as a chain of tabled pieces.
#include "geometry.h"

// Modules. Anything shorter is rounding error.
static const double NEGLIGIBLE = 1e-9;

// Measures a tabled piece, and adds it to the fillet.
static void add_piece(Work *work, Fillet *fillet, Piece piece) {
    piece.arc = NEW(work, double, piece.intervals + 1);
    piece.measure = NEW(work, double, piece.intervals + 1);
    piece.arc[0] = piece.measure[0] = 0;
    double turned = 0, greatest = piece.table[0].curvature;
    for (int k = 1; k <= piece.intervals; k++) {
        const Trace *here = &piece.table[k], *before = here - 1;
        double turn = fabs(here->heading - before->heading);
        // An arc that turns by θ is 1 + θ²/24 times as long as its chord.
        piece.length += norm(here->point - before->point) * (1 + turn * turn / 24);
        turned += turn;
        piece.arc[k] = piece.length;
        piece.measure[k] = piece.length + turned;
        greatest = larger(greatest, here->curvature);
    }
    if (!isfinite(piece.length + greatest)) fail(work, NO_FILLET);
    if (piece.length <= NEGLIGIBLE) return;
    if (fillet->count == MOST_PIECES) fail(work, BAD_ARGUMENT);
    piece.start = fillet->length;
    fillet->pieces[fillet->count++] = piece;
    fillet->length += piece.length;
    fillet->greatest_curvature = larger(fillet->greatest_curvature, greatest);
}

void add_curve(Work *work, Fillet *fillet, Bend bend, Curve *curve, const void *parameters, int intervals) {
    Piece piece = {.bend = bend, .curve = curve, .parameters = parameters, .intervals = intervals};
    piece.table = NEW(work, Trace, intervals + 1);
    for (int k = 0; k <= intervals; k++) {
        piece.table[k] = curve(parameters, (double)k / intervals);
        if (!(piece.table[k].speed > 0)) fail(work, NO_FILLET);
    }
    add_piece(work, fillet, piece);
}

static void add_table(Work *work, Fillet *fillet, const Table *given) {
    if (given->intervals < 1) fail(work, BAD_ARGUMENT);
    Piece piece = {.bend = (Bend)given->bend, .intervals = given->intervals};
    piece.table = NEW(work, Trace, given->intervals + 1);
    for (int k = 0; k <= given->intervals; k++) {
        piece.table[k] = (Trace){
            .point = point_at(given->rows[k].x, given->rows[k].y),
            .tangent = rotation(given->rows[k].heading),
            .heading = given->rows[k].heading,
            .curvature = given->rows[k].curvature,
        };
    }
    add_piece(work, fillet, piece);
}

typedef struct {
    Point start, tangent;
    double heading, curvature, length;
} Arc;

// z = z_0 + i (t_0 - t)/κ, where t is the unit tangent.
static Trace along_arc(const void *parameters, double t) {
    const Arc *arc = parameters;
    double heading = arc->heading + arc->curvature * arc->length * t;
    Point tangent = rotation(heading);
    Point chord = tangent * arc->length * t;
    if (arc->curvature != 0) chord = left_of(arc->tangent - tangent) / arc->curvature;
    return (Trace){arc->start + chord, tangent, heading, arc->length, arc->curvature};
}

void add_arc(Work *work, Fillet *fillet, Bend bend, Point start, double heading, double curvature,
             double length) {
    if (length <= NEGLIGIBLE) return;
    Arc *arc = NEW(work, Arc, 1);
    *arc = (Arc){start, rotation(heading), heading, curvature, length};
    add_curve(work, fillet, bend, along_arc, arc, bend == FLAT ? 16 : 64);
}

Fillet shaped_fillet(Work *work, const Gear *gear, const Shape *shape) {
    Fillet fillet = {.gear = gear, .form_roll = shape->form_roll};
    switch (shape->kind) {
        case RACK: cut_by_rack(work, &fillet, shape); break;
        case CIRCLE: draw_circle(work, &fillet, shape->radius); break;
        case SPLINE: draw_spline(work, &fillet, shape); break;
        default:
            for (int k = 0; k < shape->count; k++) add_table(work, &fillet, &shape->tables[k]);
    }
    if (fillet.count == 0) fail(work, NO_FILLET);
    return fillet;
}

static Point end_point(const Fillet *fillet) {
    const Piece *last = &fillet->pieces[fillet->count - 1];
    return last->table[last->intervals].point;
}

double end_angle(const Fillet *fillet) { return angle_of(fillet->gear, end_point(fillet)); }

void close_fillet(Work *work, Fillet *fillet, double cut_angle) {
    double root = fillet->gear->root_radius, angle = end_angle(fillet), rest = (cut_angle - angle) * root;
    if (!(rest > -1e-6)) fail(work, NO_FILLET);
    add_arc(work, fillet, FLAT, end_point(fillet), -angle, -1 / root, rest);
    fillet->cut_angle = cut_angle;
}

Fillet symmetric_fillet(Work *work, const Gear *gear, const Shape *shape) {
    Fillet fillet = shaped_fillet(work, gear, shape);
    Point middle = from_polar(1, mid_space(gear));
    for (const Piece *piece = fillet.pieces; piece < fillet.pieces + fillet.count; piece++) {
        for (int k = 0; k <= piece->intervals; k++) {
            Point point = piece->table[k].point;
            if (!(creal(point) > 0 && cross(point, middle) < 1e-6)) fail(work, NO_FILLET);
        }
    }
    close_fillet(work, &fillet, mid_space(gear));
    return fillet;
}

// The tabled interval that holds an arc length, and the share of it that lies before.
typedef struct {
    const Trace *from, *to;
    double length, share;
} Place;

static Place locate(const Fillet *fillet, double arc) {
    const Piece *piece = &fillet->pieces[fillet->count - 1];
    while (piece > fillet->pieces && arc <= piece->start) piece--;
    int k = find_interval(arc - piece->start, piece->arc, piece->intervals);
    double length = piece->arc[k + 1] - piece->arc[k];
    return (Place){&piece->table[k], &piece->table[k + 1], length,
                   (arc - piece->start - piece->arc[k]) / length};
}

// Hermite's cubic between two tabled points and their tangents.
Point fillet_point(const Fillet *fillet, double arc) {
    Place place = locate(fillet, arc);
    double s = place.share;
    Point chord = place.to->point - place.from->point;
    Point first = place.length * place.from->tangent - chord, last = place.length * place.to->tangent - chord;
    return place.from->point + s * (chord + (1 - s) * ((1 - s) * first - s * last));
}

double fillet_curvature(const Fillet *fillet, double arc) {
    Place place = locate(fillet, arc);
    return place.from->curvature + place.share * (place.to->curvature - place.from->curvature);
}

Point *stations(Work *work, const Fillet *fillet) {
    Point *points = NEW(work, Point, STATIONS);
    for (int k = 0; k < STATIONS; k++) points[k] = fillet_point(fillet, fillet->length * k / (STATIONS - 1));
    return points;
}
