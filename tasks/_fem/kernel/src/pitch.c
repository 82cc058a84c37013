// Condenses a pitch onto its two cuts by the frontal method, strip by strip from the tip.
//
// Each half's strip first loses its interior and its free outer edge. It then joins what is left of all the
// strips above. That front loses its top row and the axis, and keeps its bottom row and the cuts. Nodes, not
// unknowns, are listed and added.
//
// A symmetric tooth eliminates one strip for both halves, and has two small fronts in place of one large one:
// see symmetry.c.
#include "solver.h"

// A spring this stiff holds an unknown to zero, to rounding error.
static const double RIGID = 1e30;

// The sides that share their fronts: both, or on a symmetric tooth each alone.
typedef struct {
    Side first, last;
} Part;

// The order of a strip's nodes: interior, outer edge, top row, axis, bottom row.
static int *rank_nodes(Work *work, int order, int columns) {
    int *place = NEW(work, int, (order + 1) * columns), next = 0;
    for (int a = 1; a < order; a++) {
        for (int i = 1; i < columns - 1; i++) place[a * columns + i] = next++;
    }
    for (int a = 1; a < order; a++) place[a * columns + columns - 1] = next++;
    for (int i = 0; i < columns; i++) place[i] = next++;
    for (int a = 1; a < order; a++) place[a * columns] = next++;
    for (int i = 0; i < columns; i++) place[order * columns + i] = next++;
    return place;
}

static void set_node(int *unknowns, int rank, int unknown) {
    unknowns[2 * rank] = unknown;
    unknowns[2 * rank + 1] = unknown + 1;
}

// A side's eliminated strip without its interior, in the tooth's frame. It borrows the strip's matrix.
static Front border_of(Work *work, const Grid *grid, Side side, int top, const Front *strip,
                       const int *place) {
    int order = grid->spacing.order, interior = (order - 1) * (grid->columns - 2);
    Front border = {strip->size - 2 * interior, strip->pivots - 2 * interior, strip->stride,
                    NEW(work, int, strip->stride), strip->matrix + 2 * interior * (strip->stride + 1)};
    for (int a = 0; a <= order; a++) {
        for (int i = 0; i < grid->columns; i++) {
            int rank = place[a * grid->columns + i] - interior;
            if (rank >= 0) set_node(border.unknown, rank, unknown_at(grid, side, top + a, i));
        }
    }
    return border;
}

// A copy of a border's eliminated rows. A mirror negates every entry that couples u_x with u_y.
static Front keep_factor(Work *work, const Front *border, double mirror) {
    Front kept = *border;
    kept.stride = kept.size;
    kept.matrix = NEW(work, double, kept.pivots *kept.size);
    for (int i = 0; i < kept.pivots; i++) {
        // A node's two columns at a time, from the node of this row on.
        const double *from = border->matrix + i * border->stride;
        double *to = kept.matrix + i * kept.size, x_sign = i % 2 ? mirror : 1, y_sign = i % 2 ? 1 : mirror;
        for (int j = i - i % 2; j < kept.size; j += 2) {
            to[j] = x_sign * from[j];
            to[j + 1] = y_sign * from[j + 1];
        }
    }
    return kept;
}

// Adds the stiffness that `part` has left to `front`, in which the unknown u has the row `row_of[u]`.
static void add_remainder(Front *front, const int *row_of, const Front *part, double mirror) {
    int stride = front->stride;
    for (int i = part->pivots; i < part->size; i += 2) {
        const double *x_row = part->matrix + i * part->stride, *y_row = x_row + part->stride;
        int row = row_of[part->unknown[i]];
        for (int j = i; j < part->size; j += 2) {
            int column = row_of[part->unknown[j]];
            bool upper = row <= column;
            double *target = front->matrix + (upper ? row * stride + column : column * stride + row);
            target[0] += x_row[j];
            target[upper ? 1 : stride] += mirror * x_row[j + 1];
            target[upper ? stride : 1] += mirror * y_row[j];
            target[stride + 1] += y_row[j + 1];
        }
    }
}

// Each of these lists some nodes' unknowns from the rank `next` on, and returns the rank after them.

static int list_row(const Grid *grid, Part part, int row, int *unknowns, int next) {
    if (row == grid->rows - 1) return next;  // fixed
    int last = row < grid->root_row ? grid->columns - 1 : grid->columns - 2;
    for (Side side = part.first; side <= part.last; side++) {
        for (int i = 1; i <= last; i++) set_node(unknowns, next++, unknown_at(grid, side, row, i));
    }
    set_node(unknowns, next++, unknown_at(grid, part.first, row, 0));
    return next;
}

static int list_cuts(const Grid *grid, Part part, int last_row, int *unknowns, int next) {
    for (int row = grid->root_row; row <= last_row && row < grid->rows - 1; row++) {
        for (Side side = part.first; side <= part.last; side++) {
            set_node(unknowns, next++, unknown_at(grid, side, row, grid->columns - 1));
        }
    }
    return next;
}

// The empty front of the strips that start at the row `top`. `listed` is scratch memory.
static Front strip_front(Work *work, const Grid *grid, Part part, int top, int *listed, int *row_of) {
    int bottom = top + grid->spacing.order, pivots = list_row(grid, part, top, listed, 0);
    for (int row = top + 1; row < bottom; row++) {
        set_node(listed, pivots++, unknown_at(grid, part.first, row, 0));
    }
    int nodes = list_cuts(grid, part, bottom, listed, list_row(grid, part, bottom, listed, pivots));
    Front front = new_front(work, 2 * nodes, 2 * pivots);
    for (int i = 0; i < front.size; i++) row_of[front.unknown[i] = listed[i]] = i;
    return front;
}

// On the axis, the symmetric part of a displacement has no u_x, and the antisymmetric part no u_y.
static void hold_axis(const Grid *grid, Side side, int top, const int *row_of, Front *front) {
    for (int row = top; row < top + grid->spacing.order; row++) {
        int held = row_of[unknown_at(grid, side, row, 0) + (side == SYMMETRIC ? 0 : 1)];
        front->matrix[held * (front->stride + 1)] = RIGID;
    }
}

// The k-th node of the two cuts: its unknown, and the turn from (u_x, u_y) to (u_φ, u_R).
static int cut_node(const Pitch *pitch, int k, Point *turn) {
    int count = pitch->cut_size / 2;
    Side side = k < count ? LEFT : RIGHT;
    double angle = pitch->grid->tooth.fillet[side]->cut_angle;
    *turn = rotation(side == LEFT ? -angle : angle);
    return unknown_at(pitch->grid, side, pitch->grid->root_row + k % count, pitch->grid->columns - 1);
}

// T K Tᵀ of what the last front has left, where T turns each node's unknowns.
static double *cut_stiffness(Work *work, const Pitch *pitch, const Front *last, const int *row_of) {
    int nodes = pitch->cut_size, size = 2 * nodes, *rows = NEW(work, int, nodes);
    Point *turns = NEW(work, Point, nodes);
    for (int k = 0; k < nodes; k++) rows[k] = row_of[cut_node(pitch, k, &turns[k])];
    double *stiffness = NEW(work, double, size *size);
    for (int m = 0; m < nodes; m++) {
        for (int n = 0; n < nodes; n++) {
            int i = rows[m], j = rows[n];
            // The turned forces on the node m, from a unit u_x and a unit u_y of the node n.
            Point from_x = turns[m] * point_at(entry_of(last, i, j), entry_of(last, i + 1, j));
            Point from_y = turns[m] * point_at(entry_of(last, i, j + 1), entry_of(last, i + 1, j + 1));
            Point from_circle = from_x * creal(turns[n]) - from_y * cimag(turns[n]);
            Point from_radius = from_x * cimag(turns[n]) + from_y * creal(turns[n]);
            double *target = stiffness + 2 * (m * size + n);
            target[0] = creal(from_circle);
            target[1] = creal(from_radius);
            target[size] = cimag(from_circle);
            target[size + 1] = cimag(from_radius);
        }
    }
    return stiffness;
}

Pitch factor_pitch(Work *work, const Grid *grid, const Model *model) {
    int order = grid->spacing.order, columns = grid->columns, parts = is_symmetric(grid) ? 2 : 1;
    Pitch pitch = {
        .grid = grid,
        .unknowns = 2 * grid->rows * 2 * columns,
        .fronts_per_strip = 2 + parts,
        .fronts = NEW(work, Front, (2 + parts) * (grid->rows / order)),
        .cut_size = 2 * (grid->rows - 1 - grid->root_row),
        .surface_modulus = model->plane_strain ? 1 / (1 - square(model->poisson_ratio)) : 1,
    };
    int *place = rank_nodes(work, order, columns);
    int *row_of = NEW(work, int, pitch.unknowns), *listed = NEW(work, int, pitch.unknowns);
    Front strip = new_front(work, 2 * (order + 1) * columns, 0), above[2] = {0};
    Assembler *assembler = new_assembler(work, grid, model, place, strip.stride);
    for (int top = 0; top < grid->rows - 1; top += order) {
        // In the rim the outer edge is a cut, and stays. The last row is fixed.
        strip.pivots = 2 * (order - 1) * (top < grid->root_row ? columns - 1 : columns - 2);
        if (top + order == grid->rows - 1) strip.size -= 2 * columns;
        for (int k = 0; k < parts; k++) {
            Part part = parts == 1 ? (Part){RIGHT, LEFT} : (Part){(Side)k, (Side)k};
            Front front = strip_front(work, grid, part, top, listed, row_of);
            add_remainder(&front, row_of, &above[k], 1);
            for (Side side = part.first; side <= part.last; side++) {
                if (k == 0) {
                    assemble(work, assembler, grid->nodes[side] + top * columns, strip.matrix);
                    eliminate(work, &strip);
                }
                Front border = border_of(work, grid, side, top, &strip, place);
                double mirror = side == part.first ? 1 : -1;
                add_remainder(&front, row_of, &border, mirror);
                // The second part has the first one's factor, which is two fronts back.
                Front kept =
                    k == 0 ? keep_factor(work, &border, mirror) : pitch.fronts[pitch.front_count - 2];
                kept.unknown = border.unknown;
                pitch.fronts[pitch.front_count++] = kept;
            }
            if (parts == 2) hold_axis(grid, part.first, top, row_of, &front);
            eliminate(work, &front);
            above[k] = pitch.fronts[pitch.front_count++] = front;
        }
    }
    Front last = parts == 1 ? above[0] : join_remainders(work, above);
    for (int i = 0; i < last.size; i++) row_of[last.unknown[i]] = i;
    pitch.stiffness = cut_stiffness(work, &pitch, &last, row_of);
    return pitch;
}

// The shape functions of the flank's edge that holds the load share it out.
void add_load(Work *work, const Pitch *pitch, const Load *load, Cases *values, int which) {
    const Grid *grid = pitch->grid;
    Side side = load->side == LEFT ? LEFT : RIGHT;
    double place = flank_place(grid, side, load->roll);
    if (!(place > -1e-6 && place < grid->spacing.flank + 1e-6)) fail(work, BAD_ARGUMENT);
    int order = grid->spacing.order, edge = (int)smaller(place, grid->spacing.flank - 1);
    Shapes shares = lagrange(order, place - edge);
    Point force = -load->force * rotation(normal_angle(grid->tooth.fillet[side]->gear, load->roll));
    if (side == LEFT) force = mirrored(force);
    for (int a = 0; a <= order; a++) {
        Cases *node = values + unknown_at(grid, side, edge * order + a, grid->columns - 1);
        node[0].of[which] += shares.value[a] * creal(force);
        node[1].of[which] += shares.value[a] * cimag(force);
    }
}

static void turn_node(Point turn, const Cases *from, Cases *to) {
    for (int c = 0; c < CASES; c++) {
        Point turned = turn * point_at(from[0].of[c], from[1].of[c]);
        to[0].of[c] = creal(turned);
        to[1].of[c] = cimag(turned);
    }
}

void reduce_to_cuts(const Pitch *pitch, Cases *values, Cases *on_cuts) {
    const Grid *grid = pitch->grid;
    if (is_symmetric(grid)) split_outline(grid, 0, grid->form_row + 1, values);
    for (int k = 0; k < pitch->front_count; k++) substitute_forward(&pitch->fronts[k], values);
    if (is_symmetric(grid)) join_outline(grid, grid->root_row, grid->rows, values);
    for (int k = 0; k < pitch->cut_size; k++) {
        Point turn;
        int unknown = cut_node(pitch, k, &turn);
        turn_node(turn, values + unknown, on_cuts + 2 * k);
    }
}

void recover_from_cuts(const Pitch *pitch, const Cases *on_cuts, Cases *values) {
    for (int k = 0; k < pitch->cut_size; k++) {
        Point turn;
        int unknown = cut_node(pitch, k, &turn);
        turn_node(conj(turn), on_cuts + 2 * k, values + unknown);
    }
    const Grid *grid = pitch->grid;
    if (is_symmetric(grid)) split_outline(grid, grid->root_row, grid->rows, values);
    for (int k = pitch->front_count - 1; k >= 0; k--) substitute_back(&pitch->fronts[k], values);
    if (is_symmetric(grid)) {
        join_outline(grid, 0, grid->rows, values);
        join_axis(grid, values);
    }
}
