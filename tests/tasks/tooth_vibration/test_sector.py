import numpy as np
import pytest
from skfem import Basis, ElementTriP2

from gearstudy.tasks import tooth_vibration
from gearstudy.tasks._tooth_vibration.outline import tooth_outline
from gearstudy.tasks._tooth_vibration.sector import mesh_sector
from tests.tasks.tooth_vibration.cases import random_outlines

pytestmark = pytest.mark.filterwarnings("error")


def test_every_mesh_fills_its_sector_with_well_shaped_elements():
    for design, outline in random_outlines(seed=4, count=50):
        bore = design.bore_radius / design.tip_radius
        sector = mesh_sector(outline, bore, design.modes, 1)
        points, mesh = sector.points, sector.mesh
        corners = points[mesh.t]
        angles = np.angle((np.roll(corners, 1, axis=0) - corners) / (np.roll(corners, -1, axis=0) - corners))
        assert np.degrees(angles.min()) > 23
        jacobians = mesh.mapping().detDF(ElementTriP2.doflocs.T)
        assert (jacobians.min(axis=1) > 0.3 * jacobians.max(axis=1)).all()
        assert Basis(mesh, ElementTriP2()).dx.sum() == pytest.approx(outline.area(bore), rel=1e-4)
        np.testing.assert_allclose(abs(points[sector.bore]), bore, rtol=1e-9)
        np.testing.assert_allclose(points[sector.axis].real, 0, atol=1e-12)
        np.testing.assert_allclose(np.angle(points[sector.mid_space] / 1j), outline.half_pitch, rtol=1e-9)
        assert abs(points[sector.patch[0]]) == pytest.approx(0.9 + 0.1 * outline.root, abs=1e-6)


def test_refinement_divides_the_element_size():
    outline = tooth_outline(tooth_vibration.design({}))
    coarse, fine = (mesh_sector(outline, 0.3, 12, refinement).mesh.nelements for refinement in (1.5, 3))
    assert 3.4 < fine / coarse < 4.6
