"""The outputs of the spur root tasks."""

from collections.abc import Callable, Sequence

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._fem.fast import fast_stresses
from gearstudy.tasks._fem.kernel.structs import Mesh, Shape
from gearstudy.tasks._fem.outline import circle_shape, spline_shape, trochoid_shape
from gearstudy.tasks._fem.strips import SAFE
from gearstudy.tasks._fem.surface import SurfaceStress
from gearstudy.tasks._geometry.circle import circle_radius
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.rack import tip_radii
from gearstudy.tasks._geometry.spline import check_spline_fits
from gearstudy.tasks._root.mate import mate_root
from gearstudy.tasks._spur_root.declaration import RootStress, SpurInputs, StressInputs
from gearstudy.tasks._spur_root.measures import Measures, measure_in_kernel, measure_in_python

# Of a trochoid's drive and coast corners.
ToolRadii = tuple[float | None, float | None]


def evaluate_inputs(design: StressInputs) -> RootStress:
    """`root-stress`. With the `fast` solver, the kernel draws an external pair's fillets too."""
    pair = design.pair()
    if design.solver != "fast" or pair.is_internal:
        return evaluate(design, *design.geometry())
    return _evaluate_in_kernel(design, pair, *_kernel_shapes(design, pair), lambda: design.geometry()[1])


def evaluate_hob(design: SpurInputs, pair: Pair, hob: Fillet) -> RootStress:
    """A trochoid with equal corners, to the bit as `root-stress` gives it."""
    radius = hob.tool_radius
    assert radius is not None
    if design.solver != "fast" or pair.is_internal:
        return evaluate(design, pair, hob)
    return _evaluate_in_kernel(design, pair, [trochoid_shape(radius)] * 2, (radius, radius), lambda: hob)


def evaluate(design: SpurInputs, pair: Pair, fillet: Fillet, mesh: Mesh = SAFE) -> RootStress:
    """Any fillet that Python has drawn. `mesh` is for the `fast` solver alone."""
    measures = measure_in_python(pair, fillet, surface_stresses(design, pair, fillet, mesh))
    return _outputs(design, pair, measures, (fillet.tool_radius, fillet.opposite.tool_radius))


def surface_stresses(
    design: SpurInputs, pair: Pair, fillet: Fillet, mesh: Mesh = SAFE
) -> list[SurfaceStress]:
    """By the design's solver, under the load on each of the fillet's `sides`."""
    contacts = pair.contacts(fillet)
    if design.solver == "fast":
        return fast_stresses(fillet, contacts, design.model(), mesh)
    from gearstudy.tasks._fem.reference import reference_stress

    return [reference_stress(*loaded, design.model()) for loaded in zip(fillet.sides, contacts, strict=True)]


def _evaluate_in_kernel(
    design: SpurInputs, pair: Pair, shapes: Sequence[Shape], radii: ToolRadii, draw: Callable[[], Fillet]
) -> RootStress:
    try:
        measures = measure_in_kernel(pair, shapes, design.model())
    except InvalidDesign:
        # The Python geometry names the cause more closely, unless it lies in the model. It also takes the
        # rare two-sided fillet that crosses the tooth's axis.
        fillet = draw()
        if pair.gear.two_sided:
            return evaluate(design, pair, fillet)
        mate_root(pair, fillet)
        raise
    return _outputs(design, pair, measures, radii)


def _kernel_shapes(design: StressInputs, pair: Pair) -> tuple[list[Shape], ToolRadii]:
    """The drive and coast fillets as the kernel takes them."""
    if design.fillet == "trochoid":
        radii = tip_radii(pair.gear, design.tool_radius, design.coast_tool_radius)
        return [trochoid_shape(radius) for radius in radii[: len(pair.sides)]], radii
    if design.fillet == "spline":
        check_spline_fits(pair)
        bump = design.weight_strength, design.weight_center, design.weight_width
        return [spline_shape(pair, design.spline_points, design.spline_start, *bump)], (None, None)
    asked = design.fillet_radius if design.fillet == "circle" else None
    return [circle_shape(circle_radius(pair.gear, asked))] * 2, (None, None)


def _outputs(design: SpurInputs, pair: Pair, found: Measures, tool_radii: ToolRadii) -> RootStress:
    module, unit = design.module, design.unit_stress(pair)
    along = found.along_fillet
    coast, reverse_unit = found.coast or found, unit * pair.reverse_force
    deepest_tip = max(found.root_radius + pair.mate.tip_radius, found.mate_root_radius + pair.gear.tip_radius)
    return RootStress(
        tension=unit * found.tension,
        compression=unit * found.compression,
        reverse_tension=reverse_unit * coast.tension,
        reverse_compression=reverse_unit * coast.compression,
        iso_stress=None if found.iso_stress is None else unit * found.iso_stress,
        mate_iso_stress=None if found.mate_iso_stress is None else unit * found.mate_iso_stress,
        form_factor=found.form_factor,
        stress_correction_factor=found.stress_correction_factor,
        contact_ratio=found.contact_ratio,
        coast_contact_ratio=coast.contact_ratio,
        center_distance=module * abs(pair.center_distance),
        tip_diameter=2 * module * abs(pair.gear.tip_radius),
        root_diameter=2 * module * abs(found.root_radius),
        tip_thickness=module * pair.gear.tip_thickness,
        mate_tip_thickness=module * pair.mate.tip_thickness,
        load_radius=module * abs(found.load_radius),
        form_radius=module * abs(found.form_radius),
        coast_form_radius=module * abs(coast.form_radius),
        mate_clearance=module * found.mate_clearance,
        mate_root_clearance=module * found.mate_root_clearance,
        bottom_clearance=module * (pair.closest_distance - deepest_tip),
        applied_load=design.force(pair),
        applied_mate_teeth=int(abs(pair.mate.teeth)),
        applied_model_depth=design.model().depth,
        applied_tool_radius=tool_radii[0],
        applied_coast_tool_radius=tool_radii[1],
        undercut=found.undercut,
        fillet_x=module * along[0],
        fillet_y=module * along[1],
        fillet_curvature=along[2] / module,
        tension_distribution=unit * along[3],
        compression_distribution=unit * along[4],
    )
