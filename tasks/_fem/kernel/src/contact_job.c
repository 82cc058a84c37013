// The jobs of loaded contact: every case through a mesh cycle, or one position laid open.
#include "contact.h"

typedef enum { SOLVED, OVERLOADED, UNSETTLED } Outcome;

// M is the number of positions, and N of slices. Sums run over the positions.
typedef struct {
    Outcome outcome;
    int pairs;
    // Of every case.
    double *lag;        // cases × M
    double *face_load;  // cases × N: the sum of each slice's force
    double *tip_load;   // cases: the sum of the force off the path
    double *pressure;   // cases: the greatest
    double worst_root_stress[MEMBERS];
    // Of the nominal case.
    double *stiffness, *pressure_curve;  // M
    double *root_stress;                 // MEMBERS × M
    double *pattern;                     // BANDS × N
    double *pair_load;                   // pairs × M
    double sliding_moment;               // the sum of f |L - L_C|
} Cycle;

// Whether every count that follows from it is small and positive.
static bool is_countable(const Drive *drive) {
    const Member *pinion = &drive->members[PINION];
    double pitch = drive->base_pitch, overlap = drive->face_width * tan(drive->base_helix_angle);
    double path = pinion->tip_roll - pinion->start_roll;
    double approach = pinion->base_radius * tan(drive->working_angle) - pinion->start_roll;
    return drive->positions > 0 && drive->slices > 0 && drive->case_count > 0 && isfinite(pitch) &&
           path > 0 && overlap >= 0 && path + overlap + fabs(approach) < 100 * pitch;
}

static Engagement engagement_of(Work *work, const Drive *drive) {
    if (!is_countable(drive)) fail(work, BAD_ARGUMENT);
    const Member *pinion = &drive->members[PINION], *gear = &drive->members[GEAR];
    double softness = 1 / pinion->modulus + 1 / gear->modulus;
    double wind_up = pinion->tables.wind_up / pinion->modulus + gear->tables.wind_up / gear->modulus;
    return (Engagement){
        .drive = drive,
        .line_of_action = drive->center_distance * sin(drive->working_angle),
        .pitch_roll = pinion->base_radius * tan(drive->working_angle),
        .tan_helix = tan(drive->helix_angle),
        .tan_base_helix = tan(drive->base_helix_angle),
        .contact_modulus = 1 / ((1 - square(drive->poisson_ratio)) * softness),
        .wind_up =
            wind_up * cos(drive->helix_angle) / (square(cos(drive->base_helix_angle)) * drive->face_width),
        .line_compliance = 6 * softness,
        .tooth_spread = spread_matrix(work, drive, 1.35),
        .body_spread = spread_matrix(work, drive, 2.3),
        .stress_spread = spread_matrix(work, drive, 1.6),
        .touches = new_touches(work, drive),
    };
}

static double least_gap(Cells cells, double misalignment) {
    double least = INFINITY;
    for (int i = 0; i < cells.count; i++) {
        least = smaller(least, cells.of[i].gap + misalignment * cells.of[i].across);
    }
    return least;
}

// The cells whose gap is within each case's `reach` of the least, in that case.
static Cells within_reach(Work *work, const Drive *drive, Cells all, const double *reach) {
    bool *is_near = ZEROS(work, bool, all.count);
    for (int c = 0; c < drive->case_count; c++) {
        double misalignment = drive->cases[c].misalignment, widest = least_gap(all, misalignment) + reach[c];
        for (int i = 0; i < all.count; i++) {
            is_near[i] |= all.of[i].gap + misalignment * all.of[i].across <= widest;
        }
    }
    Cells near = {0, NEW(work, Cell, all.count)};
    for (int i = 0; i < all.count; i++) {
        if (is_near[i]) near.of[near.count++] = all.of[i];
    }
    if (near.count == 0) fail(work, BAD_ARGUMENT);
    return near;
}

// Solves every case at one position, on the cells that can close. How far a case closes is guessed from the
// position before, in `reach`. Where the guess was short, the position is solved again.
static Outcome solve_position(Work *work, const Engagement *engagement, int position, double *reach,
                              Zone *zone, Balance *balances) {
    const Drive *drive = engagement->drive;
    Cells all = cut_cells(work, engagement, position);
    for (char *scratch = work->next;; work->next = scratch) {
        *zone = zone_of(work, engagement, within_reach(work, drive, all, reach));
        bool is_short = false, settled = true, overloaded = false;
        for (int c = 0; c < drive->case_count; c++) {
            const LoadCase *load_case = &drive->cases[c];
            const Balance *start =
                load_case->start >= 0 && load_case->start < c ? &balances[load_case->start] : NULL;
            balances[c] = balance(work, engagement, zone, load_case, start);
            double approach = balances[c].approach;
            // A load may draw a far flank a little towards its mate, so some reach must be left over.
            is_short |= 1.1 * approach > reach[c];
            reach[c] = larger(1.4 * approach, 0.9 * reach[c]);
            settled &= balances[c].settled;
            overloaded |= !(approach + engagement->wind_up * load_case->force <= drive->greatest_approach);
        }
        if (is_short && zone->cells.count < all.count) continue;
        return overloaded ? OVERLOADED : settled ? SOLVED : UNSETTLED;
    }
}

static double *first_reach(Work *work, const Engagement *engagement) {
    const Drive *drive = engagement->drive;
    double *reach = NEW(work, double, drive->case_count);
    for (int c = 0; c < drive->case_count; c++) {
        reach[c] = 2 * engagement->line_compliance * drive->cases[c].force / drive->face_width;
    }
    return reach;
}

static double lag_of(const Engagement *engagement, const Balance *state) {
    return state->least_gap + state->approach + engagement->wind_up * state->load;
}

// Hertz's √(q E*/(π ρ)), from q/ρ.
static double pressure_of(const Engagement *engagement, double load_over_radius) {
    return sqrt(load_over_radius * engagement->contact_modulus / M_PI);
}

// Gives the greatest pressure.
static double record_case(const Engagement *engagement, const Zone *zone, const Balance *state, int number,
                          int position, Cycle *cycle) {
    const Drive *drive = engagement->drive;
    const Member *pinion = &drive->members[PINION];
    double greatest = 0, off_path = 0;
    for (int i = 0; i < zone->cells.count; i++) {
        const Cell *cell = &zone->cells.of[i];
        cycle->face_load[number * drive->slices + cell->slice] += state->force[i];
        if (cell->roll < pinion->start_roll || cell->roll > pinion->tip_roll) off_path += state->force[i];
        greatest = larger(greatest, state->force[i] / (cell->width * zone->radius[i]));
    }
    double pressure = pressure_of(engagement, greatest);
    cycle->lag[number * drive->positions + position] = lag_of(engagement, state);
    cycle->tip_load[number] += off_path;
    cycle->pressure[number] = larger(cycle->pressure[number], pressure);
    return pressure;
}

static void record_nominal(const Engagement *engagement, const Zone *zone, const double *force, int position,
                           Cycle *cycle) {
    const Drive *drive = engagement->drive;
    const Member *pinion = &drive->members[PINION];
    int first = first_pair(engagement);
    for (int i = 0; i < zone->cells.count; i++) {
        const Cell *cell = &zone->cells.of[i];
        if (force[i] == 0) continue;
        double height =
            (cell->touch_roll[PINION] - pinion->start_roll) / (pinion->tip_roll - pinion->start_roll);
        int band = (int)smaller(larger(BANDS * height, 0), BANDS - 1);
        double *patch = &cycle->pattern[band * drive->slices + cell->slice];
        *patch = larger(*patch, pressure_of(engagement, force[i] / (cell->width * zone->radius[i])));
        cycle->pair_load[(cell->pair - first) * drive->positions + position] += force[i];
        cycle->sliding_moment += force[i] * fabs(cell->roll - engagement->pitch_roll);
    }
}

static Cycle new_cycle(Work *work, const Engagement *engagement) {
    const Drive *drive = engagement->drive;
    int cases = drive->case_count, positions = drive->positions;
    int pairs = last_pair(engagement) - first_pair(engagement) + 1;
    return (Cycle){
        .pairs = pairs,
        .lag = NEW(work, double, cases *positions),
        .face_load = ZEROS(work, double, cases * drive->slices),
        .tip_load = ZEROS(work, double, cases),
        .pressure = ZEROS(work, double, cases),
        .stiffness = NEW(work, double, positions),
        .pressure_curve = NEW(work, double, positions),
        .root_stress = NEW(work, double, MEMBERS *positions),
        .pattern = ZEROS(work, double, BANDS * drive->slices),
        .pair_load = ZEROS(work, double, pairs *positions),
    };
}

// From a Drive to its Cycle.
EXPORT void mesh_cycle(Work *work, const void *input, void *output) {
    const Drive *drive = input;
    Engagement engagement = engagement_of(work, drive);
    Cycle *cycle = output;
    *cycle = new_cycle(work, &engagement);
    const Roots *roots[MEMBERS] = {roots_of(work, &engagement, PINION), roots_of(work, &engagement, GEAR)};
    Balance *balances = NEW(work, Balance, drive->case_count);
    double *reach = first_reach(work, &engagement);
    char *scratch = work->next;
    for (int position = 0; position < drive->positions; position++, work->next = scratch) {
        Zone zone;
        cycle->outcome = solve_position(work, &engagement, position, reach, &zone, balances);
        if (cycle->outcome != SOLVED) return;
        cycle->stiffness[position] = tangent_stiffness(work, &engagement, &zone, balances);
        cycle->pressure_curve[position] = record_case(&engagement, &zone, balances, 0, position, cycle);
        record_nominal(&engagement, &zone, balances->force, position, cycle);
        for (int c = 1; c < drive->case_count; c++)
            record_case(&engagement, &zone, &balances[c], c, position, cycle);
        for (int m = PINION; m < MEMBERS; m++) {
            const LoadedRoots *loaded = load_roots(work, roots[m], &zone);
            double nominal = root_stress(loaded, balances->force, 0);
            double worst = larger(cycle->worst_root_stress[m], nominal);
            for (int c = 1; c < drive->case_count; c++) worst = root_stress(loaded, balances[c].force, worst);
            cycle->root_stress[m * drive->positions + position] = nominal;
            cycle->worst_root_stress[m] = worst;
        }
    }
}

// The nominal case at the first position, on every cell, for checks of the balance.
typedef struct {
    Cells cells;
    double lag, wind_up;
    double *compliance, *force, *opening;
} Position;

// From a Drive to its first Position.
EXPORT void first_position(Work *work, const void *input, void *output) {
    const Drive *drive = input;
    Engagement engagement = engagement_of(work, drive);
    Zone zone = zone_of(work, &engagement, cut_cells(work, &engagement, 0));
    Balance state = balance(work, &engagement, &zone, drive->cases, NULL);
    *(Position *)output = (Position){zone.cells,         lag_of(&engagement, &state),
                                     engagement.wind_up, zone.compliance,
                                     state.force,        state.opening};
}
