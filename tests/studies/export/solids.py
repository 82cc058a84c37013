"""What the tests of STEP and STL share: the gears, and their sizes from their outlines and inputs."""

import math
from functools import cached_property

import numpy as np
import pytest
import shapely

from gearstudy.studies._export.design import export_design
from gearstudy.studies._export.options import ExportOptions
from gearstudy.tasks import gear_pair

_PAIR = {"pinion_teeth": 13, "mate_teeth": 14, "profile_shift": 0.05, "mate_profile_shift": 0.1}
_PAIR |= {"module": 2, "face_width": 12}
_RING = _PAIR | {"mesh": "internal", "mate_teeth": 31, "profile_shift": 0.5, "mate_profile_shift": -0.9}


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
]


def count_teeth(radii):
    """Of a closed outline."""
    high = radii > (radii.min() + radii.max()) / 2
    return (high & ~np.roll(high, 1)).sum()
