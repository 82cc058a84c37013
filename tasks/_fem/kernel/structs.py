"""The structs that the kernel's jobs take and give, field for field. The C source says what each means."""

from ctypes import POINTER, Structure, c_double, c_int, c_void_p
from typing import Any

RIGHT, LEFT = range(2)
FLAT, SMOOTH, KINKED = range(3)
TABLED, RACK, CIRCLE, SPLINE = range(4)
STATIONS, PLACES, POINTS, ARRAYS = 201, 89, 101, 5


def fields_of(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


# geometry.h


class Gear(Structure):
    _fields_ = fields_of(
        c_double, "teeth pressure_angle shift thinning base_radius base_half_angle tip_radius root_radius"
    )


class Pair(Structure):
    _fields_ = fields_of(Gear, "gear mate") + fields_of(c_double, "center_distance closest_distance")


class Table(Structure):
    _fields_ = (*fields_of(c_int, "bend intervals"), ("rows", POINTER(c_double)))


class Shape(Structure):
    _fields_ = (
        *fields_of(c_int, "kind count"),
        *fields_of(c_double, "radius start strength center width first_contact form_roll"),
        ("log_radii", POINTER(c_double)),
        ("tables", POINTER(Table)),
    )


# solver.h


class Model(Structure):
    _fields_ = fields_of(c_int, "teeth plane_strain") + fields_of(c_double, "depth poisson_ratio")


class Mesh(Structure):
    _fields_ = (
        ("fineness", c_double),
        *fields_of(c_int, "order flank curve root rim"),
        *fields_of(c_double, "across rise"),
    )
    __hash__ = object.__hash__


class Load(Structure):
    _fields_ = (*fields_of(c_double, "roll force"), ("side", c_int))


class Spaces(Structure):
    _fields_ = (("samples", c_int), *fields_of(c_void_p, "arc ahead behind"))


# outline_jobs.c


class HalfTooth(Structure):
    _fields_ = (("gear", Gear), ("shape", Shape))


class Problem(Structure):
    _fields_ = (
        *fields_of(POINTER(HalfTooth), "right left"),
        ("model", Model),
        ("mesh", Mesh),
        ("load_count", c_int),
        ("loads", POINTER(Load)),
    )


class Nodes(Structure):
    _fields_ = (
        *fields_of(c_int, "order rows columns form_row root_row sample_count"),
        *fields_of(c_double, "flank_height flank_growth"),
        *fields_of(c_void_p, "nodes arc samples"),
    )


class Condensed(Structure):
    _fields_ = (
        ("nodes", Nodes),
        *fields_of(c_int, "cut_size samples"),
        *fields_of(c_void_p, "stiffness forces"),
        ("arc", c_void_p * 2),
        *fields_of(c_void_p, "stress axis"),
    )


# search_jobs.c


class Candidate(Structure):
    _fields_ = (
        ("pair", POINTER(Pair)),
        ("shape", POINTER(Shape)),
        ("model", Model),
        ("mesh", Mesh),
        ("load", Load),
    )


class Gaps(Structure):
    _fields_ = (("form_roll", c_double), ("undercut", c_int), ("gaps", c_void_p))


class Tension(Structure):
    _fields_ = (("peak", c_double), ("at_places", c_void_p))


# root_job.c


class Design(Structure):
    _fields_ = (
        ("pair", Pair),
        ("shape", Shape),
        ("model", Model),
        ("mesh", Mesh),
        ("mate_tool_radius", c_double),
    )


class Root(Structure):
    _fields_ = (
        *fields_of(
            c_double, "tension compression form_factor stress_correction_factor iso_stress mate_iso_stress"
        ),
        *fields_of(c_double, "contact_ratio load_radius form_radius mate_clearance mate_root_clearance"),
        ("undercut", c_int),
        ("arrays", c_void_p),
    )


class TwoSidedDesign(Structure):
    _fields_ = (("drive", Design), ("coast_pair", Pair), ("coast_shape", Shape))


class TwoSidedRoot(Structure):
    _fields_ = (("drive", Root), *fields_of(c_double, "tension compression contact_ratio form_radius"))
