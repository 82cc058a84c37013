// The jobs on an outline that Python hands in. `structs.py` mirrors each input and output.
#include <string.h>

#include "solver.h"

// One side of a tooth, in its own frame.
typedef struct {
    Gear gear;
    Shape shape;
} HalfTooth;

// Without a `left` side, the tooth is symmetric.
typedef struct {
    const HalfTooth *right, *left;
    Model model;
    Mesh mesh;
    int load_count;
    const Load *loads;
} Problem;

static const Grid *grid_of(Work *work, const Problem *problem) {
    Fillet *right = NEW(work, Fillet, 1), *left = right;
    if (problem->left) {
        left = NEW(work, Fillet, 1);
        *right = shaped_fillet(work, &problem->right->gear, &problem->right->shape);
        *left = shaped_fillet(work, &problem->left->gear, &problem->left->shape);
        // The cut is at the middle of the root circle's arc between two fillets.
        double offset = (end_angle(right) - end_angle(left)) / 2;
        close_fillet(work, right, mid_space(right->gear) + offset);
        close_fillet(work, left, mid_space(left->gear) - offset);
    } else {
        *right = symmetric_fillet(work, &problem->right->gear, &problem->right->shape);
    }
    Grid *grid = NEW(work, Grid, 1);
    *grid = place_nodes(work, &(Tooth){{right, left}}, &problem->model, &problem->mesh);
    return grid;
}

// The right side's grid.
typedef struct {
    int order, rows, columns, form_row, root_row, sample_count;
    double flank_height, flank_growth;
    const Point *nodes;
    const double *arc, *samples;
} Nodes;

static Nodes nodes_of(const Grid *grid) {
    return (Nodes){
        .order = grid->spacing.order,
        .rows = grid->rows,
        .columns = grid->columns,
        .form_row = grid->form_row,
        .root_row = grid->root_row,
        .sample_count = grid->spacing.sample_count,
        .flank_height = flank_height(grid->tooth.fillet[RIGHT]),
        .flank_growth = grid->spacing.flank_growth[RIGHT],
        .nodes = grid->nodes[RIGHT],
        .arc = grid->spacing.arc[RIGHT],
        .samples = grid->spacing.samples,
    };
}

// From a Problem to its Nodes.
EXPORT void mesh_tooth(Work *work, const void *input, void *output) {
    *(Nodes *)output = nodes_of(grid_of(work, input));
}

// From a Problem to its Spaces.
EXPORT void solve_tooth(Work *work, const void *input, void *output) {
    const Problem *problem = input;
    Pitch pitch = factor_pitch(work, grid_of(work, problem), &problem->model);
    *(Spaces *)output = solve_teeth(work, &pitch, problem->model.teeth, problem->loads, problem->load_count);
}

// A pitch's response to each load with both cuts fixed, and then to a unit displacement of each unknown on
// the cuts, with no load. Those are its cases.
typedef struct {
    Nodes nodes;
    int cut_size, samples;
    double *stiffness;  // 2 cut_size × 2 cut_size
    double *forces;     // loads × 2 cut_size: what each load puts on the cuts
    double *arc[2];     // of each side's samples
    double *stress;     // cases × sides × samples
    Point *axis;        // cases × rows: the displacement of the axis's nodes
} Condensed;

static void store_case(const Pitch *pitch, const Cases *values, Cases *const stress[2], int which, int number,
                       Condensed *result) {
    for (Side side = RIGHT; side <= LEFT; side++) {
        double *stored = result->stress + (size_t)(2 * number + (int)side) * result->samples;
        for (int k = 0; k < result->samples; k++) stored[k] = stress[side][k].of[which];
    }
    for (int row = 0; row < pitch->grid->rows; row++) {
        const Cases *node = values + unknown_at(pitch->grid, RIGHT, row, 0);
        result->axis[(size_t)number * pitch->grid->rows + row] =
            point_at(node[0].of[which], node[1].of[which]);
    }
}

// From a Problem to its Condensed pitch.
EXPORT void condense_pitch(Work *work, const void *input, void *output) {
    const Problem *problem = input;
    const Grid *grid = grid_of(work, problem);
    Pitch pitch = factor_pitch(work, grid, &problem->model);
    int loads = problem->load_count, size = 2 * pitch.cut_size, cases = loads + size,
        samples = samples_per_fillet(grid);
    Condensed *result = output;
    *result = (Condensed){
        .nodes = nodes_of(grid),
        .cut_size = pitch.cut_size,
        .samples = samples,
        .stiffness = pitch.stiffness,
        .forces = NEW(work, double, (size_t)loads *size),
        .arc = {sample_arcs(work, grid, RIGHT), sample_arcs(work, grid, LEFT)},
        .stress = NEW(work, double, (size_t)cases * 2 * samples),
        .axis = NEW(work, Point, (size_t)cases * grid->rows),
    };
    Cases *values = NEW(work, Cases, pitch.unknowns), *forces = NEW(work, Cases, size),
          *cuts = NEW(work, Cases, size);
    Cases *stress[2] = {NEW(work, Cases, samples), NEW(work, Cases, samples)};
    for (int first = 0; first < cases; first += CASES) {
        int end = first + CASES < cases ? first + CASES : cases;
        memset(values, 0, sizeof(Cases) * (size_t)pitch.unknowns);
        memset(cuts, 0, sizeof(Cases) * (size_t)size);
        for (int k = first; k < end; k++) {
            if (k < loads) {
                add_load(work, &pitch, &problem->loads[k], values, k - first);
            } else {
                cuts[k - loads].of[k - first] = 1;
            }
        }
        if (first < loads) reduce_to_cuts(&pitch, values, forces);
        recover_from_cuts(&pitch, cuts, values);
        sample_stress(&pitch, RIGHT, values, stress[RIGHT]);
        sample_stress(&pitch, LEFT, values, stress[LEFT]);
        for (int k = first; k < end; k++) store_case(&pitch, values, stress, k - first, k, result);
        for (int k = first; k < end && k < loads; k++) {
            for (int i = 0; i < size; i++) result->forces[(size_t)k * size + i] = forces[i].of[k - first];
        }
    }
}
