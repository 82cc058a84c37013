// The gap between two unloaded flanks. Relieved flanks, and flanks off the path of contact, do not come
// nearest on the line of action, so the nearest points are searched for.
#include "contact.h"

enum { STEPS_PER_PITCH = 192, GOLDEN_STEPS = 17 };

static double relief(double depth, double share, bool parabolic) {
    return share > 0 ? depth * share * (parabolic ? share : 1) : 0;
}

// P, at a roll length of the active flank.
static double profile_removal(const Member *member, double roll) {
    const Modification *m = &member->modification;
    double u = (roll - member->start_roll) / (member->tip_roll - member->start_roll) - 0.5;
    double share = 1 - (member->tip_roll - roll) / m->tip_relief_length;
    return relief(m->tip_relief, share, m->parabolic) + 4 * m->profile_crown * u * u + m->profile_slope * u;
}

double lead_removal(const Modification *m, double across) {
    double share = 1 - (0.5 - fabs(across)) / m->end_relief_length;
    return relief(m->end_relief, share, m->parabolic) + 4 * m->lead_crown * across * across +
           m->lead_slope * across;
}

// The gap from the point at `roll` on one member's flank to the other flank. `nominal` is that member's roll
// length on the line of action.
static Touch facing(const Engagement *engagement, int side, double nominal, double roll) {
    const Drive *drive = engagement->drive;
    const Member *own = &drive->members[side], *mate = &drive->members[!side];
    Point turn = rotation((nominal - roll) / own->base_radius - drive->working_angle);
    // The point from the mate's centre: along the line of centres, and aside from it.
    double along = drive->center_distance - own->base_radius * creal(turn) + roll * cimag(turn);
    double aside = roll * creal(turn) + own->base_radius * cimag(turn);
    double r_b = mate->base_radius, mate_roll = sqrt(larger(along * along + aside * aside - r_b * r_b, 0));
    // atan2(aside, along) + atan(mate_roll / r_b), as one angle.
    double angle = atan2(aside * r_b + along * mate_roll, along * r_b - aside * mate_roll);
    Touch touch;
    touch.roll[side] = roll;
    touch.roll[!side] = smaller(larger(mate_roll, mate->start_roll), mate->tip_roll);
    touch.gap = mate_roll + r_b * (drive->working_angle - angle) - (engagement->line_of_action - nominal) +
                profile_removal(own, roll) + profile_removal(mate, touch.roll[!side]);
    return touch;
}

// By golden section, along the flank of the member whose tip is nearer.
static Touch nearest(const Engagement *engagement, double pinion_roll) {
    const Drive *drive = engagement->drive;
    const Member *pinion = &drive->members[PINION];
    int side = pinion_roll > (pinion->start_roll + pinion->tip_roll) / 2 ? PINION : GEAR;
    const Member *own = &drive->members[side];
    double nominal = side == PINION ? pinion_roll : engagement->line_of_action - pinion_roll;
    double low = larger(smaller(nominal, own->tip_roll) - drive->base_pitch / 2, own->start_roll);
    double high = smaller(nominal + drive->base_pitch / 2, own->tip_roll);
    if (high == own->tip_roll) {
        Touch corner = facing(engagement, side, nominal, high);
        if (corner.gap <= facing(engagement, side, nominal, high - 1e-4 * drive->base_pitch).gap)
            return corner;
    }
    const double golden = (sqrt(5) - 1) / 2;
    Touch lower = facing(engagement, side, nominal, high - golden * (high - low));
    Touch upper = facing(engagement, side, nominal, low + golden * (high - low));
    for (int step = 0; step < GOLDEN_STEPS; step++) {
        if (lower.gap < upper.gap) {
            high = upper.roll[side];
            upper = lower;
            lower = facing(engagement, side, nominal, high - golden * (high - low));
        } else {
            low = lower.roll[side];
            lower = upper;
            upper = facing(engagement, side, nominal, low + golden * (high - low));
        }
    }
    return lower.gap < upper.gap ? lower : upper;
}

// The table starts a base pitch before the path. Its last step ends beyond a base pitch after it.
static int table_steps(const Drive *drive) {
    const Member *pinion = &drive->members[PINION];
    return 1 + (int)(STEPS_PER_PITCH * ((pinion->tip_roll - pinion->start_roll) / drive->base_pitch + 2));
}

Touch *new_touches(Work *work, const Drive *drive) {
    if (drive->helix_angle == 0) return NULL;
    Touch *touches = NEW(work, Touch, table_steps(drive) + 1);
    for (int k = table_steps(drive); k >= 0; k--) touches[k].gap = NAN;
    return touches;
}

Touch touch_at(const Engagement *engagement, double roll) {
    if (!engagement->touches) return nearest(engagement, roll);
    const Drive *drive = engagement->drive;
    double step = drive->base_pitch / STEPS_PER_PITCH;
    double first = drive->members[PINION].start_roll - drive->base_pitch, place = (roll - first) / step;
    int k = (int)smaller(larger(place, 0), table_steps(drive) - 1);
    Touch *ends = engagement->touches + k;
    for (int end = 0; end < 2; end++) {
        if (isnan(ends[end].gap)) ends[end] = nearest(engagement, first + (k + end) * step);
    }
    double share = place - k;
    Touch touch = {.gap = ends[0].gap + share * (ends[1].gap - ends[0].gap)};
    for (int m = PINION; m < MEMBERS; m++) {
        touch.roll[m] = ends[0].roll[m] + share * (ends[1].roll[m] - ends[0].roll[m]);
    }
    return touch;
}
