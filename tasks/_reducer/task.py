"""The task `reducer`."""

from math import pi

from gearstudy.tasks._declare.arrays import ArrayTask, InvalidRows
from gearstudy.tasks._declare.margins import margin_limits
from gearstudy.tasks._declare.rowwise import by_member, compacted, raised
from gearstudy.tasks._declare.views import Views
from gearstudy.tasks._reducer.declaration import ReducerDesign, ReducerResult
from gearstudy.tasks._reducer.layout import check_bores, mass_of
from gearstudy.tasks._reducer.notes import NOTES
from gearstudy.tasks._reducer.rating import margins, reducer_of
from gearstudy.tasks._reducer.views import pictures


def evaluate(design: ReducerDesign, invalid: InvalidRows) -> ReducerResult:
    design = compacted(design, len(invalid.mask))
    whole = reducer_of(design, invalid)
    mesh, contact, layout, shafts, box = whole.mesh, whole.contact, whole.layout, whole.shafts, whole.box
    volume, mass = box.length * box.height * box.width, mass_of(design, mesh, layout)
    return ReducerResult(
        gear_teeth=mesh.z[1],
        actual_ratio=mesh.z[1] / mesh.z[0],
        contact_ratio=mesh.path.contact_ratio,
        input_torque=mesh.torque,
        input_power=pi / 30_000 * mesh.torque * design.speed,
        center_distance=mesh.center_distance,
        pitch_line_velocity=mesh.V,
        sliding_velocity=contact.sliding_velocity,
        dynamic_factor=mesh.K_v,
        geometry_factor=whole.J,
        mesh_force=mesh.F,
        bending_stress=whole.bending_stress,
        contact_stress=contact.stress,
        tip_contact_stress=contact.tip_stress,
        pv=contact.pv,
        flash_temperature=contact.flash_temperature,
        contact_temperature=design.oil_temperature + contact.flash_temperature,
        system_life=whole.system.life,
        mean_life=whole.system.mean_life,
        system_weibull_slope=whole.system.slope,
        box_length=box.length,
        box_height=box.height,
        box_width=box.width,
        volume=volume,
        mass=mass,
        merit=whole.system.mean_life / raised(1e-6 * volume * mass, design.merit_exponent),
        **by_member(
            pitch_diameter=2 * mesh.r,
            near_position=layout.A,
            far_position=layout.B,
            near_load=shafts.near_load,
            far_load=shafts.far_load,
            shaft_stress=shafts.stress,
            slope=shafts.slope,
            deflection=shafts.deflection,
            life=whole.parts.life[0:2],
            near_life=whole.parts.life[2:4],
            far_life=whole.parts.life[4:6],
        ),
        **margins(design, whole),
    )


reducer = ArrayTask(
    "reducer",
    "Size, mass, life and margins of a single-mesh spur reducer with its shafts and bearings",
    evaluate,
    ReducerDesign,
    ReducerResult,
    revision=2,
    views=Views(pictures=pictures),
    check_study=check_bores,
    limits=margin_limits(ReducerResult),
    notes=NOTES,
    key_inputs=[
        "torque",
        "speed",
        "ratio",
        "arrangement",
        "quality",
        "allowed_bending_stress",
        "allowed_contact_stress",
        "slope_limit",
    ],
    sizes=[
        "module",
        "pinion_teeth",
        "gear_teeth",
        "face_width",
        "center_distance",
        "pinion_shaft_diameter",
        "gear_shaft_diameter",
    ],
    headline=["merit", "mean_life", "volume", "mass", "center_distance", "min_margin"],
)
