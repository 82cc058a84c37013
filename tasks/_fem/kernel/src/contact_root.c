// The tension in the fillets, from the forces on all cells: a tooth feels its neighbours' loads too.
//
// σ = factor(slice) Σ_i K(slice, i) f_i S_d(ξ, v_i). Only its greatest value is wanted. With the greatest S
// along the fillet in place of each S(ξ), the sum is a cheap upper bound, which rules out most slices.
#include "contact.h"

enum { STEPS = 16 };  // of the table of bounds along the flank

struct Roots {
    const Engagement *engagement;
    const Tables *tables;
    int sense, member;
    double *factor;   // slices
    double *ceiling;  // teeth × (STEPS + 1): no S_d is greater
    double *stress;   // samples, as scratch
    double *by_slice, *bound;
};

struct LoadedRoots {
    const Roots *roots;
    const Zone *zone;
    double *terms;    // cells × TERMS
    double *ceiling;  // lines × cells: of a cell's force, on that line's tooth
};

static void add_series(const Tables *tables, int tooth, const double *series, double *restrict stress) {
    const double *table = tables->stress + tooth * TERMS * tables->samples;
    int samples = tables->samples;
    for (int k = 0; k < samples; k++) {
        double sum = 0;
        for (int a = 0; a < TERMS; a++) sum += series[a] * table[a * samples + k];
        stress[k] += sum;
    }
}

// Leaves zeros for the next sum. It folds the values in halves, which runs on vectors as a plain loop does
// not.
static double take_greatest(double *values, int count) {
    for (int rest = count; rest > 1; rest -= rest / 2) {
        double *restrict first = values, *restrict last = values + rest - rest / 2;
        for (int k = 0; k < rest / 2; k++) first[k] = larger(first[k], last[k]);
    }
    double greatest = values[0];
    for (int k = 0; k < count; k++) values[k] = 0;
    return greatest;
}

// Between two steps S may rise above its chord, by an eighth of its second difference. This adds all of it.
static void raise_over_curve(double *ceiling) {
    double bulge = 0;
    for (int k = 1; k < STEPS; k++) bulge = larger(bulge, 2 * ceiling[k] - ceiling[k - 1] - ceiling[k + 1]);
    for (int k = 0; k <= STEPS; k++) ceiling[k] += bulge;
}

const Roots *roots_of(Work *work, const Engagement *engagement, int member) {
    const Drive *drive = engagement->drive;
    const Tables *tables = &drive->members[member].tables;
    int teeth = 2 * tables->neighbours + 1, slices = drive->slices;
    Roots *roots = NEW(work, Roots, 1);
    *roots = (Roots){
        .engagement = engagement,
        .tables = tables,
        .sense = sense(member),
        .member = member,
        .factor = NEW(work, double, slices),
        .ceiling = NEW(work, double, teeth *(STEPS + 1)),
        .stress = ZEROS(work, double, tables->samples),
        .by_slice = NEW(work, double, slices),
        .bound = NEW(work, double, slices),
    };
    double tau = engagement->tan_helix;
    double scale =
        (1 + 0.4 * tau * tau) * cos(drive->helix_angle) / (drive->module * cos(drive->base_helix_angle));
    for (int slice = 0; slice < slices; slice++) {
        Ends ends = ends_near(drive, member, (slice + 0.5) / slices - 0.5);
        roots->factor[slice] = scale * (1 + 0.3 * tau * (ends.acute - ends.obtuse));
    }
    for (int tooth = 0; tooth < teeth; tooth++) {
        double *ceiling = roots->ceiling + tooth * (STEPS + 1), terms[TERMS];
        for (int step = 0; step <= STEPS; step++) {
            chebyshev(step, 0, STEPS, terms);
            add_series(tables, tooth, terms, roots->stress);
            ceiling[step] = take_greatest(roots->stress, tables->samples);
        }
        raise_over_curve(ceiling);
    }
    return roots;
}

// The index in the tables of the tooth on `line`, for a load on cell i.
static int tooth_index(const Roots *roots, const Zone *zone, int line, int i) {
    const Cell *cells = zone->cells.of;
    return roots->tables->neighbours + roots->sense * (cells[zone->line_start[line]].pair - cells[i].pair);
}

const LoadedRoots *load_roots(Work *work, const Roots *roots, const Zone *zone) {
    int count = zone->cells.count;
    const Tables *tables = roots->tables;
    LoadedRoots *loaded = NEW(work, LoadedRoots, 1);
    *loaded =
        (LoadedRoots){roots, zone, NEW(work, double, count *TERMS), NEW(work, double, zone->lines *count)};
    for (int i = 0; i < count; i++) {
        double *terms = loaded->terms + i * TERMS;
        chebyshev(zone->spots[roots->member][i].virtual_roll, tables->lowest_stress_roll, tables->tip_roll,
                  terms);
        double place = (terms[1] + 1) / 2 * STEPS;
        int step = (int)smaller(place, STEPS - 1);
        for (int line = 0; line < zone->lines; line++) {
            const double *ends = roots->ceiling + tooth_index(roots, zone, line, i) * (STEPS + 1) + step;
            loaded->ceiling[line * count + i] = ends[0] + (place - step) * (ends[1] - ends[0]);
        }
    }
    return loaded;
}

static double stress_in_slice(const LoadedRoots *loaded, const double *force, int line, int slice) {
    const Roots *roots = loaded->roots;
    const Zone *zone = loaded->zone;
    const Cell *cells = zone->cells.of;
    const double *spread = roots->engagement->stress_spread + slice * roots->engagement->drive->slices;
    for (int other = 0; other < zone->lines; other++) {
        double series[TERMS] = {0};
        for (int i = zone->line_start[other], end = zone->line_start[other + 1]; i < end; i++) {
            double felt = spread[cells[i].slice] * force[i];
            for (; i + 1 < end && repeats_roll(cells, i + 1); i++)
                felt += spread[cells[i + 1].slice] * force[i + 1];
            for (int a = 0; a < TERMS; a++) series[a] += felt * loaded->terms[i * TERMS + a];
        }
        if (series[0] == 0) continue;
        add_series(roots->tables, tooth_index(roots, zone, line, zone->line_start[other]), series,
                   roots->stress);
    }
    return roots->factor[slice] * take_greatest(roots->stress, roots->tables->samples);
}

// Fills the `bound` of each slice of the tooth on `line`, and gives the slice where it is highest.
static int bound_slices(const LoadedRoots *loaded, const double *force, int line) {
    const Roots *roots = loaded->roots;
    Cells cells = loaded->zone->cells;
    int slices = roots->engagement->drive->slices, highest = 0;
    double *restrict bound = roots->bound, *restrict by_slice = roots->by_slice;
    for (int slice = 0; slice < slices; slice++) bound[slice] = by_slice[slice] = 0;
    for (int i = 0; i < cells.count; i++) {
        by_slice[cells.of[i].slice] += force[i] * loaded->ceiling[line * cells.count + i];
    }
    for (int from = 0; from < slices; from++) {
        const double *spread = roots->engagement->stress_spread + from * slices;
        for (int slice = 0; slice < slices; slice++) bound[slice] += by_slice[from] * spread[slice];
    }
    for (int slice = 0; slice < slices; slice++) {
        bound[slice] *= roots->factor[slice];
        if (bound[slice] > bound[highest]) highest = slice;
    }
    return highest;
}

double root_stress(const LoadedRoots *loaded, const double *force, double floor) {
    const Zone *zone = loaded->zone;
    const double *bound = loaded->roots->bound;
    for (int line = 0; line < zone->lines; line++) {
        bool carries = false;
        for (int i = zone->line_start[line]; i < zone->line_start[line + 1] && !carries; i++) {
            carries = force[i] > 0;
        }
        if (!carries) continue;
        int highest = bound_slices(loaded, force, line);
        if (bound[highest] <= floor) continue;
        floor = larger(floor, stress_in_slice(loaded, force, line, highest));
        for (int slice = 0; slice < loaded->roots->engagement->drive->slices; slice++) {
            if (slice == highest || bound[slice] <= floor) continue;
            floor = larger(floor, stress_in_slice(loaded, force, line, slice));
        }
    }
    return floor;
}
