"""The tip's displacement under a unit force across it, as a sum over damped modes. Units are consistent."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._geometry.bisection import zero_of

_SWEEP_STEPS, _SWEEP_REACH = 1000, 1.2
_PULSE_STEPS, _RINGING_STEPS, _STEPS_A_PERIOD = 200, 1000, 200
_SETTLED = 0.02


@dataclass(frozen=True)
class Oscillators:
    """Modes of angular frequency `omega` and gain G. Those left out act statically, through `residual`."""

    omega: Floats
    gains: Floats
    damping: float
    residual: float


@dataclass(frozen=True)
class Sweep:
    omega: Floats
    amplitude: Floats
    peak_omega: float
    peak: float


@dataclass(frozen=True)
class Transient:
    time: Floats
    displacement: Floats
    peak: float
    settling_time: float


def sweep(tip: Oscillators, natural: Floats) -> Sweep:
    """|C0 + Σ G_i/(ω_i² - ω² + 2iζ ω_i ω)|. The peak is sought at the `natural` frequencies too."""
    even = np.linspace(0, _SWEEP_REACH * natural[-1], _SWEEP_STEPS + 1)
    omega = np.append(even, natural)[:, None]
    dynamic = tip.omega**2 - omega**2 + 2j * tip.damping * tip.omega * omega
    amplitude = abs(tip.residual + (tip.gains / dynamic).sum(axis=1))
    return Sweep(even, amplitude[: len(even)], float(omega[amplitude.argmax(), 0]), float(amplitude.max()))


def impulse_response(tip: Oscillators, duration: float, period: float) -> Transient:
    """From rest, under the force sin Wt up to T = π/W. With d = ω sqrt(1 - ζ²) and s = -ζω + id,

    u = C0 force + Σ G Im z/d,   z = (W e^st - W cos Wt - s sin Wt)/(s² + W²),   later z(T) e^s(t - T).

    The ringing is sampled in steps of the first mode's `period`.
    """
    damped = tip.omega * math.sqrt(1 - tip.damping**2)
    s, weights = -tip.damping * tip.omega + 1j * damped, tip.gains / damped
    w = np.divide(math.pi, duration)
    during = np.linspace(0, duration, _PULSE_STEPS + 1)
    t = during[:, None]
    z = (w * np.exp(s * t) - w * np.cos(w * t) - s * np.sin(w * t)) / (s**2 + w**2)
    after = np.arange(1, _RINGING_STEPS + 1) * period / _STEPS_A_PERIOD
    ringing = z[-1] * np.exp(s * after[:, None])
    displacement = np.append(tip.residual * np.sin(w * during) + z.imag @ weights, ringing.imag @ weights)
    peak = float(abs(displacement).max())
    amplitudes = weights * abs(z[-1])

    def calm(wait: float) -> Any:
        return _SETTLED * peak - amplitudes @ np.exp(s.real * wait)

    wait = 0.0
    if calm(0) < 0:
        # No mode dies away more slowly than the first.
        longest = np.log(amplitudes.sum() / (_SETTLED * peak)) / -s.real.max()
        wait = zero_of(calm, 0, float(longest))
    return Transient(np.append(during, duration + after), displacement, peak, duration + wait)
