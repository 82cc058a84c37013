// Dense matrices: products, and Cholesky's elimination of some of a matrix's unknowns.
#pragma once

#include "base.h"

// Rows and columns are stored in multiples of this.
enum { TILE = 4 };

static inline int padded(int count) { return (count + TILE - 1) / TILE * TILE; }

// C = AᵀB, all stored by rows. A is depth × rows, B is depth × columns, and both counts are padded.
void multiply(int rows, int columns, int depth, const double *a, const double *b, double *c);

// A symmetric stiffness on some of a model's unknowns, of which the first `pivots` are to be eliminated.
// Only the upper triangle counts. Unknowns come in pairs with consecutive numbers, one pair for each node.
typedef struct {
    int size, pivots, stride;
    int *unknown;  // the model's number for each row
    double *matrix;
} Front;

// Filled with zeros.
Front new_front(Work *work, int size, int pivots);

// Turns [K11 K12; . K22] into [U11 U12; . K22 - U12ᵀU12], where K11 = U11ᵀU11 and K12 = U11ᵀU12.
void eliminate(Work *work, Front *front);

// One unknown's force, or displacement, in several load cases that are solved side by side.
enum { CASES = 4 };
typedef struct {
    double of[CASES];
} Cases;

// Passes the forces on the eliminated unknowns on to the others: y1 = U11⁻ᵀf1 and f2 -= U12ᵀy1.
void substitute_forward(const Front *front, Cases *values);

// Finds the eliminated unknowns' displacements from the others': u1 = U11⁻¹(y1 - U12 u2).
void substitute_back(const Front *front, Cases *values);

// From either triangle.
static inline double entry_of(const Front *front, int i, int j) {
    return i <= j ? front->matrix[i * front->stride + j] : front->matrix[j * front->stride + i];
}
