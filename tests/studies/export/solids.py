"""What the tests of STEP and STL share: the gears, and their sizes from their outlines and inputs."""

import math
from functools import cached_property

import numpy as np
import pytest
import shapely

from gearstudy.studies._export.design import export_design
from gearstudy.studies._export.options import ExportOptions
from gearstudy.tasks import bevel_root_stress, gear_pair, root_optimize, root_stress

_PAIR = {"pinion_teeth": 13, "mate_teeth": 14, "profile_shift": 0.05, "mate_profile_shift": 0.1}
_PAIR |= {"module": 2, "face_width": 12}
_RING = _PAIR | {"mesh": "internal", "mate_teeth": 31, "profile_shift": 0.5, "mate_profile_shift": -0.9}
_SPUR = {"teeth": 14, "mate_teeth": 30, "profile_shift": 0.3, "module": 3, "face_width": 10}
TWO_SIDED = {"teeth": 14, "mate_teeth": 30, "pressure_angle": 32, "coast_pressure_angle": 18}
SPUR_RING = {"mesh": "internal", "teeth": 37, "mate_teeth": 18, "profile_shift": -0.4}
SPUR_RING |= {"mate_profile_shift": 0.3}


class Cylindrical:
    """`helix` is the signed helix angle of the lower end, in degrees: positive for a right hand."""

    def __init__(self, task, given, teeth, helix=0, **options):
        self.task, self.given, self.teeth, self.helix = task, given, teeth, helix
        self.options = ExportOptions(**options)

    def export(self, path):
        return export_design(self.task, self.given, path, self.options)

    @cached_property
    def outline(self):
        views = self.task.views.members.get(self.options.member or "pinion", self.task.views)
        return shapely.LinearRing(views.drawing(self.task.design(self.given)).curves[0].vertices)

    @property
    def volume(self):
        diameter = float(self.options.bore or self.options.outer_diameter or 0)
        return abs(shapely.Polygon(self.outline).area - math.pi / 4 * diameter**2) * self.given["face_width"]

    @property
    def side_area(self):
        return self.outline.length * self.given["face_width"]

    def distances(self, points):
        """From points (n × 3) to the true toothed side."""
        x, y, z = points.T
        if self.given.get("helices") == 2:
            z = np.minimum(z, self.given["face_width"] - z)
        lead = math.pi * self.given["module"] * self.teeth / math.sin(math.radians(self.helix) or 1e-300)
        flat = (x + 1j * y) * np.exp(-2j * math.pi * z / lead)
        corners = shapely.get_coordinates(self.outline)
        chords = shapely.STRtree(shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1)))
        found = chords.query_nearest(
            shapely.points(flat.real, flat.imag), return_distance=True, all_matches=False
        )
        return found[1]


class Bevel(Cylindrical):
    """At a shaft angle of 90 degrees, with the default tooth depths."""

    def __init__(self, teeth, mate_teeth, **options):
        given = {"teeth": teeth, "mate_teeth": mate_teeth, "module": 2, "face_width": 6, "model_depth": 2}
        super().__init__(bevel_root_stress, given, teeth, **options)
        self.angle = math.atan2(teeth, mate_teeth)
        self.cone_distance = math.hypot(teeth, mate_teeth)
        self.toe_scale = 1 - 6 / self.cone_distance

    def unwrapped(self, points):
        """The radii and angles, on the virtual spur gear, of the rays from the apex through these points."""
        x, y, z = points.T
        height = self.cone_distance * np.tan(np.arctan2(np.hypot(x, y), z) - self.angle)
        pitch = 2 * math.pi / self.teeth
        from_axis = (np.arctan2(x, y) + pitch / 2) % pitch - pitch / 2
        return self.teeth / math.cos(self.angle) + height, from_axis * math.cos(self.angle)

    def off_the_involute(self, points):
        """In mm at the heel, for those points that lie on a flank, above the pitch cone."""
        radius, angle = self.unwrapped(points)
        alpha, pitch_radius = math.radians(24), self.teeth / math.cos(self.angle)
        on_flank = (radius > pitch_radius) & (radius < pitch_radius + 1.99)
        base = pitch_radius * math.cos(alpha)
        slope = np.arccos(base / radius[on_flank])
        half_angle = math.pi / (2 * pitch_radius) + math.tan(alpha) - alpha - np.tan(slope) + slope
        return base * abs(abs(angle[on_flank]) - half_angle)

    @property
    def volume(self):
        """Of the cones from the apex to the heel, less those to the toe, less the bore."""
        sin, cos = math.sin(self.angle), math.cos(self.angle)
        x, y, _ = np.concatenate(self.task.views.solid(self.task.design(self.given)).pieces).T
        disc_radius = self.teeth - (1.2 + 2) * 2 * cos
        disc_z = self.cone_distance * cos + (1.2 + 2) * 2 * sin
        projected = self.teeth * shapely.Polygon([(0, 0), *zip(x, y, strict=True)]).area
        disc = math.pi * disc_radius**2
        # Each tangent plane of the back cone passes the apex at the cone distance.
        to_heel = ((projected - disc) / cos * self.cone_distance + disc * disc_z) / 3
        bore, toe_disc = float(self.options.bore or 0) / 2, self.toe_scale * disc_radius
        removed = math.pi * bore**2 * disc_z * (1 - self.toe_scale)
        if bore > toe_disc:
            removed += math.pi / 3 * (bore - toe_disc) ** 2 * (2 * bore + toe_disc) * sin / cos
        return to_heel * (1 - self.toe_scale**3) - removed


BEVEL = [
    pytest.param(Bevel(11, 23), id="pinion"),
    pytest.param(Bevel(11, 23, bore="9"), id="a bore that takes the toe's disc"),
    pytest.param(Bevel(23, 11, bore="10"), id="gear"),
]
CYLINDRICAL = [
    pytest.param(Cylindrical(gear_pair, _PAIR, 13), id="undercut spur"),
    pytest.param(Cylindrical(gear_pair, _PAIR | {"helix_angle": 20}, 13, 20, bore="8"), id="helical pinion"),
    pytest.param(Cylindrical(gear_pair, _PAIR | {"helix_angle": 5}, 14, -5, member="gear"), id="its mate"),
    pytest.param(
        Cylindrical(gear_pair, _PAIR | {"helix_angle": 25, "helices": 2}, 13, -25, hand="left", bore="21"),
        id="double helical",
    ),
    pytest.param(
        Cylindrical(gear_pair, _RING | {"helix_angle": 15}, 31, 15, member="gear", outer_diameter="90"),
        id="helical ring",
    ),
    pytest.param(Cylindrical(root_stress, _SPUR | {"fillet": "full-round"}, 14, bore="10"), id="full round"),
    pytest.param(Cylindrical(root_optimize, _SPUR, 14), id="optimised"),
    pytest.param(Cylindrical(root_stress, _SPUR | TWO_SIDED, 14, bore="10"), id="two-sided"),
    pytest.param(Cylindrical(root_stress, _SPUR | SPUR_RING, 37, outer_diameter="150"), id="spur ring"),
]


def count_teeth(radii):
    """Of a closed outline."""
    high = radii > (radii.min() + radii.max()) / 2
    return (high & ~np.roll(high, 1)).sum()
