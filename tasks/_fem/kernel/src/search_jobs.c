// The jobs behind the fillet optimisers, on a symmetric tooth of an external pair.
#include "solver.h"

// A fillet that a search tries. Its gaps need only the pair and the shape.
typedef struct {
    const Pair *pair;
    const Shape *shape;
    Model model;
    Mesh mesh;
    Load load;
} Candidate;

typedef struct {
    double form_roll;
    int undercut;
    const double *gaps;  // at its stations
} Gaps;

// From a Candidate to its Gaps.
EXPORT void measure_candidate(Work *work, const void *input, void *output) {
    const Candidate *candidate = input;
    Fillet fillet = symmetric_fillet(work, &candidate->pair->gear, candidate->shape);
    const double *gaps = tip_gaps(work, candidate->pair, stations(work, &fillet), STATIONS);
    *(Gaps *)output = (Gaps){fillet.form_roll, fillet.undercut, gaps};
}

enum { ON_CURVE = 72, BEYOND = 16, PLACES = ON_CURVE + 1 + BEYOND };

// The arc length to the k-th place at which a search bounds the stress. The places move with the fillet: in
// equal steps of its first piece's measure, and then ever further apart, up to the next tooth.
static double stress_place(const Fillet *fillet, int k) {
    const Piece *curve = &fillet->pieces[0];
    if (k > ON_CURVE) {
        return curve->length + (2 * fillet->length - curve->length) * square((double)(k - ON_CURVE) / BEYOND);
    }
    double measure = curve->measure[curve->intervals] * k / ON_CURVE;
    return interpolate(measure, curve->measure, curve->arc, curve->intervals);
}

typedef struct {
    double peak;
    const double *at_places;
} Tension;

// From a Candidate to its Tension.
EXPORT void solve_candidate(Work *work, const void *input, void *output) {
    const Candidate *candidate = input;
    Fillet fillet = symmetric_fillet(work, &candidate->pair->gear, candidate->shape);
    Grid grid = place_nodes(work, &(Tooth){{&fillet, &fillet}}, &candidate->model, &candidate->mesh);
    Pitch pitch = factor_pitch(work, &grid, &candidate->model);
    Spaces spaces = solve_teeth(work, &pitch, candidate->model.teeth, &candidate->load, 1);
    double *at_places = NEW(work, double, PLACES);
    for (int k = 0; k < PLACES; k++) {
        at_places[k] = interpolate(stress_place(&fillet, k), spaces.arc, spaces.ahead, spaces.samples - 1);
    }
    *(Tension *)output = (Tension){peak(spaces.arc, spaces.ahead, spaces.samples), at_places};
}
