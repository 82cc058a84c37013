// The stiffness of one strip, by sum factorisation: the sum over the Gauss points goes across, then along.
//
// ξ runs along the outline, and η across. The node (a, i) has the shape function A_a(ξ) B_i(η). Between two
// nodes with the shape functions M and N, the stiffness is
//
//     K_xx = ∫ (λ + 2μ) M_x N_x + μ M_y N_y          K_xy = S + W
//     K_yy = ∫ μ M_x N_x + (λ + 2μ) M_y N_y          K_yx = S - W
//     S = (λ + μ)/2 ∫ M_x N_y + M_y N_x              W = (λ - μ)/2 ∫ M_x N_y - M_y N_x.
//
// W does not depend on the strip's shape. Each of the three forms K_xx, K_yy and S is
//
//     ∫∫ c_ξξ M_ξ N_ξ + c_ηη M_η N_η + c_ξη (M_ξ N_η + M_η N_ξ) dξ dη,
//
// whose coefficients c hold the shape. For M at (a, i) and N at (b, j), that is a sum of four terms, each
// the product of a coefficient, a function of ξ and a function of η:
//
//     c_ξξ   A'_a A'_b                   B_i B_j
//     c_ηη   A_a A_b                     B'_i B'_j
//     c_ξη   (A'_a A_b + A_a A'_b)/2     B_i B'_j + B'_i B_j
//     c_ξη   (A'_a A_b - A_a A'_b)/2     B_i B'_j - B'_i B_j.
//
// Swapping i and j keeps the first three, the even part, and negates the last, the odd part. So does swapping
// a and b. Only the pairs a <= b and i <= j need to be summed.
#include "solver.h"

enum { XX, YY, XY, FORMS };
enum { ALONG, ACROSS, MIXED, ODD, TERMS };

// The Gauss points of one direction, and its factor in each term.
typedef struct {
    int nodes;  // and as many points
    int pairs;  // padded
    double weight[MOST_NODES];
    Shapes at[MOST_NODES];
    double *factors;                       // terms × points × pairs
    double mixed[MOST_NODES][MOST_NODES];  // ∫ N'_a N_b
} Direction;

// Where two nodes' 2 × 2 block goes in the matrix, and where its sums come from.
typedef struct {
    int target, source;
    double odd_sign, skew;  // `skew` is W
} Block;

struct Assembler {
    Direction along, across;
    double lambda, mu;
    int stride, block_count;
    Block *blocks;
    int coefficient_rows;   // points along × forms, padded
    double *coefficients;   // ALONG, ACROSS and MIXED × points across × coefficient_rows
    double *summed_across;  // terms × points along × forms × pairs across
    double *even, *odd;     // pairs along × forms × pairs across
};

static int pair_number(int a, int b) { return a <= b ? b * (b + 1) / 2 + a : a * (a + 1) / 2 + b; }

static void tabulate(Work *work, Direction *direction, int order, bool is_along) {
    int nodes = direction->nodes = order + 1, pairs = direction->pairs = padded(nodes * (nodes + 1) / 2);
    double places[MOST_NODES];
    gauss(nodes, places, direction->weight);
    direction->factors = ZEROS(work, double, TERMS * nodes * pairs);
    for (int g = 0; g < nodes; g++) {
        direction->at[g] = lagrange(order, places[g]);
        const double *value = direction->at[g].value, *slope = direction->at[g].slope;
        for (int b = 0; b < nodes; b++) {
            for (int a = 0; a < nodes; a++)
                direction->mixed[a][b] += direction->weight[g] * slope[a] * value[b];
            for (int a = 0; a <= b; a++) {
                double values = value[a] * value[b], slopes = slope[a] * slope[b];
                double first = slope[a] * value[b], second = value[a] * slope[b];
                double *factor = direction->factors + g * pairs + pair_number(a, b);
                factor[ALONG * nodes * pairs] = is_along ? slopes : values;
                factor[ACROSS * nodes * pairs] = is_along ? values : slopes;
                factor[MIXED * nodes * pairs] = is_along ? (first + second) / 2 : second + first;
                factor[ODD * nodes * pairs] = is_along ? (first - second) / 2 : second - first;
            }
        }
    }
}

// One block for each two nodes (a, i) and (b, j), of which the first comes no later in the matrix.
static void list_blocks(Work *work, Assembler *assembler, const int *place) {
    const Direction *along = &assembler->along, *across = &assembler->across;
    int nodes = along->nodes * across->nodes, row_of[MOST_NODES * MOST_NODES],
        column_of[MOST_NODES * MOST_NODES];
    for (int node = 0; node < nodes; node++) {
        row_of[place[node]] = node / across->nodes;
        column_of[place[node]] = node % across->nodes;
    }
    assembler->block_count = nodes * (nodes + 1) / 2;
    Block *block = assembler->blocks = NEW(work, Block, assembler->block_count);
    for (int m = 0; m < nodes; m++) {
        for (int n = m; n < nodes; n++) {
            int a = row_of[m], i = column_of[m], b = row_of[n], j = column_of[n];
            // ∫ M_x N_y - M_y N_x dx dy = ∫ M_ξ N_η - M_η N_ξ dξ dη
            double skew = along->mixed[a][b] * across->mixed[j][i] - along->mixed[b][a] * across->mixed[i][j];
            *block++ = (Block){
                .target = 2 * (m * assembler->stride + n),
                .source = pair_number(a, b) * FORMS * across->pairs + pair_number(i, j),
                .odd_sign = (a <= b) == (i <= j) ? 1 : -1,
                .skew = (assembler->lambda - assembler->mu) / 2 * skew,
            };
        }
    }
}

Assembler *new_assembler(Work *work, const Grid *grid, const Model *model, const int *place, int stride) {
    Assembler *assembler = ZEROS(work, Assembler, 1);
    const Direction *along = &assembler->along, *across = &assembler->across;
    double nu = model->poisson_ratio;
    assembler->lambda = model->plane_strain ? nu / ((1 + nu) * (1 - 2 * nu)) : nu / (1 - nu * nu);
    assembler->mu = 1 / (2 * (1 + nu));
    assembler->stride = stride;
    tabulate(work, &assembler->along, grid->spacing.order, true);
    tabulate(work, &assembler->across, grid->spacing.across_order, false);
    list_blocks(work, assembler, place);
    int rows = assembler->coefficient_rows = padded(along->nodes * FORMS);
    assembler->coefficients = ZEROS(work, double, ODD * across->nodes * rows);
    assembler->summed_across = NEW(work, double, TERMS * rows * across->pairs);
    assembler->even = NEW(work, double, along->pairs * FORMS * across->pairs);
    assembler->odd = NEW(work, double, along->pairs * FORMS * across->pairs);
    return assembler;
}

// One coefficient of the three forms. `p` and `q` are ∇ξ or ∇η, times the root of the point's area.
static void set_coefficient(const Assembler *assembler, Point p, Point q, double *forms) {
    double lambda = assembler->lambda, mu = assembler->mu, xx = creal(p) * creal(q), yy = cimag(p) * cimag(q);
    forms[XX] = (lambda + 2 * mu) * xx + mu * yy;
    forms[YY] = mu * xx + (lambda + 2 * mu) * yy;
    forms[XY] = (lambda + mu) / 2 * (creal(p) * cimag(q) + cimag(p) * creal(q));
}

// With the Jacobian J = z_ξ × z_η, ∇ξ = -i z_η/J and ∇η = i z_ξ/J.
static void find_coefficients(Work *work, Assembler *assembler, const Point *nodes) {
    const Direction *along = &assembler->along, *across = &assembler->across;
    int rows = assembler->coefficient_rows, term_size = across->nodes * rows;
    for (int g = 0; g < along->nodes; g++) {
        // The line ξ = ξ_g through each column of nodes, taken from the first node to keep the digits.
        Point line[MOST_NODES], line_slope[MOST_NODES];
        for (int i = 0; i < across->nodes; i++) {
            Point value = 0, slope = 0;
            for (int a = 0; a < along->nodes; a++) {
                Point node = nodes[a * across->nodes + i] - nodes[0];
                value += along->at[g].value[a] * node;
                slope += along->at[g].slope[a] * node;
            }
            line[i] = value;
            line_slope[i] = slope;
        }
        for (int h = 0; h < across->nodes; h++) {
            Point z_xi = 0, z_eta = 0;
            for (int i = 0; i < across->nodes; i++) {
                z_xi += across->at[h].value[i] * line_slope[i];
                z_eta += across->at[h].slope[i] * line[i];
            }
            double jacobian = cross(z_xi, z_eta);
            if (!(jacobian > 0)) fail(work, FOLDED_MESH);
            double scale = sqrt(along->weight[g] * across->weight[h] / jacobian);
            Point xi = -scale * left_of(z_eta), eta = scale * left_of(z_xi);
            double *forms = assembler->coefficients + h * rows + g * FORMS;
            set_coefficient(assembler, xi, xi, forms + ALONG * term_size);
            set_coefficient(assembler, eta, eta, forms + ACROSS * term_size);
            set_coefficient(assembler, xi, eta, forms + MIXED * term_size);
        }
    }
}

void assemble(Work *work, Assembler *assembler, const Point *nodes, double *matrix) {
    const Direction *along = &assembler->along, *across = &assembler->across;
    int rows = assembler->coefficient_rows, pairs = across->pairs, width = FORMS * pairs,
        stride = assembler->stride;
    find_coefficients(work, assembler, nodes);
    // Each term's rows overwrite the padding of the term before.
    for (int term = 0; term < TERMS; term++) {
        const double *coefficients =
            assembler->coefficients + (term == ODD ? MIXED : term) * across->nodes * rows;
        multiply(rows, pairs, across->nodes, coefficients, across->factors + term * across->nodes * pairs,
                 assembler->summed_across + term * along->nodes * width);
    }
    int even_depth = ODD * along->nodes;
    multiply(along->pairs, width, even_depth, along->factors, assembler->summed_across, assembler->even);
    multiply(along->pairs, width, along->nodes, along->factors + even_depth * along->pairs,
             assembler->summed_across + even_depth * width, assembler->odd);

    for (int k = 0; k < assembler->block_count; k++) {
        Block block = assembler->blocks[k];
        const double *even = assembler->even + block.source, *odd = assembler->odd + block.source;
        double xx = even[XX * pairs] + block.odd_sign * odd[XX * pairs];
        double yy = even[YY * pairs] + block.odd_sign * odd[YY * pairs];
        double xy = even[XY * pairs] + block.odd_sign * odd[XY * pairs];
        double *target = matrix + block.target;
        target[0] = xx;
        target[1] = xy + block.skew;
        target[stride] = xy - block.skew;
        target[stride + 1] = yy;
    }
}
