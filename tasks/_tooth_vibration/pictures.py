"""Pictures of a gear: its shape, stress, modes, responses and meshing."""

import math

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Field, Indices, Line, Picture
from gearstudy.tasks._fem.elasticity import von_mises
from gearstudy.tasks._geometry.arrays import Points
from gearstudy.tasks._geometry.polar import as_columns, from_polar
from gearstudy.tasks._tooth_vibration.analysis import analyse, scales
from gearstudy.tasks._tooth_vibration.declaration import GearDesign, VibrationResult
from gearstudy.tasks._tooth_vibration.drawing import gear_outline
from gearstudy.tasks._tooth_vibration.solution import VibrationSolution
from gearstudy.tasks._tooth_vibration.whole_gear import WholeGear

_MODE_PICTURES = 3
# A mode is drawn this far out of shape, as a share of the tooth's depth or pitch, whichever is less.
_SWING = 0.3
# In tip radii: less than a pixel.
_SMOOTH = 2e-4
# A six-node triangle as four flat ones.
_QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]
_MICRO = 1e6
_MICROMETRES = 1e3


def pictures(design: GearDesign) -> list[Picture]:
    result, solution = analyse(design)
    gear = WholeGear(solution.sector, design.teeth)
    # Degenerate modes share a harmonic and a frequency, and the second has the phase of 90°.
    distinct = np.flatnonzero(solution.modes.phases < math.pi / 2)[:_MODE_PICTURES]
    return [
        _gear(design, solution),
        Picture(
            "Tooth outline",
            "x (mm)",
            "y (mm)",
            [Line("tooth", result.outline_x, result.outline_y)],
            caption="One tooth, from mid-space to mid-space.",
            to_scale=True,
        ),
        _stress(design, result, solution, gear),
        *(_mode(design, result, solution, gear, place, index) for place, index in enumerate(distinct, 1)),
        *_responses(design, result),
    ]


def _gear(design: GearDesign, solution: VibrationSolution) -> Picture:
    outline = design.tip_radius * gear_outline(solution.outline, design.teeth, _SMOOTH)
    bore = from_polar(design.bore_radius, np.linspace(0, math.tau, 73))
    return Picture(
        "Gear",
        "x (mm)",
        "y (mm)",
        [Line("gear", outline[:, 0], outline[:, 1], "body"), Line("bore", bore.real, bore.imag, "guide")],
        caption=f"{design.teeth} teeth of the {design.profile!r} profile. The bore is held fixed.",
        to_scale=True,
        overlay=False,
    )


def _stress(
    design: GearDesign, result: VibrationResult, solution: VibrationSolution, gear: WholeGear
) -> Picture:
    stress = scales(design).stress * von_mises(gear.stress(solution.static, design.poisson_ratio))
    cells = gear.cells.reshape(design.teeth, -1, 6)[[-1, 0, 1]].reshape(-1, 6)
    # On a gear of many teeth the body would dwarf them.
    floor = solution.outline.root - 1.5 * (1 - solution.outline.root)
    cells = cells[abs(gear.points[cells]).max(axis=1) > floor]
    triangles = cells[:, _QUARTERS].reshape(-1, 3)
    return Picture(
        "Static stress",
        "x (mm)",
        "y (mm)",
        field=_field(design.tip_radius * gear.points, triangles, stress, "von Mises stress (MPa)"),
        caption=f"{design.load:g} N act along +x on the middle tooth's tip. "
        f"The root stress is {result.root_stress:.4g} MPa.",
        to_scale=True,
        overlay=False,
    )


def _mode(
    design: GearDesign,
    result: VibrationResult,
    solution: VibrationSolution,
    gear: WholeGear,
    place: int,
    index: int,
) -> Picture:
    shape, modes, outline = gear.mode_shape(solution, index), solution.modes, solution.outline
    moved = gear.points + _SWING * min(1 - outline.root, 2 * outline.half_pitch) * shape
    frequency = result.first_frequency * math.sqrt(modes.eigenvalues[index] / modes.eigenvalues[0])
    harmonic = modes.harmonics[index]
    which = (
        f"Mode {index + 1}" if solution.model.single[harmonic] else f"Twin modes {index + 1} and {index + 2}"
    )
    return Picture(
        f"Mode shape {place}",
        "x (mm)",
        "y (mm)",
        field=_field(
            design.tip_radius * moved, gear.cells[:, :3], np.abs(shape), "displacement (share of greatest)"
        ),
        caption=f"{which}: {frequency / 1e3:,.5g} kHz, harmonic index {harmonic}. The shape is exaggerated.",
        to_scale=True,
        overlay=False,
    )


def _field(points: Points, triangles: Indices, values: Floats, label: str) -> Field:
    used, renumbered = np.unique(triangles, return_inverse=True)
    return Field(as_columns(points[used]), renumbered.reshape(-1, 3), values[used], label)


def _responses(design: GearDesign, result: VibrationResult) -> list[Picture]:
    turn = np.linspace(0, 360 / design.teeth, len(result.mesh_lead), endpoint=False)
    return [
        Picture(
            "Frequency response",
            "frequency (kHz)",
            "tip amplitude (µm)",
            [Line("amplitude", result.response_frequency / 1e3, _MICROMETRES * result.response_amplitude)],
            caption=f"The tip's displacement under a harmonic force of {design.load:g} N.",
            log_y=True,
        ),
        Picture(
            "Response to a blow",
            "time (µs)",
            "tip displacement (µm)",
            [
                Line(
                    "displacement",
                    _MICRO * result.transient_time,
                    _MICROMETRES * result.transient_displacement,
                )
            ],
            caption=f"The tip's displacement during and after a half-sine pulse of {design.load:g} N.",
        ),
        Picture(
            "Mesh lead",
            "turn of the driver (degrees)",
            "lead of the driven gear (degrees)",
            [
                Line("lead", turn, result.mesh_lead),
                Line("centred in the space", turn[[0, -1]], np.zeros(2), "guide"),
            ],
            caption="Two such gears through one pitch. Teeth that mesh evenly give a level line.",
        ),
    ]
