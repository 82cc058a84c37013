"""The drawing and the solid of either member."""

import math

from gearstudy.tasks._declare.views import Drawing, Extrusion, Hand, Polyline, Solid, Toothing
from gearstudy.tasks._gear_pair.members import Member, Stage
from gearstudy.tasks._gear_pair.outline import ToothOutline, tooth_outline
from gearstudy.tasks._geometry.outline import TOLERANCE, in_plane, sampled, whole_pitch
from gearstudy.tasks._geometry.shop_data import Flank, shop_data, solid_rim


def drawing(stage: Stage, member: Member) -> Drawing:
    outline, tolerance = tooth_outline(stage, member), _tolerance(stage)
    helices = stage.design.helices.item()
    table = shop_data(
        [Flank(member.gear, outline.form_diameter)],
        root_diameter=outline.root_diameter,
        face_width=member.width.item(),
        helices=round(helices),
        ball_diameter=member.ball_diameter.item(),
        accuracy=round(member.accuracy.item()),
        mate=_mate(stage, member).gear,
        center_distance=stage.pair.a.item(),
    )
    rated = abs(member.root.form_diameter.item())
    if f"{rated:.3f}" != f"{outline.form_diameter:.3f}":
        drawn = [label for label, _ in table].index("Form diameter")
        table.insert(drawn + 1, ("Form diameter in the rating", f"{rated:.3f} mm"))
    note = _note(stage, member, outline)
    if stage.pair.system.beta.item():
        note += " This is its transverse section: cut straight through, it makes a spur gear."
    curve = Polyline("gear", outline.polyline(tolerance))
    return Drawing([curve], tolerance, note, _toothing(stage, member), table, outline.warnings)


def solid(stage: Stage, member: Member) -> Solid:
    outline, helices = tooth_outline(stage, member), round(stage.design.helices.item())
    width = member.width.item()
    twist = width / helices * math.tan(stage.pair.system.beta.item()) / abs(member.gear.d.item() / 2)
    pieces = [in_plane(points) for points in sampled(whole_pitch(outline.half_pitch, outline.teeth))]
    note = _note(stage, member, outline)
    if helices == 2:
        note += " The helices meet without a gap."
    return Solid(
        pieces,
        Extrusion(width, twist, helices),
        _toothing(stage, member),
        _tolerance(stage),
        note,
        outline.warnings,
    )


def _tolerance(stage: Stage) -> float:
    return TOLERANCE * float(stage.design.module.item())


def _mate(stage: Stage, member: Member) -> Member:
    return stage.gear if member is stage.pinion else stage.pinion


def _toothing(stage: Stage, member: Member) -> Toothing:
    # External gears mesh with opposite hands, and a ring has its pinion's.
    hand: Hand = "right" if member is stage.pinion or member.ring else "left"
    rim = member.rim_thickness.item()
    return Toothing(
        teeth=round(abs(member.gear.z.item())),
        mate_reach=abs((stage.pair.a - _mate(stage, member).gear.d_a / 2).item()),
        rated_rim=solid_rim(member.gear.h.item(), stage.design.module.item(), member.ring)
        if math.isnan(rim)
        else rim,
        internal=member.ring,
        hand=hand if stage.pair.system.beta.item() else None,
    )


def _note(stage: Stage, member: Member, outline: ToothOutline) -> str:
    design = stage.design
    helix = design.helix_angle.item()
    kind = "Double helical" if design.helices.item() == 2 else "Helical" if helix else "Spur"
    sizes = f"{outline.teeth} teeth, module {design.module.item():g} mm"
    if helix:
        sizes += f", helix angle {helix:g} degrees"
    sentences = [f"{kind} {'ring' if member.ring else member.name}: {sizes}.", outline.cutter]
    if design.flank_modification != "none" or design.helix_modification != "none" or design.tip_relief > 0:
        sentences.append("The rating counts on relief or crowning, which is not drawn.")
    return " ".join(sentences)
