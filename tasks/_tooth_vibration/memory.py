"""Refuses a model that would not fit in memory, from its mesh and before anything is assembled."""

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._tooth_vibration.declaration import GearDesign
from gearstudy.tasks._tooth_vibration.sector import Sector

# Measured: the sparse matrices and their factors, and the copies that are held of each dense array.
_BYTES_A_NODE = 30_000
_BASIS_COPIES, _LINE_COPIES, _COUPLING_COPIES = 1.3, 7, 3


def estimated_bytes(sector: Sector, teeth: int, modes: int) -> float:
    """More than the peak that solving adds. A node has four unknowns: x and y in each of two fields."""
    nodes, harmonics, line = len(sector.points), teeth // 2 + 1, 2 * len(sector.mid_space)
    lanczos_steps = max(32, 20 + 3 * modes / teeth)
    basis = harmonics * lanczos_steps * 4 * nodes
    on_line = harmonics * line**2
    coupling = 4 * nodes * line
    numbers = _BASIS_COPIES * basis + _LINE_COPIES * on_line + _COUPLING_COPIES * coupling
    return 8 * numbers + _BYTES_A_NODE * nodes


def check_memory(design: GearDesign, sector: Sector, modes: int) -> None:
    """Against an input and not the machine's memory, so that a study gives the same rows everywhere."""
    needed = estimated_bytes(sector, design.teeth, modes) / 1e9
    if needed > design.max_memory:
        raise InvalidDesign(
            f"This model needs up to {needed:.2g} GB of memory, more than max_memory = {design.max_memory:g} "
            f"GB. Lower refinement = {design.refinement:g} (1 is within 2% of the converged values) or "
            f"modes = {design.modes}, or raise max_memory if each worker has that much."
        )
