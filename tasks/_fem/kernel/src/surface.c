// The stress along a fillet, from the displacements of its own nodes.
#include "solver.h"

double *sample_arcs(Work *work, const Grid *grid, Side side) {
    const Spacing *spacing = &grid->spacing;
    double *arcs = ZEROS(work, double, samples_per_fillet(grid));
    for (int s = 0; s < spacing->sample_count; s++) {
        Shapes shapes = lagrange(spacing->order, spacing->samples[s]);
        for (int edge = 0; edge < spacing->fillet; edge++) {
            for (int a = 0; a <= spacing->order; a++) {
                arcs[edge * spacing->sample_count + s] +=
                    shapes.value[a] * spacing->arc[side][edge * spacing->order + a];
            }
        }
    }
    return arcs;
}

// σ = E' ε on a free outline, where ε = du·dz/|dz|² is the strain along it.
void sample_stress(const Pitch *pitch, Side side, const Cases *values, Cases *stress) {
    const Grid *grid = pitch->grid;
    const Spacing *spacing = &grid->spacing;
    int outer = grid->columns - 1;
    for (int s = 0; s < spacing->sample_count; s++) {
        Shapes shapes = lagrange(spacing->order, spacing->samples[s]);
        for (int edge = 0; edge < spacing->fillet; edge++) {
            Point dz = 0;
            Cases dx = {0}, dy = {0};
            for (int a = 0; a <= spacing->order; a++) {
                int row = grid->form_row + edge * spacing->order + a;
                const Cases *node = values + unknown_at(grid, side, row, outer);
                dz += shapes.slope[a] * grid->nodes[side][row * grid->columns + outer];
                for (int c = 0; c < CASES; c++) dx.of[c] += shapes.slope[a] * node[0].of[c];
                for (int c = 0; c < CASES; c++) dy.of[c] += shapes.slope[a] * node[1].of[c];
            }
            Point gauge = (side == LEFT ? mirrored(dz) : dz) * (pitch->surface_modulus / dot(dz, dz));
            Cases *sample = &stress[edge * spacing->sample_count + s];
            for (int c = 0; c < CASES; c++) sample->of[c] = dot(point_at(dx.of[c], dy.of[c]), gauge);
        }
    }
}

double peak(const double *arc, const double *stress, int samples) {
    int top = 0;
    for (int k = 1; k < samples; k++) {
        if (stress[k] > stress[top]) top = k;
    }
    if (top == 0 || top == samples - 1) return stress[top];
    double before = arc[top] - arc[top - 1], after = arc[top + 1] - arc[top];
    double rise = (stress[top] - stress[top - 1]) / before, fall = (stress[top + 1] - stress[top]) / after;
    double bend = (fall - rise) / (before + after);
    return stress[top] - square(rise + bend * before) / (4 * bend);
}
