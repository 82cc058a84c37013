import numpy as np
import pytest

from gearstudy.tasks._fem.elasticity import plane_matrix, solid_stress, surface_modulus, von_mises


@pytest.mark.parametrize(("plane", "strain"), [("stress", [1, -0.3, 0]), ("strain", [0.91, -0.39, 0])])
def test_uniaxial_stress_follows_hookes_law(plane, strain):
    assert plane_matrix(200, 0.3, plane) @ strain == pytest.approx([200, 0, 0], abs=1e-10)
    assert surface_modulus(200, 0.3, plane) * strain[0] == pytest.approx(200)


def test_von_mises_of_tension_shear_and_plane_strain():
    plane = np.array([[5.0, 0, 0], [0, 0, 2]])
    assert von_mises(solid_stress(plane, 0.3, "stress")) == pytest.approx([5, 2 * 3**0.5])
    assert von_mises(solid_stress(plane, 0.3, "strain"))[0] == pytest.approx(5 * (1 - 0.3 + 0.09) ** 0.5)
