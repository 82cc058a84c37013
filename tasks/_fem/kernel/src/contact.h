// Loaded tooth contact of a spur or helical pair. docs/tasks/loaded-contact.md gives the method.
//
// Unlike the rest of the kernel, lengths are in mm and forces in N. Only a member's `Tables` are in modules.
// `_loaded_contact/structs.py` mirrors each input and output.
#pragma once

#include "base.h"

enum { PINION, GEAR, MEMBERS };
// Chebyshev's polynomials along a flank, and the bands of the contact pattern.
enum { TERMS = 8, BANDS = 16 };

// A member's virtual spur gear, for a modulus and a load of 1. Each table holds Chebyshev coefficients in the
// roll length, which runs up to `tip_roll` from `form_roll`, or for a stress from `lowest_stress_roll`.
// Their first index is `neighbours` + d, for the tooth that lies d pitches from the loaded one.
typedef struct {
    double radius, base_radius, base_half_angle, form_roll, lowest_stress_roll, tip_roll, wind_up;
    int neighbours, samples;
    const double *tooth;   // TERMS: t
    const double *body;    // teeth × TERMS × TERMS: B
    const double *stress;  // teeth × TERMS × samples: S
} Tables;

// What is taken off a flank, along the transverse line of action.
typedef struct {
    double tip_relief, tip_relief_length, profile_crown, profile_slope;
    double end_relief, end_relief_length, lead_crown, lead_slope;
    int parabolic;
} Modification;

// Its flank is active from `start_roll` to `tip_roll`.
typedef struct {
    double radius, base_radius, tip_radius, start_roll, tip_roll, modulus;
    Modification modification;
    Tables tables;
} Member;

// A case starts from the solution of the earlier one numbered `start`, or afresh if that is negative.
typedef struct {
    double force, misalignment;
    int start;
} LoadCase;

// The first case is the nominal one.
typedef struct {
    Member members[MEMBERS];
    double module, face_width, helix_angle, base_helix_angle, working_angle, center_distance, base_pitch;
    double poisson_ratio, greatest_approach;
    int positions, slices, case_count;
    const LoadCase *cases;
} Drive;

// Where two flanks come nearest: the gap there, and each member's roll length.
typedef struct {
    double gap, roll[MEMBERS];
} Touch;

// A drive, and what all its positions share.
typedef struct {
    const Drive *drive;
    double line_of_action, pitch_roll, tan_helix, tan_base_helix, contact_modulus;
    double wind_up;          // the lag of both bodies under a unit force
    double line_compliance;  // a rough lag for a unit line load, to start from
    // How a force spreads across the face: slices × slices.
    const double *tooth_spread, *body_spread, *stress_spread;
    Touch *touches;  // a helical pair's, at equal steps of the roll length; filled when first needed
} Engagement;

// 1 for the pinion and -1 for the gear, whose teeth are counted and whose flanks overhang the other way.
static inline int sense(int member) { return member == PINION ? 1 : -1; }

// contact_gap.c

Touch *new_touches(Work *work, const Drive *drive);

// For the pinion's roll length on the line of action, up to a base pitch beyond either end of the path.
Touch touch_at(const Engagement *engagement, double roll);

// Q, at this share of the face width from its middle.
double lead_removal(const Modification *modification, double across);

// contact_cells.c

// A piece of a contact line. `across` is y/b, and `gap` is that without misalignment.
typedef struct {
    int pair, slice;
    double width, across, roll, gap, touch_roll[MEMBERS];
} Cell;

// Cells by tooth pair, and within a pair from the leading end of the face.
typedef struct {
    int count;
    Cell *of;
} Cells;

// Whether a cell has the roll length of the one before, as all along a spur pair's line.
static inline bool repeats_roll(const Cell *cells, int i) {
    return i > 0 && cells[i].roll == cells[i - 1].roll;
}

// The first and the last tooth pair that can ever touch.
int first_pair(const Engagement *engagement);
int last_pair(const Engagement *engagement);

Cells cut_cells(Work *work, const Engagement *engagement, int position);

// contact_compliance.c

// A cell on one member's flank. It flattens by q · `softness` · max(`log_depth` - ½ ln q, 1).
typedef struct {
    double virtual_roll, softness, log_depth;
    double tooth;  // the root of the tooth's own compliance
} Spot;

// The cells at one position that may touch, with all that does not depend on the load.
typedef struct {
    Cells cells;
    int lines, *line_start;  // a line is one tooth pair's cells; `line_start` has lines + 1 entries
    Spot *spots[MEMBERS];
    double *radius;      // of relative curvature
    double *compliance;  // cells × cells, without the wind-up
} Zone;

const double *spread_matrix(Work *work, const Drive *drive, double modules);

// e_a and e_o: how near a place is to the end of the face where the flank overhangs, and to the other.
typedef struct {
    double acute, obtuse;
} Ends;
Ends ends_near(const Drive *drive, int member, double across);

// T_0 to T_7, for a `value` from `low` to `high`. One outside is moved to the nearer end.
void chebyshev(double value, double low, double high, double *terms);

Zone zone_of(Work *work, const Engagement *engagement, Cells cells);

// contact_balance.c

// One case at one position. Gaps count from the least, and `approach` is the lag beyond that and the wind-up.
typedef struct {
    double load, least_gap, approach;
    double *force;
    double *opening;     // by the load
    double *flattening;  // its derivative by the cell's own force
    bool settled;
} Balance;

Balance balance(Work *work, const Engagement *engagement, const Zone *zone, const LoadCase *load_case,
                const Balance *start);

// dF/dδ.
double tangent_stiffness(Work *work, const Engagement *engagement, const Zone *zone, const Balance *balance);

// contact_root.c

// A member's fillets, and then the same with a zone's cells on them.
typedef struct Roots Roots;
typedef struct LoadedRoots LoadedRoots;
const Roots *roots_of(Work *work, const Engagement *engagement, int member);
const LoadedRoots *load_roots(Work *work, const Roots *roots, const Zone *zone);

// The greatest tension in the fillet of any loaded tooth, or `floor` if that is more.
double root_stress(const LoadedRoots *loaded, const double *force, double floor);
