// The nominal root stress of ISO 6336-3, method B, read off a fillet.
#include "geometry.h"

// The heading of a tangent at 30° to the tooth's axis.
static const double CRITICAL = -M_PI / 3;

// Where the heading is critical in a piece's interval k, whose ends lie on either side of it.
static Trace crossing(const Fillet *fillet, const Piece *piece, int k) {
    const Trace *from = &piece->table[k], *to = from + 1;
    double turn = to->heading - from->heading, share = (CRITICAL - from->heading) / turn;
    double length = piece->arc[k + 1] - piece->arc[k];
    // Linear in t, or in the arc length, and then corrected by the heading's slope at the interval's start.
    double slope = from->curvature * (piece->curve ? from->speed / piece->intervals : length) / turn;
    share = smaller(larger(share - (slope - 1) * share * (1 - share), 0), 1);
    if (piece->curve) return piece->curve(piece->parameters, (k + share) / piece->intervals);
    double arc = piece->start + piece->arc[k] + share * length;
    return (Trace){.point = fillet_point(fillet, arc), .curvature = fillet_curvature(fillet, arc)};
}

// The first point from the form point whose tangent makes 30° or more with the axis.
static Trace critical_section(Work *work, const Fillet *fillet) {
    for (const Piece *piece = fillet->pieces; piece < fillet->pieces + fillet->count; piece++) {
        if (piece->table[0].heading >= CRITICAL) return piece->table[0];
        for (int k = 0; k < piece->intervals; k++) {
            if (piece->table[k + 1].heading >= CRITICAL) return crossing(fillet, piece, k);
        }
    }
    fail(work, NO_FILLET);
}

// Y_F = 6 h cos α_F/(s² cos α) and Y_S = (1.2 + 0.13 s/h) (s/(2 ρ_F))^(1/(1.21 + 2.3 h/s)).
IsoFactors iso_factors(Work *work, const Fillet *fillet, double load_roll, double share) {
    const Gear *gear = fillet->gear;
    Trace section = critical_section(work, fillet);
    double radius = 1 / larger(section.curvature, 1e-3);
    double load_cosine = cos(normal_angle(gear, load_roll)), cosine = cos(gear->pressure_angle);
    double chord = 2 * creal(section.point), arm = gear->base_radius / load_cosine - cimag(section.point);
    double form = share * 6 * arm * load_cosine / (square(chord) * cosine);
    double correction =
        (1.2 + 0.13 * chord / arm) * pow(chord / (2 * radius), 1 / (1.21 + 2.3 * arm / chord));
    return (IsoFactors){form, correction, cosine * form * correction};
}
