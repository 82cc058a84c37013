// How far a force on one cell opens every other: through the tooth, through the body, and across the face.
//
// The lengths and the factors in tan β were fitted to solid finite elements, and the tip's softening to plane
// ones.
#include "contact.h"

// K(y, y') = [cosh((b - |y - y'|)/l) + cosh((y + y')/l)] / (2 l sinh(b/l)), as its mean over two slices.
// Each row sums to N/b, so a force keeps its size as it spreads.
const double *spread_matrix(Work *work, const Drive *drive, double modules) {
    int n = drive->slices;
    double length = modules * drive->module, step = drive->face_width / (n * length);
    double scale = square(sinh(step / 2) / (step / 2)) / (2 * length * sinh(n * step));
    double *coshes = NEW(work, double, n + 1), *spread = NEW(work, double, n *n);
    for (int k = 0; k <= n; k++) coshes[k] = scale * cosh(k * step);
    for (int i = 0; i < n; i++) {
        double rest = n / drive->face_width;
        for (int k = 0; k < n; k++) {
            if (k == i) continue;
            int apart = i > k ? i - k : k - i, sum = i + k + 1 - n;
            rest -= spread[i * n + k] = coshes[n - apart] + coshes[sum > 0 ? sum : -sum];
        }
        spread[i * n + i] = rest;
    }
    return spread;
}

Ends ends_near(const Drive *drive, int member, double across) {
    double lengths = drive->face_width / (2.3 * drive->module), aside = sense(member) * across;
    return (Ends){exp(-(0.5 + aside) * lengths), exp(-(0.5 - aside) * lengths)};
}

void chebyshev(double value, double low, double high, double *terms) {
    double x = smaller(larger(2 * (value - low) / (high - low) - 1, -1), 1);
    terms[0] = 1;
    terms[1] = x;
    for (int k = 2; k < TERMS; k++) terms[k] = 2 * x * terms[k - 1] - terms[k - 2];
}

// cos β/(E cos²β_b): from the virtual gear's compliance to the real one's, in the transverse section.
static double compliance_scale(const Engagement *engagement, int member) {
    double tan_helix = engagement->tan_helix, tan_base_helix = engagement->tan_base_helix;
    return (1 + square(tan_base_helix)) /
           (sqrt(1 + square(tan_helix)) * engagement->drive->members[member].modulus);
}

// Here `tooth` is t itself, before the ends of the face soften it.
static Spot spot_at(const Engagement *engagement, int side, double roll, double radius, double *terms) {
    const Drive *drive = engagement->drive;
    const Member *member = &drive->members[side];
    const Tables *tables = &member->tables;
    double m = drive->module, nu = drive->poisson_ratio, R = sqrt(square(member->base_radius) + roll * roll);
    double v =
        sqrt(larger(square(tables->radius + (R - member->radius) / m) - square(tables->base_radius), 0));
    double depth = m * (v - tables->base_radius * tan(v / tables->base_radius - tables->base_half_angle));
    double half_width_squared = 4 * radius / (M_PI * engagement->contact_modulus);  // for q = 1
    double weber =
        2 * (1 - nu * nu) * sqrt(1 + square(engagement->tan_base_helix)) / (M_PI * member->modulus);
    Spot spot = {
        .virtual_roll = v,
        .softness = weber * (1 + 0.8 * exp((R - member->tip_radius) / (0.1 * m))),
        .log_depth = log(4 * depth * depth / half_width_squared) / 2 - nu / (2 * (1 - nu)),
    };
    chebyshev(v, tables->form_roll, tables->tip_roll, terms);
    for (int k = 0; k < TERMS; k++) spot.tooth += tables->tooth[k] * terms[k];
    return spot;
}

// Also fills `basis`, members × TERMS × cells, with the polynomials at each cell.
static void place_spots(const Engagement *engagement, Zone *zone, double *basis) {
    const Cell *cells = zone->cells.of;
    int count = zone->cells.count;
    double tau = engagement->tan_helix, secant = sqrt(1 + square(engagement->tan_base_helix));
    double terms[MEMBERS][TERMS] = {0};
    Spot plain[MEMBERS] = {0};
    for (int i = 0; i < count; i++) {
        const double *roll = cells[i].touch_roll;
        zone->radius[i] = secant * roll[PINION] * roll[GEAR] / (roll[PINION] + roll[GEAR]);
        Ends ends = ends_near(engagement->drive, PINION, cells[i].across);
        for (int m = PINION; m < MEMBERS; m++, ends = (Ends){ends.obtuse, ends.acute}) {
            if (!repeats_roll(cells, i))
                plain[m] = spot_at(engagement, m, roll[m], zone->radius[i], terms[m]);
            double softening = 1 + (0.1 + 1.1 * tau) * ends.acute + (0.1 + 0.25 * tau) * ends.obtuse;
            zone->spots[m][i] = plain[m];
            zone->spots[m][i].tooth =
                sqrt(compliance_scale(engagement, m) * larger(plain[m].tooth, 0) * softening);
            for (int k = 0; k < TERMS; k++) basis[(m * TERMS + k) * count + i] = terms[m][k];
        }
    }
}

// Both bodies' B_d(v_i, v_k) - W, scaled, for one cell i and every cell k.
static void body_row(const Engagement *engagement, const Zone *zone, const double *basis, int i,
                     double *restrict row) {
    const Cell *cells = zone->cells.of;
    int count = zone->cells.count;
    for (int k = 0; k < count; k++) row[k] = 0;
    for (int m = PINION; m < MEMBERS; m++, basis += TERMS * count) {
        const Tables *tables = &engagement->drive->members[m].tables;
        double scale = compliance_scale(engagement, m) * (1 + 0.75 * square(engagement->tan_helix));
        for (int line = 0; line < zone->lines; line++) {
            int first = zone->line_start[line], end = zone->line_start[line + 1];
            int tooth = tables->neighbours + sense(m) * (cells[i].pair - cells[first].pair);
            const double *body = tables->body + tooth * TERMS * TERMS;
            double series[TERMS] = {-tables->wind_up};
            for (int a = 0; a < TERMS; a++) {
                for (int b = 0; b < TERMS; b++) series[b] += basis[a * count + i] * body[a * TERMS + b];
            }
            for (int k = first; k < end; k++) {
                double sum = 0;
                for (int b = 0; b < TERMS; b++) sum += series[b] * basis[b * count + k];
                row[k] += scale * sum;
            }
        }
    }
}

static void fill_compliance(Work *work, const Engagement *engagement, Zone *zone, const double *basis) {
    const Cell *cells = zone->cells.of;
    const Spot *pinion = zone->spots[PINION], *gear = zone->spots[GEAR];
    int count = zone->cells.count, slices = engagement->drive->slices;
    double *body = NEW(work, double, count);
    for (int line = 0; line < zone->lines; line++) {
        int first = zone->line_start[line], end = zone->line_start[line + 1];
        for (int i = first; i < end; i++) {
            if (!repeats_roll(cells, i) || i == first) body_row(engagement, zone, basis, i, body);
            const double *by_body = engagement->body_spread + cells[i].slice * slices;
            const double *by_tooth = engagement->tooth_spread + cells[i].slice * slices;
            double *restrict row = zone->compliance + (size_t)i * count;
            for (int k = 0; k < count; k++) row[k] = body[k] * by_body[cells[k].slice];
            for (int k = first; k < end; k++) {
                double teeth = pinion[i].tooth * pinion[k].tooth + gear[i].tooth * gear[k].tooth;
                row[k] += teeth * by_tooth[cells[k].slice];
            }
        }
    }
}

Zone zone_of(Work *work, const Engagement *engagement, Cells cells) {
    int count = cells.count;
    Zone zone = {
        .cells = cells,
        .line_start = NEW(work, int, count + 1),
        .spots = {NEW(work, Spot, count), NEW(work, Spot, count)},
        .radius = NEW(work, double, count),
        .compliance = NEW(work, double, (size_t)count *count),
    };
    for (int i = 0; i < count; i++) {
        if (i == 0 || cells.of[i].pair != cells.of[i - 1].pair) zone.line_start[zone.lines++] = i;
    }
    zone.line_start[zone.lines] = count;
    int apart = cells.of[count - 1].pair - cells.of[0].pair;
    for (int m = PINION; m < MEMBERS; m++) {
        if (apart > engagement->drive->members[m].tables.neighbours) fail(work, BAD_ARGUMENT);
    }
    double *basis = NEW(work, double, MEMBERS * TERMS * count);
    place_spots(engagement, &zone, basis);
    fill_compliance(work, engagement, &zone, basis);
    return zone;
}
