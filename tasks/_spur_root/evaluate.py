"""The outputs of the spur root tasks, for any fillet."""

from gearstudy.tasks._fem.fast import fast_stress
from gearstudy.tasks._fem.spacing import Meshing
from gearstudy.tasks._fem.surface import SurfaceStress
from gearstudy.tasks._geometry.arrays import steps
from gearstudy.tasks._geometry.clearance import mate_clearance
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._root.iso import iso_factors
from gearstudy.tasks._root.mate import mate_root
from gearstudy.tasks._spur_root.declaration import RootStress, SpurInputs


def surface_stress(
    design: SpurInputs, pair: Pair, fillet: Fillet, density: Meshing | None = None
) -> SurfaceStress:
    """By the design's solver. `density` is for `fast` alone."""
    contact = pair.contact(fillet)
    if design.solver == "fast":
        return fast_stress(fillet, contact, design.model(), density)
    from gearstudy.tasks._fem.reference import reference_stress

    return reference_stress(fillet, contact, design.model())


def evaluate(design: SpurInputs, pair: Pair, fillet: Fillet, density: Meshing | None = None) -> RootStress:
    module, unit = design.module, design.unit_stress(pair)
    contact = pair.contact(fillet)
    surface = surface_stress(design, pair, fillet, density)
    iso = iso_factors(pair.gear, fillet.pieces, contact)
    mate = mate_root(pair, fillet)
    points = fillet.stations.point[::2]
    tension, compression = surface.at(fillet.length * steps(len(points) - 1))
    return RootStress(
        tension=unit * surface.peak_tension,
        compression=unit * surface.peak_compression,
        iso_stress=unit * iso.stress,
        mate_iso_stress=unit * mate.iso_stress,
        form_factor=iso.form,
        stress_correction_factor=iso.stress_correction,
        contact_ratio=contact.ratio,
        center_distance=module * pair.center_distance,
        tip_diameter=2 * module * pair.gear.tip_radius,
        root_diameter=2 * module * pair.root_radius,
        tip_thickness=module * pair.gear.tip_thickness,
        mate_tip_thickness=module * pair.mate.tip_thickness,
        load_radius=module * contact.radius,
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
