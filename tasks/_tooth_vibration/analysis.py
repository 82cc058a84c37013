"""From a design to its outputs, in the user's units."""

import math
from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._tooth_vibration.declaration import GearDesign, VibrationResult
from gearstudy.tasks._tooth_vibration.outline import tooth_outline
from gearstudy.tasks._tooth_vibration.pair import RigidMeshing, mesh_pair
from gearstudy.tasks._tooth_vibration.proportions import proportions
from gearstudy.tasks._tooth_vibration.response import Oscillators, impulse_response, sweep
from gearstudy.tasks._tooth_vibration.solution import VibrationSolution, solve

# kg/m³ as tonnes/mm³, which goes with mm, N and s, and as kg/mm³.
_TONNES, _KILOGRAMS = 1e-12, 1e-9
_HALF_OUTLINE_STEPS = 100
# Of two degenerate modes, the one that the force does not drive has a gain of rounding size.
_UNDRIVEN = 1e-28


@dataclass(frozen=True)
class Scales:
    """What a unit of the solution is in mm (of displacement under `load`), MPa and s."""

    displacement: float
    stress: float
    time: float


def scales(design: GearDesign) -> Scales:
    per_width = design.load / design.face_width
    slowness = math.sqrt(design.density * _TONNES / design.youngs_modulus)
    return Scales(
        per_width / design.youngs_modulus, per_width / design.tip_radius, design.tip_radius * slowness
    )


def analyse(design: GearDesign) -> tuple[VibrationResult, VibrationSolution]:
    outline = tooth_outline(design)
    pair = mesh_pair(outline, design.clearance)
    solution = solve(outline, design)
    # An overflow is reported as an invalid design, not as a warning.
    with np.errstate(all="ignore"):
        result = _result(design, solution, pair)
    for name, value in vars(result).items():
        if not np.isfinite(value).all():
            raise InvalidDesign(
                f"{name} is beyond the range of numbers. Check the units of the radii, face_width, "
                "youngs_modulus, density, load and pulse_duration."
            )
    return result, solution


def _result(design: GearDesign, solution: VibrationSolution, pair: RigidMeshing) -> VibrationResult:
    scale, ra, outline = scales(design), design.tip_radius, solution.outline
    hertz = float(np.divide(1, math.tau * scale.time))
    omega, gains = np.sqrt(solution.modes.eigenvalues), solution.tip_gains
    driven = gains > _UNDRIVEN * gains.max()
    residual = solution.compliance - float(np.sum(gains / omega**2))
    tip = Oscillators(omega[driven], gains[driven], design.damping_ratio, residual)
    harmonic = sweep(tip, omega)
    period = math.tau / float(omega[0])
    transient = impulse_response(
        tip, design.pulse_duration * math.tau * hertz if design.pulse_duration else period, period
    )
    frequencies = hertz * omega[: design.modes]
    left = ra * outline.at(np.linspace(0, outline.length[-1], _HALF_OUTLINE_STEPS + 1))
    tooth = np.append(left, -left[-2::-1].conj())
    area = 2 * design.teeth * outline.area(design.bore_radius / ra) * ra * ra
    return VibrationResult(
        first_frequency=float(frequencies[0]),
        mean_frequency=float(frequencies.mean()),
        tip_compliance=solution.compliance / design.youngs_modulus / design.face_width,
        root_stress=scale.stress * solution.root_strain,
        peak_amplitude=scale.displacement * harmonic.peak,
        peak_frequency=hertz * harmonic.peak_omega,
        peak_displacement=scale.displacement * transient.peak,
        settling_time=scale.time * transient.settling_time,
        mass=area * design.face_width * design.density * _KILOGRAMS,
        center_distance=ra * pair.centres,
        transmission_error=math.degrees(pair.transmission_error),
        backlash=math.degrees(pair.backlash),
        frequencies=frequencies,
        response_frequency=hertz * harmonic.omega,
        response_amplitude=scale.displacement * harmonic.amplitude,
        transient_time=scale.time * transient.time,
        transient_displacement=scale.displacement * transient.displacement,
        mesh_lead=np.degrees(pair.lead),
        outline_x=tooth.real.copy(),
        outline_y=tooth.imag.copy(),
        **proportions(design, outline, math.degrees(pair.backlash)),
    )
