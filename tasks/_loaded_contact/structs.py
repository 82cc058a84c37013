"""The structs of the kernel's contact jobs, field for field. The C source says what each means."""

from ctypes import POINTER, Structure, c_double, c_int, c_void_p

from gearstudy.tasks._fem.kernel.structs import Gear, Mesh, Model, Shape, fields_of

TERMS, BANDS = 8, 16
SOLVED, OVERLOADED, UNSETTLED = range(3)


class VirtualGear(Structure):
    _fields_ = (("gear", Gear), ("shape", Shape), ("model", Model), ("mesh", Mesh), ("neighbours", c_int))


class Tables(Structure):
    _fields_ = (
        *fields_of(
            c_double, "radius base_radius base_half_angle form_roll lowest_stress_roll tip_roll wind_up"
        ),
        *fields_of(c_int, "neighbours samples"),
        *fields_of(c_void_p, "tooth body stress"),
    )


class Modification(Structure):
    _fields_ = (
        *fields_of(c_double, "tip_relief tip_relief_length profile_crown profile_slope"),
        *fields_of(c_double, "end_relief end_relief_length lead_crown lead_slope"),
        ("parabolic", c_int),
    )


class Member(Structure):
    _fields_ = (
        *fields_of(c_double, "radius base_radius tip_radius start_roll tip_roll modulus"),
        ("modification", Modification),
        ("tables", Tables),
    )


class LoadCase(Structure):
    _fields_ = (*fields_of(c_double, "force misalignment"), ("start", c_int))


class Drive(Structure):
    _fields_ = (
        *fields_of(Member, "pinion gear"),
        *fields_of(c_double, "module face_width helix_angle base_helix_angle working_angle center_distance"),
        *fields_of(c_double, "base_pitch poisson_ratio greatest_approach"),
        *fields_of(c_int, "positions slices case_count"),
        ("cases", POINTER(LoadCase)),
    )


class Cycle(Structure):
    _fields_ = (
        *fields_of(c_int, "outcome pairs"),
        *fields_of(c_void_p, "lag face_load tip_load pressure"),
        ("worst_root_stress", c_double * 2),
        *fields_of(c_void_p, "stiffness pressure_curve root_stress pattern pair_load"),
        ("sliding_moment", c_double),
    )
