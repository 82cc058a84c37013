"""The solid's displacement, by conjugate gradients. Young's modulus, the module and the load are 1."""

from dataclasses import dataclass

import numpy as np

from gearstudy.tasks._bevel_root.face import FaceModes
from gearstudy.tasks._bevel_root.modal import ModalFactors
from gearstudy.tasks._bevel_root.section import Section
from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._fem.allocator import keep_freed_memory
from gearstudy.tasks._fem.grid import Grid, Model
from gearstudy.tasks._geometry.pair import Contact

# Of the residual against the load, both in the preconditioner's energy norm, times the steps taken:
# the more steps a solid needs, the further its error can exceed its residual.
TOLERANCE = 3e-3
MOST_STEPS = 3000


@dataclass(frozen=True)
class SolidSolution:
    """`displacement` is 2 × teeth × modes × rows × columns × 3: each tooth's half at x > 0, then the other.

    Every half is turned and mirrored onto the loaded half pitch, whose heel has the nodes `points`.
    """

    grid: Grid
    points: Floats
    modes: FaceModes
    poisson_ratio: float
    displacement: Floats
    steps: int


def solve(grid: Grid, modes: FaceModes, contact: Contact, model: Model) -> SolidSolution:
    keep_freed_memory()
    section = Section(modes.cone, grid, model.poisson_ratio)
    at_nodes = np.zeros_like(section.points)
    rows, shares = grid.flank_shares(contact.radius)
    at_nodes[rows, -1] = np.outer(shares, contact.share * modes.cone.load_direction(contact))
    load = np.zeros((section.strips, len(modes.load), 2, model.teeth, section.own))
    load[:, :, :, model.teeth // 2] = (
        section.by_strip(at_nodes)[:, None, None] * modes.load[:, None, None] / 2
    )
    displacement, steps = _conjugate_gradients(
        section, modes, ModalFactors(section, modes, model.teeth), load
    )
    even, odd = np.moveaxis(section.by_node(displacement), 0, 2)
    return SolidSolution(
        grid, section.points, modes, model.poisson_ratio, np.array([even + odd, even - odd]), steps
    )


def _conjugate_gradients(
    section: Section, modes: FaceModes, factors: ModalFactors, load: Floats
) -> tuple[Floats, int]:
    """K is the preconditioner P and the coupling between modes. P times a direction needs no product:
    P z = r, so it follows the direction's own recurrence."""
    between = modes.coupling - np.diag(modes.coupling.diagonal())
    coupling = [(between, section.a01.mT), (between.T, section.a01)]
    displacement, direction, own_forces = np.zeros((3, *load.shape))
    residual, previous, start = load.copy(), np.inf, 0.0
    # A narrow face bends like a plate, which the preconditioner makes too stiff, so early steps miss it.
    expected = max(12, 30 / modes.cone.face_width)
    for step in range(MOST_STEPS):
        correction = factors.solve(residual)
        energy = float(np.vdot(residual, correction))
        start = start or energy
        goal = start * (TOLERANCE / max(step, expected)) ** 2
        if not energy > goal:
            # Rounding can part the recurrence from the truth, so the answer is put back into K.
            whole = [
                (np.diag(modes.stretch), section.a00),
                (modes.coupling, section.a01.mT),
                (modes.coupling.T, section.a01),
                (np.eye(len(between)), section.a11),
            ]
            residual = load - _product(section, whole, displacement)
            correction = factors.solve(residual)
            energy, previous = float(np.vdot(residual, correction)), np.inf
            if abs(energy) <= 2 * goal:
                return displacement, step
        direction *= energy / previous
        direction += correction
        own_forces *= energy / previous
        own_forces += residual
        forces = own_forces + _product(section, coupling, direction)
        length = energy / float(np.vdot(direction, forces))
        displacement += length * direction
        residual -= length * forces
        previous = energy
    raise InvalidDesign(
        f"The solid's equations do not converge in {MOST_STEPS} steps, with a face "
        f"{modes.cone.face_width:.3g} modules wide. Raise face_width or lower model_depth."
    )


def _product(section: Section, terms: list[tuple[Floats, Floats]], displacement: Floats) -> Floats:
    """The forces of a sum of Kronecker products, each of a matrix of modes and the transposed strips."""
    strips, row, own = section.strips, section.row, section.own
    whole = np.empty((*displacement.shape[:-1], own + row))
    whole[..., :own], whole[:-1, ..., own:], whole[-1, ..., own:] = (
        displacement,
        displacement[1:, ..., :row],
        0,
    )
    by_mode = whole.reshape(strips, displacement.shape[1], -1)
    first, *rest = ((along @ by_mode).reshape(strips, -1, own + row) @ across for along, across in terms)
    forces = sum(rest, first).reshape(whole.shape)
    forces[1:, ..., :row] += forces[:-1, ..., own:]
    return forces[..., :own]
