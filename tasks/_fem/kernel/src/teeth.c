// Joins copies of one pitch into the model, and loads the middle tooth.
//
// The unknowns on a cut follow the circle and the radius, so every turned copy has the same stiffness.
#include <string.h>

#include "solver.h"

// The three teeth whose fillets are wanted are recovered side by side, as load cases of the one pitch.
enum { LOADED, NEXT, PREVIOUS };

// Cuts are numbered from the left, so that the tooth t lies between the cuts t and t + 1. The first and the
// last are fixed.
static Front join_teeth(Work *work, const Pitch *pitch, int teeth) {
    int n = pitch->cut_size, size = (teeth - 1) * n;
    Front joined = new_front(work, size, size);
    for (int i = 0; i < size; i++) joined.unknown[i] = n + i;
    for (int tooth = 0; tooth < teeth; tooth++) {
        int first = (tooth - 1) * n;
        for (int i = tooth ? 0 : n; i < 2 * n; i++) {
            for (int j = i; j < 2 * n && first + j < size; j++) {
                joined.matrix[(first + i) * joined.stride + first + j] += pitch->stiffness[i * 2 * n + j];
            }
        }
    }
    eliminate(work, &joined);
    return joined;
}

static double *space_arcs(Work *work, const Grid *grid) {
    int half = samples_per_fillet(grid);
    double *arc = NEW(work, double, 2 * half);
    const double *right = sample_arcs(work, grid, RIGHT), *left = sample_arcs(work, grid, LEFT);
    double length = grid->tooth.fillet[RIGHT]->length + grid->tooth.fillet[LEFT]->length;
    for (int k = 0; k < half; k++) {
        arc[k] = right[k];
        arc[2 * half - 1 - k] = length - left[k];
    }
    return arc;
}

Spaces solve_teeth(Work *work, const Pitch *pitch, int teeth, const Load *loads, int load_count) {
    if (teeth < 3 || teeth > 99) fail(work, BAD_ARGUMENT);
    int n = pitch->cut_size, half = samples_per_fillet(pitch->grid), samples = 2 * half;
    Front joined = join_teeth(work, pitch, teeth);
    Spaces spaces = {samples, space_arcs(work, pitch->grid), NEW(work, double, (size_t)load_count *samples),
                     NEW(work, double, (size_t)load_count *samples)};
    Cases *values = NEW(work, Cases, pitch->unknowns), *right = NEW(work, Cases, half),
          *left = NEW(work, Cases, half);
    Cases *cuts = NEW(work, Cases, (teeth + 1) * n), *own_cuts = cuts + teeth / 2 * n;
    Cases *three_teeth = ZEROS(work, Cases, 2 * n);
    for (int l = 0; l < load_count; l++) {
        memset(values, 0, sizeof(Cases) * (size_t)pitch->unknowns);
        memset(cuts, 0, sizeof(Cases) * (size_t)((teeth + 1) * n));
        add_load(work, pitch, &loads[l], values, LOADED);
        reduce_to_cuts(pitch, values, own_cuts);
        substitute_forward(&joined, cuts);
        substitute_back(&joined, cuts);
        for (int i = 0; i < 2 * n; i++) {
            three_teeth[i].of[LOADED] = own_cuts[i].of[LOADED];
            three_teeth[i].of[NEXT] = own_cuts[i + n].of[LOADED];
            three_teeth[i].of[PREVIOUS] = own_cuts[i - n].of[LOADED];
        }
        recover_from_cuts(pitch, three_teeth, values);
        sample_stress(pitch, RIGHT, values, right);
        sample_stress(pitch, LEFT, values, left);
        double *ahead = spaces.ahead + l * samples, *behind = spaces.behind + l * samples;
        for (int k = 0; k < half; k++) {
            ahead[k] = right[k].of[LOADED];
            ahead[samples - 1 - k] = left[k].of[NEXT];
            behind[k] = right[k].of[PREVIOUS];
            behind[samples - 1 - k] = left[k].of[LOADED];
        }
    }
    return spaces;
}
