// One member's compliance and root stress under a point load, from finite elements of the whole gear.
// Lengths are in modules here. The loads stand at Chebyshev's points of the roll length.
#include <string.h>

#include "contact.h"
#include "whole_ring.h"

// A point load spoils the stress next to it. So for stresses, a load on this lowest share of the flank is
// moved up to its end.
static const double NEAR_FILLET = 0.15;
enum { BATCHES = TERMS / CASES };

// Its ring closes after `teeth` pitches, the real gear's count.
typedef struct {
    Gear gear;
    Shape shape;
    Model model;
    Mesh mesh;
    int neighbours;
} VirtualGear;

// CASES of the loads, each on its own.
typedef struct {
    double roll[CASES];
    Cases *values;       // reduced to the cuts
    Cases *forces;       // on the loaded tooth's cuts
    const Cases *moved;  // all the kept cuts
} Batch;

static double node_angle(int k) { return M_PI * (k + 0.5) / TERMS; }

// Turns values at the points into coefficients: TERMS rows of `width`, in place.
static void to_series(double *rows, int width, const double *weights) {
    for (int column = 0; column < width; column++) {
        double series[TERMS] = {0};
        for (int k = 0; k < TERMS; k++) {
            for (int a = 0; a < TERMS; a++) series[a] += weights[k * TERMS + a] * rows[k * width + column];
        }
        for (int a = 0; a < TERMS; a++) rows[a * width + column] = series[a];
    }
}

static const double *series_weights(Work *work) {
    double *weights = NEW(work, double, TERMS *TERMS);
    for (int k = 0; k < TERMS; k++) {
        chebyshev(cos(node_angle(k)), -1, 1, weights + k * TERMS);
        for (int a = 0; a < TERMS; a++) weights[k * TERMS + a] *= (a ? 2.0 : 1.0) / TERMS;
    }
    return weights;
}

static void apply_loads(Work *work, const Pitch *pitch, const WholeRing *ring, double low, double high,
                        Batch *batches) {
    for (int b = 0; b < BATCHES; b++) {
        Batch *batch = &batches[b];
        batch->values = ZEROS(work, Cases, pitch->unknowns);
        batch->forces = NEW(work, Cases, 2 * pitch->cut_size);
        for (int c = 0; c < CASES; c++) {
            batch->roll[c] = low + (high - low) * (1 + cos(node_angle(b * CASES + c))) / 2;
            add_load(work, pitch, &(Load){batch->roll[c], 1, RIGHT}, batch->values, c);
        }
        reduce_to_cuts(pitch, batch->values, batch->forces);
        batch->moved = solve_ring(work, ring, batch->forces);
    }
}

// B_d(v, w) at the points. By reciprocity, a load's forces on the cuts say how far their motion moves it.
static void fill_body(const WholeRing *ring, const Batch *batches, int tooth, Cases *cuts, double *body) {
    for (int b = 0; b < BATCHES; b++) {
        cuts_of_tooth(ring, batches[b].moved, tooth, cuts);
        for (int v = 0; v < TERMS; v++) {
            Cases sum = {0};
            for (int i = 0; i < 2 * ring->cut_size; i++) {
                double force = batches[v / CASES].forces[i].of[v % CASES];
                for (int c = 0; c < CASES; c++) sum.of[c] += force * cuts[i].of[c];
            }
            memcpy(body + v * TERMS + b * CASES, &sum, sizeof sum);
        }
    }
}

// c(v): how far a load moves, along itself, the point where its line cuts the tooth's axis.
static double motion_under_load(const Grid *grid, const Cases *values, int which, double roll) {
    const Gear *gear = grid->tooth.fillet[RIGHT]->gear;
    Point normal = rotation(normal_angle(gear, roll));
    double height = gear->base_radius / creal(normal), place = 0.5;
    int order = grid->spacing.order, top = 0;
    const Point *axis = grid->nodes[RIGHT];
    while (top + order < grid->rows - 1 && cimag(axis[(top + order) * grid->columns]) > height) top += order;
    for (int step = 0; step < 6; step++) {  // Newton's
        Shapes shapes = lagrange(order, place);
        double y = 0, slope = 0;
        for (int a = 0; a <= order; a++) {
            y += shapes.value[a] * cimag(axis[(top + a) * grid->columns]);
            slope += shapes.slope[a] * cimag(axis[(top + a) * grid->columns]);
        }
        place = smaller(larger(place - (y - height) / slope, 0), 1);
    }
    Shapes shapes = lagrange(order, place);
    double motion = 0;
    for (int a = 0; a <= order; a++) {
        const Cases *node = values + unknown_at(grid, RIGHT, top + a, 0);
        motion -= shapes.value[a] * dot(point_at(node[0].of[which], node[1].of[which]), normal);
    }
    return motion;
}

static void fill_compliance(Work *work, const Pitch *pitch, const WholeRing *ring, Tables *tables) {
    int neighbours = tables->neighbours;
    const double *weights = series_weights(work);
    double *tooth = NEW(work, double, TERMS), *body = NEW(work, double, (2 * neighbours + 1) * TERMS * TERMS);
    Cases *cuts = NEW(work, Cases, 2 * pitch->cut_size);
    Batch batches[BATCHES];
    apply_loads(work, pitch, ring, tables->form_roll, tables->tip_roll, batches);
    for (int b = 0; b < BATCHES; b++) {
        cuts_of_tooth(ring, batches[b].moved, 0, cuts);
        recover_from_cuts(pitch, cuts, batches[b].values);
        for (int c = 0; c < CASES; c++) {
            tooth[b * CASES + c] = motion_under_load(pitch->grid, batches[b].values, c, batches[b].roll[c]);
        }
    }
    for (int d = -neighbours; d <= neighbours; d++) {
        double *table = body + (neighbours + d) * TERMS * TERMS;
        fill_body(ring, batches, d, cuts, table);
        for (int v = 0; v < TERMS && d == 0; v++) tooth[v] -= table[v * TERMS + v];
        to_series(table, TERMS, weights);
        for (int a = 0; a < TERMS; a++) to_series(table + a * TERMS, 1, weights);
    }
    to_series(tooth, 1, weights);
    tables->tooth = tooth;
    tables->body = body;
}

static void fill_stress(Work *work, const Pitch *pitch, const WholeRing *ring, Tables *tables) {
    int neighbours = tables->neighbours, samples = tables->samples;
    const double *weights = series_weights(work);
    double *stress = NEW(work, double, (2 * neighbours + 1) * TERMS * samples);
    Cases *cuts = NEW(work, Cases, 2 * pitch->cut_size), *sampled = NEW(work, Cases, samples);
    Cases *values = NEW(work, Cases, pitch->unknowns);
    size_t bytes = (size_t)pitch->unknowns * sizeof(Cases);
    Batch batches[BATCHES];
    apply_loads(work, pitch, ring, tables->lowest_stress_roll, tables->tip_roll, batches);
    // The strips of the flank are not needed for the fillet.
    Pitch below_flank = *pitch;
    below_flank.fronts += pitch->fronts_per_strip * pitch->grid->spacing.flank;
    below_flank.front_count -= pitch->fronts_per_strip * pitch->grid->spacing.flank;
    for (int d = -neighbours; d <= neighbours; d++) {
        double *table = stress + (neighbours + d) * TERMS * samples;
        for (int b = 0; b < BATCHES; b++) {
            // On a wide helical pinion, the neighbours may reach round to the loaded tooth.
            if (d % ring->teeth) {
                memset(values, 0, bytes);
            } else {
                memcpy(values, batches[b].values, bytes);
            }
            cuts_of_tooth(ring, batches[b].moved, d, cuts);
            recover_from_cuts(&below_flank, cuts, values);
            sample_stress(pitch, RIGHT, values, sampled);
            for (int c = 0; c < CASES; c++) {
                for (int k = 0; k < samples; k++) table[(b * CASES + c) * samples + k] = sampled[k].of[c];
            }
        }
        to_series(table, samples, weights);
    }
    tables->stress = stress;
}

// W = (1 + ν)/(2π) · r_b² (1/r_i² - 1/r_d²) · z_v/z: an annulus in torsion.
static double wind_up(const Gear *gear, const Model *model) {
    double annulus = 1 / square(gear->root_radius - model->depth) - 1 / square(gear->root_radius);
    return (1 + model->poisson_ratio) / (2 * M_PI) * square(gear->base_radius) * annulus * gear->teeth /
           model->teeth;
}

// From a VirtualGear to its Tables.
EXPORT void contact_tables(Work *work, const void *input, void *output) {
    const VirtualGear *virtual = input;
    const Gear *gear = &virtual->gear;
    Fillet fillet = symmetric_fillet(work, gear, &virtual->shape);
    Grid grid = place_nodes(work, &(Tooth){{&fillet, &fillet}}, &virtual->model, &virtual->mesh);
    Pitch pitch = factor_pitch(work, &grid, &virtual->model);
    WholeRing ring = close_ring(work, &pitch, virtual->model.teeth, virtual->neighbours);
    Tables *tables = output;
    *tables = (Tables){
        .radius = gear->teeth / 2,
        .base_radius = gear->base_radius,
        .base_half_angle = gear->base_half_angle,
        .form_roll = fillet.form_roll,
        .lowest_stress_roll = roll_at(gear, gear->tip_radius - (1 - NEAR_FILLET) * flank_height(&fillet)),
        .tip_roll = roll_at(gear, gear->tip_radius),
        .wind_up = wind_up(gear, &virtual->model),
        .neighbours = virtual->neighbours,
        .samples = samples_per_fillet(&grid),
    };
    fill_compliance(work, &pitch, &ring, tables);
    fill_stress(work, &pitch, &ring, tables);
}
