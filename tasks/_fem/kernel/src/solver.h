// Plane finite elements on one pitch: a tooth and the rim under it, between two radial cuts.
//
// Each half of the tooth is a column of strips. A strip is one curved element of high order, which reaches
// from the tooth's axis to its outline. The rows of nodes go down the flank, the fillet and the cut.
#pragma once

#include "dense.h"
#include "geometry.h"

// The right side is at x > 0. Its frame is the tooth's, and the left side's frame is the mirror image.
typedef enum { RIGHT, LEFT } Side;

// Each side's fillet. A symmetric tooth has the same pointer twice.
typedef struct {
    const Fillet *fillet[2];
} Tooth;

// `teeth` whole teeth on a rim `depth` deep, whose back and outer cuts are fixed.
typedef struct {
    int teeth, plane_strain;
    double depth, poisson_ratio;
} Model;

// How finely to mesh. With no `order`, the counts follow from `fineness`; with none of that either, they are
// the least that are safe. With an `order`, they are given, and the order across is `across` + `rise` ln κ.
typedef struct {
    double fineness;
    int order, flank, curve, root, rim;
    double across, rise;
} Mesh;

enum { HIGHEST_ORDER = 14, MOST_NODES = HIGHEST_ORDER + 1, MOST_SAMPLES = 8 };

// Where the nodes lie. Each growth is the logarithm of the ratio between the first gap and the last.
typedef struct {
    int order, across_order;
    int flank, fillet, rim;  // strips
    double flank_growth[2], rim_growth, across_growth;
    double *arc[2];  // from the form point to each node of a side's fillet
    int sample_count;
    double samples[MOST_SAMPLES];  // where along an edge its stress is best taken
} Spacing;

Spacing space_nodes(Work *work, const Tooth *tooth, const Model *model, const Mesh *mesh);

// At the share t of the gaps, of a series from 0 to 1 whose gaps grow by the factor exp(`growth`) in all.
static inline double geometric(double t, double growth) { return expm1(growth * t) / expm1(growth); }

// Each side's nodes, rows × columns in its own frame. Column 0 is the axis, which the sides share.
typedef struct {
    Tooth tooth;
    Spacing spacing;
    int rows, columns, form_row, root_row;
    Point *nodes[2];
} Grid;

Grid place_nodes(Work *work, const Tooth *tooth, const Model *model, const Mesh *mesh);

// The place of a roll length on a side's flank, counted in strips from the tip.
double flank_place(const Grid *grid, Side side, double roll);

// Lagrange's polynomials N_j on `order` + 1 equally spaced nodes from 0 to 1, and their slopes, at one place.
typedef struct {
    double value[MOST_NODES], slope[MOST_NODES];
} Shapes;

Shapes lagrange(int order, double at);

// Gauss-Legendre places and weights on 0 to 1.
void gauss(int count, double *places, double *weights);

// The tables and the scratch memory with which the strips of one grid are assembled.
typedef struct Assembler Assembler;

// `place` gives each node of a strip (rows × columns) its rank in the matrix, which has this `stride`.
Assembler *new_assembler(Work *work, const Grid *grid, const Model *model, const int *place, int stride);

// Writes the upper triangle of the stiffness of the strip whose first node is `nodes`.
void assemble(Work *work, Assembler *assembler, const Point *nodes, double *matrix);

// A factored pitch. Its back is fixed, and all is eliminated but the nodes of its cuts.
typedef struct {
    const Grid *grid;
    int unknowns;  // the length of an array of `Cases` on the whole grid
    int front_count, fronts_per_strip;
    Front *fronts;      // in the order of elimination
    int cut_size;       // unknowns on one cut: along the circle towards +x, then along the radius, by node
    double *stiffness;  // on the left cut and then the right one, in full
    double surface_modulus;
} Pitch;

Pitch factor_pitch(Work *work, const Grid *grid, const Model *model);

static inline bool is_symmetric(const Grid *grid) { return grid->nodes[LEFT] == grid->nodes[RIGHT]; }

// The number of a node's u_x in the tooth's frame. Its u_y is the next. The axis belongs to the right side,
// but each part of a symmetric tooth's displacement has its own.
static inline int unknown_at(const Grid *grid, Side side, int row, int column) {
    bool on_left = side == LEFT && (column > 0 || is_symmetric(grid));
    return 2 * ((2 * row + on_left) * grid->columns + column);
}

// The sides whose unknowns hold the two parts during a solve.
static const Side SYMMETRIC = RIGHT, ANTISYMMETRIC = LEFT;

// From the two sides' values to the two parts', and back, in these rows of the outline.
void split_outline(const Grid *grid, int first_row, int end_row, Cases *values);
void join_outline(const Grid *grid, int first_row, int end_row, Cases *values);
void join_axis(const Grid *grid, Cases *values);

// The stiffness on both cuts, from what the two parts' last fronts have left.
Front join_remainders(Work *work, const Front parts[2]);

// A point force on a flank, along its inward normal.
typedef struct {
    double roll, force;
    int side;
} Load;

void add_load(Work *work, const Pitch *pitch, const Load *load, Cases *values, int which);

// Passes the loads in `values` on to the cuts, and gives the forces there.
void reduce_to_cuts(const Pitch *pitch, Cases *values, Cases *on_cuts);

// Turns the reduced loads in `values` into the displacements of the axis and the outline, from the cuts'.
void recover_from_cuts(const Pitch *pitch, const Cases *on_cuts, Cases *values);

static inline int samples_per_fillet(const Grid *grid) {
    return grid->spacing.fillet * grid->spacing.sample_count;
}

// The arc length from the form point to each sample of a side's fillet.
double *sample_arcs(Work *work, const Grid *grid, Side side);

// The stress along a side's fillet at each sample, from the displacements in `values`.
void sample_stress(const Pitch *pitch, Side side, const Cases *values, Cases *stress);

// The surface stress in the two tooth spaces next to a loaded tooth. `arc` rises from that tooth's right form
// point to the next tooth's left one. `ahead` is the stress there, and `behind` that one pitch to the left.
// Both are loads × samples.
typedef struct {
    int samples;
    double *arc, *ahead, *behind;
} Spaces;

Spaces solve_teeth(Work *work, const Pitch *pitch, int teeth, const Load *loads, int load_count);

// The top of the parabola through the largest sample and its two neighbours.
double peak(const double *arc, const double *stress, int samples);
