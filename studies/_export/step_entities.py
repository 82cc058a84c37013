"""The entities of a STEP file (ISO 10303-21, AP214) that one solid needs, and the file around them."""

import textwrap
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gearstudy.tasks._declare.fields import Floats

# The standard allows a header's strings 256 characters.
_LONGEST_STRING = 200


class Basis(NamedTuple):
    """A clamped B-spline basis."""

    degree: int
    knots: Floats


class Use(NamedTuple):
    """An edge as a loop runs along it."""

    edge: str
    forward: bool = True


def reversed_loop(loop: Sequence[Use]) -> list[Use]:
    return [Use(edge, not forward) for edge, forward in reversed(loop)]


class Entities:
    """Each method adds entities, and returns the name of the last, such as "#12"."""

    def __init__(self) -> None:
        self._records: list[str] = []

    def add(self, record: str) -> str:
        self._records.append(record)
        return f"#{len(self._records)}"

    def point(self, xyz: Iterable[float]) -> str:
        return self.add(f"CARTESIAN_POINT('',{_reals(xyz)})")

    def vertex(self, point: str) -> str:
        return self.add(f"VERTEX_POINT('',{point})")

    def axes(self, z: float, upward: bool = True) -> str:
        """A frame on the z axis."""
        axis = self.add(f"DIRECTION('',{_reals((0, 0, 1 if upward else -1))})")
        reference = self.add(f"DIRECTION('',{_reals((1, 0, 0))})")
        return self.add(f"AXIS2_PLACEMENT_3D('',{self.point((0, 0, z))},{axis},{reference})")

    def circle(self, radius: float, z: float) -> str:
        """It runs clockwise as seen from +z."""
        return self.add(f"CIRCLE('',{self.axes(z, upward=False)},{_real(radius)})")

    def line(self, start: Floats, end: Floats) -> str:
        direction = self.add(f"DIRECTION('',{_reals((end - start) / np.linalg.norm(end - start))})")
        vector = self.add(f"VECTOR('',{direction},1.)")
        return self.add(f"LINE('',{self.point(start)},{vector})")

    def spline(self, basis: Basis, points: Iterable[str]) -> str:
        knots, counts = np.unique(basis.knots, return_counts=True)
        return self.add(
            f"B_SPLINE_CURVE_WITH_KNOTS('',{basis.degree},{_list(points)},.UNSPECIFIED.,.F.,.F.,"
            f"{_list(map(str, counts))},{_reals(knots)},.UNSPECIFIED.)"
        )

    def spline_surface(self, u: Basis, v: Basis, points: Iterable[Iterable[str]]) -> str:
        (u_knots, u_counts), (v_knots, v_counts) = (np.unique(b.knots, return_counts=True) for b in (u, v))
        net = ",\n".join(map(_list, points))
        return self.add(
            f"B_SPLINE_SURFACE_WITH_KNOTS('',{u.degree},{v.degree},({net}),.UNSPECIFIED.,.F.,.F.,.F.,"
            f"{_list(map(str, u_counts))},{_list(map(str, v_counts))},{_reals(u_knots)},{_reals(v_knots)},"
            ".UNSPECIFIED.)"
        )

    def plane(self, z: float) -> str:
        """Its normal is +z."""
        return self.add(f"PLANE('',{self.axes(z)})")

    def cone(self, radius: float, z: float, slope: float) -> str:
        """Through a circle, with d radius/dz = `slope`; a cylinder at 0. Its normal leaves the axis."""
        if not slope:
            return self.add(f"CYLINDRICAL_SURFACE('',{self.axes(z)},{_real(radius)})")
        axes, half_angle = self.axes(z, upward=slope > 0), np.arctan(abs(slope))
        return self.add(f"CONICAL_SURFACE('',{axes},{_real(radius)},{_real(half_angle)})")

    def edge(self, start: str, end: str, curve: str) -> str:
        return self.add(f"EDGE_CURVE('',{start},{end},{curve},.T.)")

    def face(self, surface: str, outward: bool, loops: Sequence[Sequence[Use]]) -> str:
        """`outward`: the surface's normal leaves the material. The first loop is the outer one.

        Seen from outside the material, the face lies to the left of each loop.
        """
        bounds: list[str] = []
        for loop in loops:
            uses = [self.add(f"ORIENTED_EDGE('',*,*,{edge},{_logical(forward)})") for edge, forward in loop]
            edges = self.add(f"EDGE_LOOP('',{_list(uses)})")
            bounds.append(self.add(f"{'FACE_BOUND' if bounds else 'FACE_OUTER_BOUND'}('',{edges},.T.)"))
        return self.add(f"ADVANCED_FACE('',{_list(bounds)},{surface},{_logical(outward)})")

    def solid(self, faces: Sequence[str], name: str, uncertainty: float) -> str:
        """The faces as the one solid of a part, in mm. Points closer than `uncertainty` are the same."""
        add, title = self.add, _string(name)
        shell = add(f"CLOSED_SHELL('',{_list(faces)})")
        solid = add(f"MANIFOLD_SOLID_BREP({title},{shell})")
        mm = add("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))")
        radian = add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))")
        steradian = add("(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())")
        accuracy = add(
            f"UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({_real(uncertainty)}),{mm},"
            "'distance_accuracy_value','')"
        )
        space = add(
            f"(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({accuracy})) "
            f"GLOBAL_UNIT_ASSIGNED_CONTEXT(({mm},{radian},{steradian})) REPRESENTATION_CONTEXT('','3D'))"
        )
        shape = add(f"ADVANCED_BREP_SHAPE_REPRESENTATION({title},({self.axes(0)},{solid}),{space})")
        application = add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')")
        protocol = "'international standard','automotive_design',2000"
        add(f"APPLICATION_PROTOCOL_DEFINITION({protocol},{application})")
        discipline = add(f"PRODUCT_CONTEXT('',{application},'mechanical')")
        product = add(f"PRODUCT({title},{title},'',({discipline}))")
        add(f"PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))")
        version = add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
        stage = add(f"PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')")
        definition = add(f"PRODUCT_DEFINITION('design','',{version},{stage})")
        defined_shape = add(f"PRODUCT_DEFINITION_SHAPE('','',{definition})")
        return add(f"SHAPE_DEFINITION_REPRESENTATION({defined_shape},{shape})")

    def save(self, path: Path, name: str, description: str) -> None:
        parts = _list(map(_string, textwrap.wrap(description, _LONGEST_STRING)))
        now = _string(datetime.now(UTC).isoformat(timespec="seconds"))
        system = _string(f"gearstudy {metadata.version('gearstudy')}")
        with path.open("w", encoding="ascii", newline="\n") as file:
            file.write(
                f"ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION({parts},'2;1');\n"
                f"FILE_NAME({_string(name)},{now},(''),(''),{system},{system},'');\n"
                "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n"
            )
            file.writelines(f"#{number}={record};\n" for number, record in enumerate(self._records, 1))
            file.write("ENDSEC;\nEND-ISO-10303-21;\n")


def _real(value: float) -> str:
    """A real must have its decimal point."""
    digits, mark, exponent = f"{value:.13G}".partition("E")
    return f"{digits}{'' if '.' in digits else '.'}{mark}{exponent}"


def _reals(values: Iterable[float]) -> str:
    return _list(map(_real, values))


def _list(items: Iterable[str]) -> str:
    """In lines of bounded length, which old readers need."""
    parts = list(items)
    if len(parts) <= 20:
        return f"({','.join(parts)})"
    return "({})".format(",\n".join(",".join(parts[at : at + 20]) for at in range(0, len(parts), 20)))


def _logical(value: bool) -> str:
    return ".T." if value else ".F."


def _string(text: str) -> str:
    doubled = text.replace("\\", "\\\\").replace("'", "''")
    encoded = (
        c if " " <= c <= "~" else f"\\X2\\{c.encode('utf-16-be').hex().upper()}\\X0\\" for c in doubled
    )
    return f"'{''.join(encoded)}'"
