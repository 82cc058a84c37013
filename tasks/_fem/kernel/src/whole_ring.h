// A whole gear body: equal pitches, joined at their cuts into a closed ring.
#pragma once

#include "solver.h"

// Cut d is the left one of tooth d, and d counts modulo `teeth`. Only the cuts of the teeth from
// -`neighbours` to `neighbours` are kept, `cuts` in all.
typedef struct {
    int teeth, cut_size, cuts, ahead;
    int front_count;
    Front *fronts;  // in the order of elimination
} WholeRing;

WholeRing close_ring(Work *work, const Pitch *pitch, int teeth, int neighbours);

// The displacements of all the kept cuts, for forces on the left and the right cut of tooth 0.
const Cases *solve_ring(Work *work, const WholeRing *ring, const Cases *forces);

// Copies those of a tooth's left and right cut.
void cuts_of_tooth(const WholeRing *ring, const Cases *displacements, int tooth, Cases *both_cuts);
