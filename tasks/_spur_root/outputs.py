"""The outputs of the spur root tasks, for any fillet."""

from dataclasses import dataclass

from gearstudy.tasks._declare.fields import Floats, output
from gearstudy.tasks._spur_root.clearance import mate_clearance
from gearstudy.tasks._spur_root.fast import fast_stress
from gearstudy.tasks._spur_root.fillet import Fillet, steps
from gearstudy.tasks._spur_root.inputs import SpurInputs
from gearstudy.tasks._spur_root.iso import iso_factors
from gearstudy.tasks._spur_root.mate import mate_root
from gearstudy.tasks._spur_root.pair import Pair
from gearstudy.tasks._spur_root.spacing import Meshing
from gearstudy.tasks._spur_root.surface import SurfaceStress


@dataclass(frozen=True, kw_only=True)
class RootStress:
    tension: float = output("MPa", "greatest surface stress in the tooth space next to the loaded flank")
    compression: float = output("MPa", "greatest compressive surface stress in the space on the other side")
    iso_stress: float = output("MPa", "nominal root stress by ISO 6336-3 method B")
    mate_iso_stress: float = output("MPa", "the same for the mate, as the standard rack cuts it")
    form_factor: float = output("", "Y_F of ISO 6336-3, with its factor 0.7 from a contact ratio of 2")
    stress_correction_factor: float = output("", "Y_S of ISO 6336-3")
    contact_ratio: float = output("", "transverse contact ratio, shortened by either gear's undercut")
    center_distance: float = output("mm", "centre distance without backlash, before any thinning")
    tip_diameter: float = output("mm", "outside diameter")
    root_diameter: float = output("mm", "diameter of the root circle")
    tip_thickness: float = output("mm", "top land: the tooth's arc thickness on the tip circle")
    mate_tip_thickness: float = output("mm", "the mate's top land")
    load_radius: float = output("mm", "radius of the load: one base pitch above the start of contact")
    form_radius: float = output("mm", "radius of the form point, where the involute ends")
    mate_clearance: float = output(
        "mm", "least gap from the fillet to the mate's tip; negative: they collide"
    )
    mate_root_clearance: float = output("mm", "the same gap from the mate's fillet to this gear's tip")
    bottom_clearance: float = output("mm", "gap from either tip circle to the other gear's root circle")
    applied_load: float = output("N", "the whole force normal to the flank, as used")
    applied_mate_teeth: int = output("", "the mate's teeth, as used", "whole")
    applied_model_depth: float = output("modules", "the model's depth, as used")
    applied_tool_radius: float | None = output(
        "modules", "the cutter's tip radius as used; null unless the fillet is a trochoid", optional=True
    )
    undercut: bool = output("", "whether a cutter removes part of the involute", "flag")
    fillet_x: Floats = output(
        "mm",
        "101 evenly spaced points from the form point to mid-space: distance from the tooth's axis",
        "array",
    )
    fillet_y: Floats = output("mm", "those points' distance along that axis from the gear's centre", "array")
    fillet_curvature: Floats = output("1/mm", "curvature at those points, positive where hollow", "array")
    tension_distribution: Floats = output("MPa", "surface stress at those points", "array")
    compression_distribution: Floats = output(
        "MPa", "minus the surface stress at their mirror images", "array"
    )


def surface_stress(
    design: SpurInputs, pair: Pair, fillet: Fillet, density: Meshing | None = None
) -> SurfaceStress:
    """By the design's solver. `density` is for `fast` alone."""
    if design.solver == "fast":
        return fast_stress(pair, fillet, design.model(), density)
    from gearstudy.tasks._spur_root.reference import reference_stress

    return reference_stress(pair, fillet, design.model())


def evaluate(design: SpurInputs, pair: Pair, fillet: Fillet, density: Meshing | None = None) -> RootStress:
    module, unit = design.module, design.unit_stress(pair)
    surface = surface_stress(design, pair, fillet, density)
    iso = iso_factors(pair.gear, fillet.pieces, fillet.contact)
    mate = mate_root(pair, fillet.contact.ratio)
    points = fillet.stations.point[::2]
    tension, compression = surface.at(fillet.length * steps(len(points) - 1))
    return RootStress(
        tension=unit * surface.peak_tension,
        compression=unit * surface.peak_compression,
        iso_stress=unit * iso.stress,
        mate_iso_stress=unit * mate.iso_stress,
        form_factor=iso.form,
        stress_correction_factor=iso.stress_correction,
        contact_ratio=fillet.contact.ratio,
        center_distance=module * pair.center_distance,
        tip_diameter=2 * module * pair.gear.tip_radius,
        root_diameter=2 * module * pair.root_radius,
        tip_thickness=module * pair.gear.tip_thickness,
        mate_tip_thickness=module * pair.mate.tip_thickness,
        load_radius=module * fillet.contact.radius,
        form_radius=module * fillet.form_radius,
        mate_clearance=module * mate_clearance(pair, fillet),
        mate_root_clearance=module * mate.clearance,
        bottom_clearance=module * pair.bottom_clearance,
        applied_load=design.force(pair),
        applied_mate_teeth=int(pair.mate.teeth),
        applied_model_depth=design.model().depth,
        applied_tool_radius=fillet.tool_radius,
        undercut=fillet.undercut,
        fillet_x=module * points.real,
        fillet_y=module * points.imag,
        fillet_curvature=fillet.stations.curvature[::2] / module,
        tension_distribution=unit * tension,
        compression_distribution=unit * compression,
    )
