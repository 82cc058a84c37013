// The contact lines at one position of the mesh cycle, cut into cells.
//
// Tooth pair j touches along L = L_C + (position/M + j) p - y tan β_b, where L is the pinion's roll length.
#include "contact.h"

// A helical line is also cut where it lies this many base pitches beyond either end of the path. The gap
// opens quickly there, and without these cuts the transmission error is noisy.
static const double BEYOND[] = {0, 0.02, 0.035, 0.05, 0.075, 0.1, 0.135, 0.17, 0.3, 0.5, 1};
enum { CUTS = sizeof BEYOND / sizeof *BEYOND };
static const double NARROWEST = 1e-7;  // of the face width

// How far the middle of a line may lie beyond the path, with some of the line still kept.
static double margin(const Engagement *engagement) {
    return engagement->drive->base_pitch + engagement->drive->face_width / 2 * engagement->tan_base_helix;
}

int first_pair(const Engagement *engagement) {
    const Drive *drive = engagement->drive;
    double lowest = drive->members[PINION].start_roll - margin(engagement);
    return (int)floor((lowest - engagement->pitch_roll) / drive->base_pitch);
}

int last_pair(const Engagement *engagement) {
    const Drive *drive = engagement->drive;
    double highest = drive->members[PINION].tip_roll + margin(engagement);
    return (int)floor((highest - engagement->pitch_roll) / drive->base_pitch);
}

static Cell cell_at(const Drive *drive, int pair, int slice, double from, double to, double roll,
                    Touch touch) {
    double across = (from + to) / 2, gap = touch.gap;
    for (int m = PINION; m < MEMBERS; m++) gap += lead_removal(&drive->members[m].modification, across);
    return (Cell){pair, slice, (to - from) * drive->face_width,       across,
                  roll, gap,   {touch.roll[PINION], touch.roll[GEAR]}};
}

static double slice_start(const Drive *drive, int slice) { return (double)slice / drive->slices - 0.5; }

static void cut_spur_line(const Engagement *engagement, int pair, double roll, Cells *cells) {
    const Drive *drive = engagement->drive;
    const Member *pinion = &drive->members[PINION];
    if (roll < pinion->start_roll - drive->base_pitch || roll > pinion->tip_roll + drive->base_pitch) return;
    Touch touch = touch_at(engagement, roll);
    for (int slice = 0; slice < drive->slices; slice++) {
        double from = slice_start(drive, slice), to = slice_start(drive, slice + 1);
        cells->of[cells->count++] = cell_at(drive, pair, slice, from, to, roll, touch);
    }
}

static void cut_helical_line(const Engagement *engagement, int pair, double middle_roll, Cells *cells) {
    const Drive *drive = engagement->drive;
    const Member *pinion = &drive->members[PINION];
    double fall = drive->face_width * engagement->tan_base_helix, cuts[2 * CUTS];  // rising, as y/b
    for (int k = 0; k < CUTS; k++) {
        cuts[CUTS - 1 - k] = (middle_roll - pinion->tip_roll - BEYOND[k] * drive->base_pitch) / fall;
        cuts[CUTS + k] = (middle_roll - pinion->start_roll + BEYOND[k] * drive->base_pitch) / fall;
    }
    int slice = 0, cut = 1;
    for (double from = larger(cuts[0], -0.5); slice < drive->slices && cut < 2 * CUTS;) {
        double slice_end = slice_start(drive, slice + 1), to = smaller(slice_end, cuts[cut]);
        if (to - from > NARROWEST) {
            double roll = middle_roll - fall * (from + to) / 2;
            cells->of[cells->count++] =
                cell_at(drive, pair, slice, from, to, roll, touch_at(engagement, roll));
        }
        if (slice_end < cuts[cut]) {
            slice++;
        } else {
            cut++;
        }
        from = larger(from, to);
    }
}

Cells cut_cells(Work *work, const Engagement *engagement, int position) {
    const Drive *drive = engagement->drive;
    int first = first_pair(engagement), last = last_pair(engagement);
    Cells cells = {0, NEW(work, Cell, (last - first + 1) * (drive->slices + 2 * CUTS))};
    for (int pair = first; pair <= last; pair++) {
        double roll =
            engagement->pitch_roll + ((double)position / drive->positions + pair) * drive->base_pitch;
        (drive->helix_angle == 0 ? cut_spur_line : cut_helical_line)(engagement, pair, roll, &cells);
    }
    return cells;
}
