"""A plane model as a CalculiX or Abaqus input deck, in mm, N and MPa."""

import math
import re
import textwrap
import unicodedata
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from gearstudy.tasks._declare.views import Indices, PlaneModel

_ELEMENTS = {"stress": "CPS8", "strain": "CPE8"}
_PER_LINE = 8


def write(model: PlaneModel, title: str, path: Path) -> str:
    thickness = section_thickness(model)
    note = f"A plane-{model.plane} model for CalculiX or Abaqus, in mm, N and MPa"
    if thickness != model.thickness:
        note += (
            f"; its section is {thickness:g} mm thick instead of {model.thickness:g} mm, with the load "
            "scaled to match, which leaves stresses and displacements as they are"
        )
    note = f"{note}. {model.note}".strip()
    path.write_text("\n".join(_deck(model, thickness, title, note)) + "\n", encoding="ascii")
    return note


def section_thickness(model: PlaneModel) -> float:
    """CalculiX makes a plane element a solid one, which is in plane stress only if it is thin.

    So the section is a power of ten, and no thicker than the shortest edge of any element.
    """
    if model.plane == "strain":
        return model.thickness
    corners = model.points[model.cells[:, :4]]
    edges = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=-1)
    return min(model.thickness, float(f"1e{math.floor(math.log10(edges[edges > 0].min()))}"))


def _deck(model: PlaneModel, thickness: float, title: str, note: str) -> Iterator[str]:
    yield from (f"** {line}" for line in textwrap.wrap(_ascii(note), 77))
    yield from ("*HEADING", _ascii(title), "*NODE, NSET=NALL")
    for node, (x, y) in enumerate(model.points.tolist(), 1):
        yield f"{node}, {_number(x)}, {_number(y)}"
    yield f"*ELEMENT, TYPE={_ELEMENTS[model.plane]}, ELSET=EALL"
    for element, nodes in enumerate((model.cells + 1).tolist(), 1):
        yield ", ".join(map(str, [element, *nodes]))
    places = {re.sub(r"\W", "_", _ascii(name)).upper(): nodes for name, nodes in model.node_sets.items()}
    for name, members in (places | {"FIXED": model.fixed, "LOADED": model.loaded}).items():
        yield from _node_set(name, members)
    yield from ("*MATERIAL, NAME=GEAR", "*ELASTIC")
    yield f"{_number(model.youngs_modulus)}, {_number(model.poisson_ratio)}"
    yield from ("*SOLID SECTION, ELSET=EALL, MATERIAL=GEAR", _number(thickness))
    yield from ("*BOUNDARY", "FIXED, 1, 2", "*STEP", "*STATIC", "*CLOAD")
    forces = np.zeros_like(model.points)
    np.add.at(forces, model.loaded, model.forces * thickness / model.thickness)
    for loaded, axis in np.argwhere(forces).tolist():
        yield f"{loaded + 1}, {axis + 1}, {_number(forces[loaded, axis])}"
    yield from ("*NODE FILE", "U", "*EL FILE", "S", "*NODE PRINT, NSET=LOADED", "U", "*END STEP")


def _node_set(name: str, nodes: Indices) -> Iterator[str]:
    numbers = (np.unique(nodes) + 1).tolist()
    yield f"*NSET, NSET={name}"
    for start in range(0, len(numbers), _PER_LINE):
        yield ", ".join(map(str, numbers[start : start + _PER_LINE]))


def _number(value: float) -> str:
    """CalculiX reads the first 20 characters of a number and drops the rest, its exponent included."""
    return f"{value:.12e}"


def _ascii(text: str) -> str:
    return unicodedata.normalize("NFKD", " ".join(text.split())).encode("ascii", "replace").decode()
