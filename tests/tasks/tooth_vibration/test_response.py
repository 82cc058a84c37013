import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from gearstudy.tasks._tooth_vibration.response import Oscillators, impulse_response, sweep


def test_one_mode_resonates_at_its_quality_factor():
    omega = np.array([3.0])
    found = sweep(Oscillators(omega, np.array([18.0]), damping=0.001, residual=0), omega)
    assert (found.amplitude[0], found.peak, found.peak_omega) == pytest.approx((2, 2 / 0.002, 3))


@pytest.mark.parametrize(("duration", "zeta"), [(0.3, 0.02), (math.pi, 0.001), (9, 0.5)])
def test_the_impulse_response_matches_time_stepping(duration, zeta):
    omega, gains = np.array([1, 2.7]), np.array([0.8, 3])
    found = impulse_response(Oscillators(omega, gains, zeta, residual=0.2), duration, math.tau)

    def force(t):
        return np.sin(math.pi * t / duration) * (t <= duration)

    def motion(t, state):
        q, speed = state[:2], state[2:]
        return [*speed, *(force(t) - 2 * zeta * omega * speed - omega**2 * q)]

    steps = solve_ivp(motion, (0, found.time[-1]), np.zeros(4), "DOP853", found.time, rtol=1e-10, atol=1e-12)
    np.testing.assert_allclose(found.displacement, gains @ steps.y[:2] + 0.2 * force(found.time), atol=1e-7)


def test_a_sharp_tap_settles_by_the_logarithmic_decrement():
    zeta = 0.001
    found = impulse_response(Oscillators(np.ones(1), np.ones(1), zeta, residual=0), 1e-4, math.tau)
    assert found.settling_time == pytest.approx(math.log(50) / zeta + math.pi / 2, rel=1e-5)
