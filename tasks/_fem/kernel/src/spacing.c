// How many strips a tooth gets, and where their nodes lie along its fillets.
//
// Stress fades within a few radii of the fillet's sharpest bend. So the gaps between nodes grow geometrically
// away from it, and their number with the logarithm of its curvature. The constants were chosen on random
// gears from the whole range of the inputs.
#include "solver.h"

// Modules. A shorter piece of the fillet shares its neighbour's strip.
static const double SLIVER = 0.005;
enum { STRIP_ORDER = 4, MOST_STRIPS = 400 };

// A fillet's nodes, as arc lengths. Its first bent piece gets `extra` strips, to match the tooth's other
// side.
typedef struct {
    int order, extra, strips;
    double sharpness;
    double *arc;
} Nodes;

static int rounded_up(Work *work, double strips) {
    if (!(strips > 0 && strips <= MOST_STRIPS)) fail(work, MESH_TOO_LARGE);
    return (int)ceil(strips);
}

// The place of the first node of `count` more strips.
static double *add_strips(Work *work, Nodes *nodes, int count) {
    double *first = nodes->arc + nodes->order * nodes->strips;
    nodes->strips = rounded_up(work, nodes->strips + count);
    return first;
}

static void add_flat_strips(Work *work, Nodes *nodes, int count, double start, double length, double growth) {
    double *arc = add_strips(work, nodes, count);
    int gaps = nodes->order * count;
    for (int k = 1; k <= gaps; k++) arc[k] = start + length * geometric((double)k / gaps, growth);
}

// How much mesh a piece needs up to each tabled point: for its length, for the angle turned, and for the
// change in asinh(κ · `scale`).
static double *effort_along(Work *work, const Piece *piece, double per_length, double per_change,
                            double scale) {
    double *effort = NEW(work, double, piece->intervals + 1), change = 0, before = 0;
    for (int k = 0; k <= piece->intervals; k++) {
        double bend = scale * piece->table[k].curvature;
        double level = copysign(log(fabs(bend) + sqrt(1 + bend * bend)), bend);  // asinh, but quicker
        if (k > 0) change += fabs(level - before);
        before = level;
        effort[k] = piece->measure[k] + (per_length - 1) * piece->arc[k] + per_change * change;
    }
    return effort;
}

// Strips take shares of the `effort` that grow as k^`power`. Inside one, the nodes are even in `even`.
static void add_bent_strips(Work *work, Nodes *nodes, int count, const Piece *piece, const double *effort,
                            double power, const double *even) {
    count += nodes->extra;
    nodes->extra = 0;
    double *arc = add_strips(work, nodes, count), from = 0;
    for (int k = 1; k <= count; k++) {
        double share = pow((double)k / count, power);
        double to = interpolate(share * effort[piece->intervals], effort, even, piece->intervals);
        for (int j = 1; j <= nodes->order; j++) {
            double place = from + (to - from) * j / nodes->order;
            *++arc = piece->start + interpolate(place, even, piece->arc, piece->intervals);
        }
        from = to;
    }
}

// Strips end where pieces do. They are shorter where the curvature changes, and after a jump in it.
static void nodes_by_fineness(Work *work, Nodes *nodes, const Fillet *fillet, double fineness) {
    for (const Piece *piece = fillet->pieces; piece < fillet->pieces + fillet->count; piece++) {
        if (piece->measure[piece->intervals] <= SLIVER) continue;
        if (piece->bend == FLAT) {
            double growth = log1p(nodes->sharpness * piece->length);
            int count = rounded_up(work, fineness * larger(0.6 * growth, 0.95 * piece->length));
            add_flat_strips(work, nodes, count, piece->start, piece->length,
                            piece->start > 0 ? growth : -growth);
        } else {
            double *effort = effort_along(work, piece, 1, 0.4, 1 / 1.6);
            double density = (1.15 + 0.15 * log(nodes->sharpness)) * (piece->bend == KINKED ? 1.3 : 1);
            double jump = larger(piece->table[0].curvature, 0) / nodes->sharpness;
            int count = rounded_up(work, fineness * density * effort[piece->intervals]);
            add_bent_strips(work, nodes, count, piece, effort, 1 + 0.4 * jump, piece->measure);
        }
    }
}

// For a search, whose fillet is one curve and then the root circle: the nodes follow the curve smoothly.
static void nodes_by_count(Work *work, Nodes *nodes, const Fillet *fillet, const Mesh *mesh) {
    const Piece *curve = &fillet->pieces[0];
    double *effort = effort_along(work, curve, 1 / curve->length, 0.3, curve->length);
    add_bent_strips(work, nodes, mesh->curve, curve, effort, 1, curve->arc);
    double *last = nodes->arc + nodes->order * (nodes->strips - 1);
    double rest = fillet->length - curve->length, share = rest / (curve->length - last[0]);
    if (share < 0.2) {
        // A strip much shorter than its neighbour reads a wrong stress, so the neighbour is stretched.
        for (int j = 1; j <= nodes->order; j++) last[j] += rest * j / nodes->order;
    } else {
        int count = rounded_up(work, smaller(mesh->root, 0.5 * share));
        add_flat_strips(work, nodes, count, curve->length, rest, log1p(nodes->sharpness * rest));
    }
}

static Nodes fillet_nodes(Work *work, const Fillet *fillet, const Mesh *mesh, double sharpness, int extra) {
    int order = mesh->order ? mesh->order : STRIP_ORDER;
    Nodes nodes = {order, extra, 0, sharpness, NEW(work, double, order *MOST_STRIPS + 1)};
    if (mesh->order) {
        nodes_by_count(work, &nodes, fillet, mesh);
    } else {
        nodes_by_fineness(work, &nodes, fillet, mesh->fineness);
    }
    if (nodes.strips == 0 || nodes.extra) fail(work, FOLDED_MESH);
    nodes.arc[0] = 0;
    nodes.arc[order * nodes.strips] = fillet->length;
    return nodes;
}

// Whether it bends sharply near its end: its radius and the way there sum to under 0.4.
static bool is_notch(const Fillet *fillet) {
    for (const Piece *piece = fillet->pieces; piece < fillet->pieces + fillet->count; piece++) {
        for (int k = 0; k <= piece->intervals; k++) {
            double way = fillet->length - piece->start - piece->arc[k];
            if (piece->table[k].curvature * (0.4 - way) > 1) return true;
        }
    }
    return false;
}

// Whether it bulges into the tooth space, more than a root circle does. Only a spline can.
static bool is_wavy(const Fillet *fillet) {
    double limit = smaller(-0.3, 1.5 * fillet_curvature(fillet, fillet->length));
    for (const Piece *piece = fillet->pieces; piece < fillet->pieces + fillet->count; piece++) {
        for (int k = 0; k <= piece->intervals; k++) {
            if (piece->table[k].curvature < limit) return true;
        }
    }
    return false;
}

// The leanest strips for an everyday gear; more for a wavy or small fillet, an odd depth or a stiff bulk.
static double safe_fineness(const Fillet *fillet, const Model *model) {
    if (is_wavy(fillet)) return 3;
    if (fillet->greatest_curvature > 8 || model->depth < 1.5) return 2;
    bool nearly_incompressible = model->plane_strain && model->poisson_ratio > 0.35;
    bool plain = fillet->greatest_curvature <= 5 && fillet->length > 0.5 && !is_notch(fillet);
    return plain && model->depth >= 2 && model->depth <= 10 && !nearly_incompressible ? 1 : 1.5;
}

static Spacing counts_by_fineness(Work *work, const Tooth *tooth, double depth, double fineness,
                                  double sharpness) {
    Spacing spacing = {.order = STRIP_ORDER, .sample_count = MOST_SAMPLES};
    for (int k = 0; k < MOST_SAMPLES; k++) spacing.samples[k] = (k + 0.5) / MOST_SAMPLES;
    double up = 0, inward = log1p(2 * sharpness);
    for (Side side = RIGHT; side <= LEFT; side++) {
        spacing.flank_growth[side] = -log1p(5 * sharpness * flank_height(tooth->fillet[side]));
        up = larger(up, -spacing.flank_growth[side]);
    }
    spacing.rim_growth = log1p((1.2 + 0.4 * sharpness) * depth);
    spacing.across_growth = -inward;
    spacing.flank = rounded_up(work, fineness * larger(up / 2, 2));
    // The rim's first strip starts at the cut, so a bend near there needs another.
    bool notch = is_notch(tooth->fillet[RIGHT]) || is_notch(tooth->fillet[LEFT]);
    spacing.rim = rounded_up(work, fineness * (0.4 * spacing.rim_growth + (notch ? 1 : 0)));
    double across = pow(fineness, 0.7) * (3.5 + larger(inward, 2));
    spacing.across_order = rounded_up(work, smaller(across, HIGHEST_ORDER));
    return spacing;
}

static Spacing counts_as_given(Work *work, const Tooth *tooth, double depth, const Mesh *mesh,
                               double sharpness) {
    if (mesh->order < 2 || mesh->order > MOST_SAMPLES) fail(work, BAD_ARGUMENT);
    Spacing spacing = {.order = mesh->order, .sample_count = mesh->order};
    double weights[MOST_SAMPLES];
    gauss(mesh->order, spacing.samples, weights);
    bool sharp_start = false;
    for (Side side = RIGHT; side <= LEFT; side++) {
        spacing.flank_growth[side] = -log1p(sharpness * flank_height(tooth->fillet[side]));
        sharp_start |= tooth->fillet[side]->pieces[0].table[0].curvature > 2.5;
    }
    spacing.rim_growth = log1p(2 * sharpness * depth);
    spacing.across_growth = -log1p(3 * sharpness);
    // A sharp bend right at the form point stresses the flank too.
    spacing.flank = rounded_up(work, mesh->flank + (sharp_start ? 1 : 0));
    spacing.rim = rounded_up(work, mesh->rim);
    spacing.across_order =
        rounded_up(work, smaller(mesh->across + mesh->rise * log(sharpness), HIGHEST_ORDER));
    return spacing;
}

Spacing space_nodes(Work *work, const Tooth *tooth, const Model *model, const Mesh *asked) {
    const Fillet *right = tooth->fillet[RIGHT], *left = tooth->fillet[LEFT];
    if (!(flank_height(right) > 0 && flank_height(left) > 0)) fail(work, NO_FILLET);
    Mesh mesh = *asked;
    if (mesh.fineness == 0) mesh.fineness = larger(safe_fineness(right, model), safe_fineness(left, model));
    double sharpness = larger(larger(right->greatest_curvature, left->greatest_curvature), 1);
    Spacing spacing = mesh.order ? counts_as_given(work, tooth, model->depth, &mesh, sharpness)
                                 : counts_by_fineness(work, tooth, model->depth, mesh.fineness, sharpness);
    Nodes nodes[2];
    nodes[RIGHT] = fillet_nodes(work, right, &mesh, sharpness, 0);
    nodes[LEFT] = left == right ? nodes[RIGHT] : fillet_nodes(work, left, &mesh, sharpness, 0);
    // The sides share their rows. More strips on a search's curve can bring more on its root circle.
    for (int extra[2] = {0}; nodes[RIGHT].strips != nodes[LEFT].strips;) {
        Side fewer = nodes[RIGHT].strips < nodes[LEFT].strips ? RIGHT : LEFT;
        nodes[fewer] = fillet_nodes(work, tooth->fillet[fewer], &mesh, sharpness, ++extra[fewer]);
    }
    spacing.fillet = nodes[RIGHT].strips;
    spacing.arc[RIGHT] = nodes[RIGHT].arc;
    spacing.arc[LEFT] = nodes[LEFT].arc;
    return spacing;
}
