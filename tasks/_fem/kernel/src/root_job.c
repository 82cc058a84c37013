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

// The gap from this gear's tip to the mate's fillet, which this continues up to mid-space.
static double mate_root_clearance(Work *work, const Pair *pair, Fillet *mate_fillet) {
    double middle = mid_space(&pair->mate);
    // If the tool's tip is too wide for its tooth, the two fillets of a space meet above the root circle.
    close_fillet(work, mate_fillet, larger(middle, end_angle(mate_fillet)));
    const Point *points = stations(work, mate_fillet);
    Point middle_ray = from_polar(1, middle);
    int count = 1;
    while (count < STATIONS && cross(points[count], middle_ray) < 1e-9) count++;
    Pair swapped = {pair->mate, pair->gear, pair->center_distance, pair->closest_distance};
    return least_tip_gap(&swapped, points, count);
}

// The trochoid of the standard rack. It fails if the undercut cuts through the tooth.
static Fillet cut_mate(Work *work, const Design *design) {
    Shape rack = {.kind = RACK, .radius = design->mate_tool_radius};
    Fillet fillet = shaped_fillet(work, &design->pair.mate, &rack);
    for (int k = 0; k <= fillet.pieces[0].intervals; k++) {
        if (!(creal(fillet.pieces[0].table[k].point) > 0)) fail(work, NO_FILLET);
    }
    return fillet;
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
    double mate_gap = mate_root_clearance(work, &design->pair, &mate_fillet);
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
