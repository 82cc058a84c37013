// A chain of pitches is condensed onto its two outer cuts. Chains double in length as they are joined, so the
// work grows only with the logarithm of the number of teeth.
#include "whole_ring.h"

#include <string.h>

// The upper triangle of a stiffness on a left and a right cut.
typedef struct {
    const double *matrix;
    int stride;
} Chain;

// Adds a chain whose cuts are the front's `left`-th and `right`-th.
static void add_chain(Front *front, Chain chain, int n, int left, int right) {
    int stride = front->stride;
    double *ll = front->matrix + left * n * (stride + 1), *rr = front->matrix + right * n * (stride + 1);
    for (int i = 0; i < n; i++) {
        const double *left_row = chain.matrix + i * chain.stride, *right_row = left_row + n * chain.stride;
        for (int j = i; j < n; j++) ll[i * stride + j] += left_row[j];
        for (int j = i; j < n; j++) rr[i * stride + j] += right_row[n + j];
        double *lr = front->matrix +
                     (left < right ? (left * n + i) * stride + right * n : right * n * stride + left * n + i);
        for (int j = 0; j < n; j++) lr[left < right ? j : j * stride] = left_row[n + j];
    }
}

// Two chains end to end. The front's cuts are the shared one, which it eliminates, and the two outer ones.
static Front join(Work *work, Chain left, Chain right, int n) {
    Front front = new_front(work, 3 * n, n);
    add_chain(&front, left, n, 1, 0);
    add_chain(&front, right, n, 0, 2);
    eliminate(work, &front);
    return front;
}

static Chain remainder_of(Front front) {
    return (Chain){front.matrix + front.pivots * (front.stride + 1), front.stride};
}

static Chain repeat(Work *work, Chain pitch, int count, int n) {
    if (count == 1) return pitch;
    Chain half = repeat(work, pitch, count / 2, n), even = remainder_of(join(work, half, half, n));
    return count % 2 ? remainder_of(join(work, even, pitch, n)) : even;
}

// The kept cuts are stored from cut 0 up to cut `ahead` + 1, and then those behind, ending with cut -1.
static int first_unknown(const WholeRing *ring, int cut) {
    cut = (cut % ring->teeth + ring->teeth) % ring->teeth;
    return ring->cut_size * (cut <= ring->ahead + 1 ? cut : cut - ring->teeth + ring->cuts);
}

static Chain keep(WholeRing *ring, Front front, const int *cuts) {
    for (int i = 0; i < front.size; i++) {
        front.unknown[i] = first_unknown(ring, cuts[i / ring->cut_size]) + i % ring->cut_size;
    }
    return remainder_of(ring->fronts[ring->front_count++] = front);
}

WholeRing close_ring(Work *work, const Pitch *pitch, int teeth, int neighbours) {
    if (teeth < 3 || neighbours < 0) fail(work, BAD_ARGUMENT);
    int n = pitch->cut_size, ahead = neighbours < teeth - 2 ? neighbours : teeth - 2;
    int behind = neighbours < teeth - 2 - ahead ? neighbours : teeth - 2 - ahead;
    WholeRing ring = {teeth, n, ahead + behind + 2, ahead, 0, NEW(work, Front, ahead + behind + 1)};
    // The rest of the ring runs from cut 1 round to cut 0. The pitches at its ends are joined one by one.
    Chain one = {pitch->stiffness, 2 * n}, rest = repeat(work, one, teeth - 1 - ahead - behind, n);
    for (int cut = -behind; cut < 0; cut++) {
        rest = keep(&ring, join(work, rest, one, n), (int[]){cut, ahead + 1, cut + 1});
    }
    for (int cut = ahead + 1; cut > 1; cut--) {
        rest = keep(&ring, join(work, one, rest, n), (int[]){cut, cut - 1, 0});
    }
    Front closed = new_front(work, 2 * n, 2 * n);
    add_chain(&closed, rest, n, 1, 0);
    for (int i = 0; i < 2 * n; i++) {
        for (int j = i; j < 2 * n; j++)
            closed.matrix[i * closed.stride + j] += one.matrix[i * one.stride + j];
    }
    eliminate(work, &closed);
    for (int i = 0; i < 2 * n; i++) closed.unknown[i] = i;
    ring.fronts[ring.front_count++] = closed;
    return ring;
}

const Cases *solve_ring(Work *work, const WholeRing *ring, const Cases *forces) {
    Cases *values = ZEROS(work, Cases, ring->cuts * ring->cut_size);
    memcpy(values, forces, 2 * (size_t)ring->cut_size * sizeof(Cases));
    substitute_forward(&ring->fronts[ring->front_count - 1], values);
    for (int k = ring->front_count - 1; k >= 0; k--) substitute_back(&ring->fronts[k], values);
    return values;
}

void cuts_of_tooth(const WholeRing *ring, const Cases *displacements, int tooth, Cases *both_cuts) {
    for (int side = 0; side < 2; side++) {
        memcpy(both_cuts + side * ring->cut_size, displacements + first_unknown(ring, tooth + side),
               (size_t)ring->cut_size * sizeof(Cases));
    }
}
