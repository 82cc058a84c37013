"""Every load case through a mesh cycle, solved in the compiled kernel."""

import math
from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.kernel import library
from gearstudy.tasks._loaded_contact import structs
from gearstudy.tasks._loaded_contact.declaration import ContactInputs
from gearstudy.tasks._loaded_contact.members import Member, Stage
from gearstudy.tasks._loaded_contact.modification import MICROMETRE, modification_of

# Modules. Teeth that bend further have long since broken, and the model's small angles fail.
_GREATEST_APPROACH = 0.1


@dataclass(frozen=True)
class Cycle:
    """In mm, N and MPa. The first two axes of a case's result are the torques, rising, and the tolerances.

    The tolerance of 0 comes first, so [-1, 0] is the nominal case.
    """

    torques: Floats
    forces: Floats  # F at each torque
    lag: Floats  # cases × positions
    slice_force: Floats  # cases × slices: the mean over the positions
    tip_force: Floats  # cases: the mean force off the path of contact
    pressure: Floats  # cases
    worst_root_stress: tuple[float, ...]  # members
    # Of the nominal case alone.
    stiffness: Floats  # positions: dF/dδ
    pressure_curve: Floats  # positions
    root_stress: Floats  # members × positions
    pattern: Floats  # bands × slices
    pair_force: Floats  # on one tooth pair, at each step of its way through the mesh
    sliding_moment: float  # the mean of Σ f |L - L_C|


def solve_cycle(design: ContactInputs, stage: Stage) -> Cycle:
    drive, torques = drive_of(design, stage), _torques(design)
    found = library.run("mesh_cycle", drive, structs.Cycle)
    _check_outcome(found.outcome, design)
    positions, slices = drive.positions, drive.slices

    def by_case(address: int, *shape: int) -> Floats:
        return library.copied(address, len(torques), drive.case_count // len(torques), *shape)[::-1]

    return Cycle(
        torques=np.array(torques),
        forces=np.array([_force(stage, torque) for torque in torques]),
        lag=by_case(found.lag, positions),
        slice_force=by_case(found.face_load, slices) / positions,
        tip_force=by_case(found.tip_load) / positions,
        pressure=by_case(found.pressure),
        worst_root_stress=tuple(found.worst_root_stress),
        stiffness=library.copied(found.stiffness, positions),
        pressure_curve=library.copied(found.pressure_curve, positions),
        root_stress=library.copied(found.root_stress, 2, positions),
        pattern=library.copied(found.pattern, structs.BANDS, slices),
        pair_force=library.copied(found.pair_load, found.pairs * positions),
        sliding_moment=found.sliding_moment / positions,
    )


def drive_of(design: ContactInputs, stage: Stage) -> structs.Drive:
    pair, cases = stage.pair, _load_cases(design, stage)
    drive = structs.Drive(
        *(_member(design, member) for member in stage.members),
        module=design.module,
        face_width=design.face_width,
        helix_angle=pair.system.beta,
        base_helix_angle=pair.system.beta_b,
        working_angle=pair.alpha_w,
        center_distance=pair.a,
        base_pitch=pair.system.base_pitch,
        poisson_ratio=design.poisson_ratio,
        greatest_approach=_GREATEST_APPROACH * design.module,
        positions=design.positions,
        slices=slice_count(design),
        case_count=len(cases),
        cases=(structs.LoadCase * len(cases))(*cases),
    )
    vars(drive)["stage"] = stage  # keeps alive the tables that it points to
    return drive


def slice_count(design: ContactInputs) -> int:
    return design.slices or min(max(math.ceil(2 * design.face_width / design.module - 1e-9), 24), 60)


def _torques(design: ContactInputs) -> list[float]:
    least, steps = design.min_torque, design.torque_steps - 1
    if least is None:
        return [design.torque]
    if least > design.torque:
        raise InvalidDesign(
            f"min_torque = {least:g} N·m is above torque = {design.torque:g} N·m, which is the greatest. "
            "Lower min_torque, or raise torque."
        )
    return [*(least + (design.torque - least) * step / steps for step in range(steps)), design.torque]


def _force(stage: Stage, torque: float) -> float:
    """F = T/r_b1, along the transverse line of action."""
    return 2000 * torque / float(stage.pair.pinion.d_b)


def _load_cases(design: ContactInputs, stage: Stage) -> list[structs.LoadCase]:
    """From the greatest torque down. Each case names the earlier one that is most like it."""
    tolerance = design.misalignment_tolerance
    offsets = (0, -tolerance, tolerance) if tolerance else (0,)
    cases: list[structs.LoadCase] = []
    for torque in reversed(_torques(design)):
        middle = design.misalignment + design.load_misalignment * torque / design.torque
        for offset in offsets:
            start = max(len(cases) - len(offsets), 0) if cases else -1
            cases.append(structs.LoadCase(_force(stage, torque), (middle + offset) * MICROMETRE, start))
    return cases


def _member(design: ContactInputs, member: Member) -> structs.Member:
    gear = member.gear
    return structs.Member(
        radius=gear.d / 2,
        base_radius=gear.d_b / 2,
        tip_radius=gear.d_a / 2,
        start_roll=member.start_roll,
        tip_roll=gear.tip_roll,
        modulus=design.own(member.name, "youngs_modulus"),
        modification=structs.Modification(*modification_of(design, member.name)),
        tables=member.tables.struct,
    )


def _check_outcome(outcome: int, design: ContactInputs) -> None:
    if outcome == structs.OVERLOADED:
        raise InvalidDesign(
            f"At torque = {design.torque:g} N·m the teeth give way by more than {_GREATEST_APPROACH:g} "
            "modules, which is beyond this model. Lower torque, or raise module, face_width or "
            "youngs_modulus."
        )
    if outcome == structs.UNSETTLED:
        raise InvalidDesign(
            "The contact forces do not settle. Check the sizes of the torques and the modifications, or "
            "change slices."
        )
