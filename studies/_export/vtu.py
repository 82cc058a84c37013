"""A solved mesh for ParaView."""

from pathlib import Path

import meshio
import numpy as np

from gearstudy.tasks._declare.views import SolvedMesh


def write(mesh: SolvedMesh, title: str, path: Path) -> str:
    points = np.pad(mesh.points, ((0, 0), (0, 3 - mesh.points.shape[1])))
    meshio.Mesh(points, [(mesh.cell_type, mesh.cells)], dict(mesh.point_data)).write(path, "vtu")
    names = list(mesh.point_data)
    shown = ", ".join(names if len(names) <= 5 else [*names[:4], "...", names[-1]])
    return (
        f"A mesh of {len(mesh.cells):,} elements, with {shown} at its {len(points):,} "
        "nodes. Lengths are in mm and stresses in MPa, in the order xx, yy, zz, xy, yz, xz."
    )
