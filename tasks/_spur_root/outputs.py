"""The outputs of the spur root tasks, for any fillet."""

from dataclasses import dataclass

from gearstudy.tasks._declare.fields import Floats, output
from gearstudy.tasks._spur_root.clearance import mate_clearance
from gearstudy.tasks._spur_root.fast import fast_stress
from gearstudy.tasks._spur_root.fillet import Fillet, steps
from gearstudy.tasks._spur_root.inputs import SpurInputs
from gearstudy.tasks._spur_root.iso import iso_factors
from gearstudy.tasks._spur_root.pair import Pair
from gearstudy.tasks._spur_root.spacing import Meshing
from gearstudy.tasks._spur_root.surface import SurfaceStress


@dataclass(frozen=True, kw_only=True)
class RootStress:
    tension: float = output("MPa", "greatest surface stress in the tooth space next to the loaded flank")
    compression: float = output("MPa", "greatest compressive surface stress in the space on the other side")
    iso_stress: float = output("MPa", "nominal root stress by ISO 6336-3 method B")
    form_factor: float = output("", "Y_F of ISO 6336-3")
    stress_correction_factor: float = output("", "Y_S of ISO 6336-3")
    contact_ratio: float = output("", "transverse contact ratio, shortened by any undercut")
    center_distance: float = output("mm", "centre distance without backlash, before any thinning")
    load_radius: float = output("mm", "radius of the load: the highest point of single tooth contact")
    form_radius: float = output("mm", "radius of the form point, where the involute ends")
    mate_clearance: float = output(
        "mm", "least gap from the fillet to the mate's tip; negative: they collide"
    )
    applied_load: float = output("N", "the force normal to the flank, as used")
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
    surface, iso = surface_stress(design, pair, fillet, density), iso_factors(pair, fillet)
    points = fillet.stations.point[::2]
    tension, compression = surface.at(fillet.length * steps(len(points) - 1))
    return RootStress(
        tension=unit * surface.peak_tension,
        compression=unit * surface.peak_compression,
        iso_stress=unit * iso.stress,
        form_factor=iso.form,
        stress_correction_factor=iso.stress_correction,
        contact_ratio=fillet.contact.ratio,
        center_distance=module * pair.center_distance,
        load_radius=module * fillet.contact.radius,
        form_radius=module * fillet.form_radius,
        mate_clearance=module * mate_clearance(pair, fillet),
        applied_load=design.force(pair),
        applied_tool_radius=fillet.tool_radius,
        undercut=fillet.undercut,
        fillet_x=module * points.real,
        fillet_y=module * points.imag,
        fillet_curvature=fillet.stations.curvature[::2] / module,
        tension_distribution=unit * tension,
        compression_distribution=unit * compression,
    )
