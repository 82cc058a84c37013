// The nodes of a tooth's strips. Each row runs, linearly in (R, φ), from the axis to a point of the outline.
#include "solver.h"

// A row's outer point, and the radius at which that side would have it meet the axis.
typedef struct {
    double radius, angle, on_axis;
} Row;

// The outer points go down the flank, along the fillet, and down the cut to the rim's back.
static Row *outline_rows(Work *work, const Grid *grid, Side side, double depth) {
    const Fillet *fillet = grid->tooth.fillet[side];
    const Gear *gear = fillet->gear;
    double tip = gear->tip_radius, root = gear->root_radius, height = flank_height(fillet);
    // The rows fan out from the fillet, so that they leave it nearly square.
    double drop = smaller(0.7 * mid_space(gear) * root, 0.8 * depth),
           first_drop = 0.3 * smaller(drop, height);
    Row *rows = NEW(work, Row, grid->rows);
    for (int k = 0; k <= grid->form_row; k++) {
        double share = geometric((double)k / grid->form_row, grid->spacing.flank_growth[side]);
        double radius = tip - height * share;
        rows[k] = (Row){radius, half_angle(gear, roll_at(gear, radius)), radius - first_drop * share};
    }
    int gaps = grid->root_row - grid->form_row;
    for (int k = 1; k < gaps; k++) {
        Point point = fillet_point(fillet, grid->spacing.arc[side][k]);
        double radius = radius_of(gear, point), below = first_drop + (drop - first_drop) * k / gaps;
        rows[grid->form_row + k] = (Row){radius, angle_of(gear, point), larger(radius, root) - below};
    }
    gaps = grid->rows - 1 - grid->root_row;
    for (int k = 0; k <= gaps; k++) {
        double share = geometric((double)k / gaps, grid->spacing.rim_growth);
        rows[grid->root_row + k] =
            (Row){root - depth * share, fillet->cut_angle, root - drop - (depth - drop) * share};
    }
    return rows;
}

// The two sides' rows meet half way between their outer points in φ, which on a symmetric tooth is at 0.
static Point *side_nodes(Work *work, const Grid *grid, const Row *own, const Row *other) {
    double across[MOST_NODES];
    for (int j = 0; j < grid->columns; j++) {
        across[j] = geometric(j / (grid->columns - 1.0), grid->spacing.across_growth);
    }
    Point *nodes = NEW(work, Point, grid->rows * grid->columns);
    for (int k = 0; k < grid->rows; k++) {
        double radius = (own[k].on_axis + other[k].on_axis) / 2, angle = (own[k].angle - other[k].angle) / 2;
        for (int j = 0; j < grid->columns; j++) {
            nodes[k * grid->columns + j] = from_polar(radius + (own[k].radius - radius) * across[j],
                                                      angle + (own[k].angle - angle) * across[j]);
        }
    }
    return nodes;
}

Grid place_nodes(Work *work, const Tooth *tooth, const Model *model, const Mesh *mesh) {
    Grid grid = {.tooth = *tooth, .spacing = space_nodes(work, tooth, model, mesh)};
    int order = grid.spacing.order;
    grid.form_row = order * grid.spacing.flank;
    grid.root_row = grid.form_row + order * grid.spacing.fillet;
    grid.rows = grid.root_row + order * grid.spacing.rim + 1;
    grid.columns = grid.spacing.across_order + 1;
    bool symmetric = tooth->fillet[LEFT] == tooth->fillet[RIGHT];
    const Row *right = outline_rows(work, &grid, RIGHT, model->depth);
    const Row *left = symmetric ? right : outline_rows(work, &grid, LEFT, model->depth);
    grid.nodes[RIGHT] = side_nodes(work, &grid, right, left);
    grid.nodes[LEFT] = symmetric ? grid.nodes[RIGHT] : side_nodes(work, &grid, left, right);
    return grid;
}

// The inverse of the flank's geometric series.
double flank_place(const Grid *grid, Side side, double roll) {
    const Fillet *fillet = grid->tooth.fillet[side];
    double share = (fillet->gear->tip_radius - radius_at(fillet->gear, roll)) / flank_height(fillet);
    double growth = grid->spacing.flank_growth[side];
    return grid->spacing.flank * log1p(share * expm1(growth)) / growth;
}
