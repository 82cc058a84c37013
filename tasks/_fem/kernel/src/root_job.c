// The job behind `root-stress`: from a pair and a fillet's shape to every output that needs the fillet.
#include "solver.h"

// From a contact ratio of 2 no tooth is ever alone. ISO 6336-3:2019 then puts this share of the load on one.
static const double SHARED_LOAD = 0.7;

// The arrays hold every second station.
enum { POINTS = STATIONS / 2 + 1 };
enum { X, Y, CURVATURE, TENSION, COMPRESSION, ARRAYS };

typedef struct {
    Pair pair;
    Shape shape;
    Model model;
    Mesh mesh;
    double mate_tool_radius;
} Design;

// Stresses are in units of F/(b m).
typedef struct {
    double tension, compression;
    IsoFactors iso;
    double mate_iso_stress, contact_ratio, load_radius, form_radius, mate_clearance, mate_root_clearance;
    int undercut;
    double *arrays;  // ARRAYS × POINTS
} Root;

// Each gear's load is one base pitch above the start of its contact.
typedef struct {
    double ratio, share, roll, mate_roll;
} Contact;

// Contact runs from L_1 to L_2, between the tips or the form points: ε = (L_2 - L_1)/(π cos α).
static Contact contact_of(Work *work, const Design *design, const Fillet *fillet, const Fillet *mate_fillet) {
    const Gear *gear = fillet->gear, *mate = mate_fillet->gear;
    double line = sqrt(square(design->pair.center_distance) - square(gear->base_radius + mate->base_radius));
    double tip = roll_at(gear, gear->tip_radius), mate_tip = roll_at(mate, mate->tip_radius);
    double first = larger(line - mate_tip, fillet->form_roll),
           last = smaller(tip, line - mate_fillet->form_roll);
    double base_pitch = M_PI * cos(gear->pressure_angle), ratio = (last - first) / base_pitch;
    // The mate of a gear that is not hobbed may have a smaller fillet than the standard rack's. So where that
    // fillet alone is in the way, the design is computed, and the collision makes it infeasible.
    bool only_collides = design->shape.kind != RACK && !mate_fillet->undercut && first + base_pitch <= tip;
    if (!(ratio >= 1 || only_collides)) fail(work, NO_CONTACT);
    return (Contact){ratio, ratio >= 2 ? SHARED_LOAD : 1, smaller(first + base_pitch, tip),
                     smaller(line - last + base_pitch, mate_tip)};
}

// The gap from this gear's tip to the mate's fillet, which this continues up to φ = `middle`.
static double mate_root_clearance(Work *work, const Pair *pair, Fillet *mate_fillet, double middle) {
    // If the tool's tip is too wide for its tooth, the two fillets of a space meet above the root circle.
    close_fillet(work, mate_fillet, larger(middle, end_angle(mate_fillet)));
    const Point *points = stations(work, mate_fillet);
    Point middle_ray = from_polar(1, middle);
    int count = 1;
    while (count < STATIONS && cross(points[count], middle_ray) < 1e-9) count++;
    Pair swapped = {pair->mate, pair->gear, pair->center_distance, pair->closest_distance};
    return least_tip_gap(&swapped, points, count);
}

// A fillet that is not yet continued along the root circle. It fails if it crosses the tooth's axis.
static Fillet open_fillet(Work *work, const Gear *gear, const Shape *shape) {
    Fillet fillet = shaped_fillet(work, gear, shape);
    for (const Piece *piece = fillet.pieces; piece < fillet.pieces + fillet.count; piece++) {
        for (int k = 0; k <= piece->intervals; k++) {
            if (!(creal(piece->table[k].point) > 0)) fail(work, NO_FILLET);
        }
    }
    return fillet;
}

// The trochoid of the standard rack.
static Fillet cut_mate(Work *work, const Design *design) {
    Shape rack = {.kind = RACK, .radius = design->mate_tool_radius};
    return open_fillet(work, &design->pair.mate, &rack);
}

// From a Design to its Root.
EXPORT void evaluate_root(Work *work, const void *input, void *output) {
    const Design *design = input;
    const Gear *gear = &design->pair.gear;
    Fillet fillet = symmetric_fillet(work, gear, &design->shape);
    Fillet mate_fillet = cut_mate(work, design);
    Contact contact = contact_of(work, design, &fillet, &mate_fillet);

    Grid grid = place_nodes(work, &(Tooth){{&fillet, &fillet}}, &design->model, &design->mesh);
    Pitch pitch = factor_pitch(work, &grid, &design->model);
    Spaces spaces =
        solve_teeth(work, &pitch, design->model.teeth, &(Load){contact.roll, contact.share, RIGHT}, 1);
    // The compressed space is the mirror image of the one in tension.
    double *tension = spaces.ahead, *compression = NEW(work, double, spaces.samples);
    for (int k = 0; k < spaces.samples; k++) compression[k] = -spaces.behind[spaces.samples - 1 - k];

    const Point *points = stations(work, &fillet);
    double *arrays = NEW(work, double, ARRAYS *POINTS);
    for (int k = 0; k < POINTS; k++) {
        double arc = fillet.length * k / (POINTS - 1);
        arrays[X * POINTS + k] = creal(points[2 * k]);
        arrays[Y * POINTS + k] = cimag(points[2 * k]);
        arrays[CURVATURE * POINTS + k] = fillet_curvature(&fillet, arc);
        arrays[TENSION * POINTS + k] = interpolate(arc, spaces.arc, tension, spaces.samples - 1);
        arrays[COMPRESSION * POINTS + k] = interpolate(arc, spaces.arc, compression, spaces.samples - 1);
    }
    double mate_gap = mate_root_clearance(work, &design->pair, &mate_fillet, mid_space(&design->pair.mate));
    *(Root *)output = (Root){
        .tension = peak(spaces.arc, tension, spaces.samples),
        .compression = peak(spaces.arc, compression, spaces.samples),
        .iso = iso_factors(work, &fillet, contact.roll, contact.share),
        .mate_iso_stress = iso_factors(work, &mate_fillet, contact.mate_roll, contact.share).stress,
        .contact_ratio = contact.ratio,
        .load_radius = radius_at(gear, contact.roll),
        .form_radius = radius_at(gear, fillet.form_roll),
        .mate_clearance = least_tip_gap(&design->pair, points, STATIONS),
        .mate_root_clearance = mate_gap,
        .undercut = fillet.undercut,
        .arrays = arrays,
    };
}

typedef struct {
    Design drive;
    Pair coast_pair;
    Shape coast_shape;
} TwoSidedDesign;

// `drive` has no ISO outputs. Its clearances and its undercut cover both sides, and its arrays the whole space.
// The rest is the coast side's, under a unit force of its own.
typedef struct {
    Root drive;
    double tension, compression, contact_ratio, form_radius;
} TwoSidedRoot;

// φ of the middle of the root circle's arc between a side's fillet and the other's.
static double cut_angle(const Fillet fillets[2], Side side) {
    const Fillet *own = &fillets[side], *other = &fillets[side == RIGHT ? LEFT : RIGHT];
    return mid_space(own->gear) + (end_angle(own) - end_angle(other)) / 2;
}

// From the drive side's form point to the next tooth's coast one.
static double *space_arrays(Work *work, const Fillet fillets[2], const Spaces *spaces, const double *compression) {
    const Fillet *drive = &fillets[RIGHT], *coast = &fillets[LEFT];
    double *arrays = NEW(work, double, ARRAYS *POINTS), length = drive->length + coast->length;
    Point pitch_turn = rotation(-2 * mid_space(drive->gear));
    for (int k = 0; k < POINTS; k++) {
        double arc = length * k / (POINTS - 1), rest = larger(length - arc, 0);
        bool on_drive = arc <= drive->length;
        Point point = on_drive ? fillet_point(drive, arc) : -conj(fillet_point(coast, rest)) * pitch_turn;
        arrays[X * POINTS + k] = creal(point);
        arrays[Y * POINTS + k] = cimag(point);
        arrays[CURVATURE * POINTS + k] = on_drive ? fillet_curvature(drive, arc) : fillet_curvature(coast, rest);
        arrays[TENSION * POINTS + k] = interpolate(arc, spaces->arc, spaces->ahead, spaces->samples - 1);
        arrays[COMPRESSION * POINTS + k] = interpolate(arc, spaces->arc, compression, spaces->samples - 1);
    }
    return arrays;
}

static double *negated(Work *work, const double *values, int count) {
    double *result = NEW(work, double, count);
    for (int k = 0; k < count; k++) result[k] = -values[k];
    return result;
}

// From a TwoSidedDesign to its TwoSidedRoot.
EXPORT void evaluate_two_sided_root(Work *work, const void *input, void *output) {
    const TwoSidedDesign *given = input;
    Design sides[2] = {given->drive, given->drive};
    sides[LEFT].pair = given->coast_pair;
    sides[LEFT].shape = given->coast_shape;
    Fillet fillets[2], mate_fillets[2];
    Contact contacts[2];
    Load loads[2];
    for (Side side = RIGHT; side <= LEFT; side++) {
        fillets[side] = open_fillet(work, &sides[side].pair.gear, &sides[side].shape);
        mate_fillets[side] = cut_mate(work, &sides[side]);
        contacts[side] = contact_of(work, &sides[side], &fillets[side], &mate_fillets[side]);
        loads[side] = (Load){contacts[side].roll, contacts[side].share, (int)side};
    }
    double cuts[2] = {cut_angle(fillets, RIGHT), cut_angle(fillets, LEFT)};
    double mate_cuts[2] = {cut_angle(mate_fillets, RIGHT), cut_angle(mate_fillets, LEFT)};
    double gap = INFINITY, mate_gap = INFINITY;
    for (Side side = RIGHT; side <= LEFT; side++) {
        const Pair *pair = &sides[side].pair;
        close_fillet(work, &fillets[side], cuts[side]);
        gap = smaller(gap, least_tip_gap(pair, stations(work, &fillets[side]), STATIONS));
        mate_gap = smaller(mate_gap, mate_root_clearance(work, pair, &mate_fillets[side], mate_cuts[side]));
    }

    const Model *model = &given->drive.model;
    Grid grid = place_nodes(work, &(Tooth){{&fillets[RIGHT], &fillets[LEFT]}}, model, &given->drive.mesh);
    Pitch pitch = factor_pitch(work, &grid, model);
    Spaces spaces = solve_teeth(work, &pitch, model->teeth, loads, 2);
    int samples = spaces.samples;
    const double *compression = negated(work, spaces.behind, samples);
    Root drive = {
        .tension = peak(spaces.arc, spaces.ahead, samples),
        .compression = peak(spaces.arc, compression, samples),
        .contact_ratio = contacts[RIGHT].ratio,
        .load_radius = radius_at(fillets[RIGHT].gear, contacts[RIGHT].roll),
        .form_radius = radius_at(fillets[RIGHT].gear, fillets[RIGHT].form_roll),
        .mate_clearance = gap,
        .mate_root_clearance = mate_gap,
        .undercut = fillets[RIGHT].undercut || fillets[LEFT].undercut,
        .arrays = space_arrays(work, fillets, &spaces, compression),
    };
    *(TwoSidedRoot *)output = (TwoSidedRoot){
        .drive = drive,
        .tension = peak(spaces.arc, spaces.behind + samples, samples),
        .compression = peak(spaces.arc, negated(work, spaces.ahead + samples, samples), samples),
        .contact_ratio = contacts[LEFT].ratio,
        .form_radius = radius_at(fillets[LEFT].gear, fillets[LEFT].form_roll),
    };
}
