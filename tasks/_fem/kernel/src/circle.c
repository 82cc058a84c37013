// The fillet that is one circle, touching the flank and the root circle.
#include "geometry.h"

// Its centre lies at the radius r_d + c, on the flank's normal. Inside the base circle the flank is radial.
void draw_circle(Work *work, Fillet *fillet, double radius) {
    const Gear *gear = fillet->gear;
    double root = gear->root_radius;
    fillet->form_roll = larger(roll_at(gear, root + radius) - radius, 0);
    double heading = normal_angle(gear, fillet->form_roll) - M_PI / 2;
    double radial_length = larger(gear->base_radius - sqrt(root * (root + 2 * radius)), 0);
    Point form_point = flank_point(gear, fillet->form_roll), tangent = rotation(heading);
    Point start = form_point + radial_length * tangent, center = start + radius * left_of(tangent);
    add_arc(work, fillet, FLAT, form_point, heading, 0, radial_length);
    add_arc(work, fillet, SMOOTH, start, heading, 1 / radius, radius * (-angle_of(gear, center) - heading));
}
