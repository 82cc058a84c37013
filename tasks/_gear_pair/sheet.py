"""The calculation sheet: every size and factor under its symbol, in the order of the calculation."""

from collections.abc import Callable, Iterable
from math import isnan
from typing import Any

import numpy as np

from gearstudy.tasks._declare.views import Sheet, SheetRow, SheetSection
from gearstudy.tasks._gear_pair.members import Member, Stage
from gearstudy.tasks._gear_pair.rating import Rating
from gearstudy.tasks._geometry import inspection
from gearstudy.tasks._rating.bending import TEST_GEAR_STRESS_CORRECTION


def calculation_sheet(stage: Stage, rating: Rating) -> Sheet:
    design = stage.design
    kind = "Spur" if design.helix_angle == 0 else "Double helical" if design.helices == 2 else "Helical"
    return Sheet(
        title=f"{kind} gear pair, {design.mesh}: load capacity by ISO 6336:2019",
        columns=("Pinion", "Gear"),
        sections=[
            SheetSection("Geometry (ISO 21771)", _geometry(stage)),
            SheetSection("Loads and load factors (ISO 6336-1)", _loads(stage, rating)),
            SheetSection("Pitting (ISO 6336-2)", _pitting(stage, rating)),
            SheetSection("Root breakage (ISO 6336-3)", _bending(stage, rating)),
            SheetSection("Mesh loss", _loss(rating)),
        ],
        assumptions=_assumptions(stage),
    )


def _row(label: str, symbol: str, unit: str, *values: Any, decimals: int = 3) -> SheetRow:
    """One value for the pair, or one for each member."""
    numbers = [np.asarray(value, float).item() for value in values]
    return SheetRow(label, symbol, unit, ["–" if isnan(n) else f"{n + 0.0:.{decimals}f}" for n in numbers])


def _each(records: Iterable[Any], name: str) -> list[Any]:
    return [getattr(record, name) for record in records]


def _geometry(stage: Stage) -> list[SheetRow]:
    pair = stage.pair

    def row(label: str, symbol: str, unit: str, of: Callable[[Member], Any], decimals: int = 3) -> SheetRow:
        return _row(label, symbol, unit, *map(of, stage.members), decimals=decimals)

    def span_teeth(member: Member) -> Any:
        return np.nan if member.ring else inspection.span_teeth(member.gear)

    return [
        row("Teeth", "z", "", lambda m: abs(m.gear.z), 0),
        _row("Ratio", "u", "", abs(pair.u), decimals=4),
        _row("Centre distance", "a", "mm", abs(pair.a)),
        _row("Transverse pressure angle", "α_t", "°", np.degrees(pair.system.alpha_t)),
        _row("Working pressure angle", "α_wt", "°", np.degrees(pair.alpha_w)),
        _row("Base helix angle", "β_b", "°", np.degrees(pair.system.beta_b)),
        row("Profile shift", "x", "", lambda m: m.gear.x, 4),
        row("Generating profile shift", "x_E", "", lambda m: m.gear.x_E, 4),
        _row("Tip alteration", "k", "modules", stage.tip_alteration, decimals=4),
        row("Tool's tip radius", "ρ_a0", "modules", lambda m: m.root.tool_radius),
        row("Face width", "b", "mm", lambda m: m.width),
        row("Reference diameter", "d", "mm", lambda m: abs(m.gear.d)),
        row("Base diameter", "d_b", "mm", lambda m: abs(m.gear.d_b)),
        row("Tip diameter", "d_a", "mm", lambda m: abs(m.gear.d_a)),
        row("Root diameter", "d_f", "mm", lambda m: abs(m.gear.d_f)),
        row("Root form diameter", "d_Ff", "mm", lambda m: abs(m.root.form_diameter)),
        row("Active root diameter", "d_Nf", "mm", lambda m: abs(m.engagement.active_diameter)),
        row("Top land", "s_an", "mm", lambda m: m.gear.tip_thickness()),
        row("Tip clearance", "c", "mm", lambda m: m.engagement.tip_clearance),
        row("Specific sliding at the root", "ζ_f", "", lambda m: m.engagement.specific_sliding),
        row("Teeth spanned", "k_W", "", span_teeth, 0),
        row("Span", "W_k", "mm", lambda m: inspection.span(m.gear, span_teeth(m))),
        row("Ball diameter", "D_M", "mm", lambda m: m.ball_diameter),
        row("Size over balls", "M_dK", "mm", lambda m: inspection.ball_dimension(m.gear, m.ball_diameter)),
        _row("Circumferential backlash", "j_t", "mm", pair.backlash()),
        _row("Transverse contact ratio", "ε_α", "", pair.eps_alpha),
        _row("Overlap ratio", "ε_β", "", pair.eps_beta),
        _row("Total contact ratio", "ε_γ", "", pair.eps_gamma),
    ]


def _loads(stage: Stage, rating: Rating) -> list[SheetRow]:
    loads, dynamics, face = rating.loads, rating.loads.dynamics, rating.loads.face
    return [
        _row("Torque", "T", "N·m", loads.torque, loads.torque * abs(stage.pair.u), decimals=2),
        _row("Speed", "n", "rpm", stage.design.speed, stage.design.speed / abs(stage.pair.u), decimals=1),
        _row("Nominal tangential force", "F_t", "N", loads.F_t, decimals=1),
        _row("Pitch line velocity", "v_w", "m/s", loads.v_w),
        _row("Accuracy class", "Q", "", *_each(stage.members, "accuracy"), decimals=0),
        _row("Base pitch deviation", "f_pb", "µm", dynamics.f_pb, decimals=1),
        _row("Profile form deviation", "f_fα", "µm", dynamics.f_f_alpha, decimals=1),
        _row("Single stiffness", "c′", "N/(mm·µm)", dynamics.c_single),
        _row("Mesh stiffness", "c_γα", "N/(mm·µm)", dynamics.c_gamma),
        _row("Resonance ratio", "N", "", dynamics.N),
        _row("Misalignment from deflection", "f_sh", "µm", face.f_sh, decimals=1),
        _row("Misalignment from manufacture", "f_ma", "µm", face.f_ma, decimals=1),
        _row("Initial misalignment", "F_βx", "µm", face.F_beta_x, decimals=1),
        _row("Misalignment after running-in", "F_βy", "µm", face.F_beta_y, decimals=1),
        _row("Application factor", "K_A", "", stage.design.application_factor),
        _row("Dynamic factor", "K_v", "", dynamics.K_v),
        _row("Face load factor, flank", "K_Hβ", "", face.K_H_beta),
        _row("Face load factor, root", "K_Fβ", "", face.K_F_beta),
        _row("Transverse load factor, flank", "K_Hα", "", loads.K_H_alpha),
        _row("Transverse load factor, root", "K_Fα", "", loads.K_F_alpha),
        _row("Load cycles", "N_L", "millions", *(flank.cycles / 1e6 for flank in rating.flanks)),
    ]


def _pitting(stage: Stage, rating: Rating) -> list[SheetRow]:
    contact, flanks = rating.contact, rating.flanks
    limits = (member.material.contact_limit for member in stage.members)
    return [
        _row("Zone factor", "Z_H", "", contact.Z_H),
        _row("Elasticity factor", "Z_E", "√MPa", contact.Z_E, decimals=1),
        _row("Contact ratio factor", "Z_ε", "", contact.Z_eps),
        _row("Helix angle factor", "Z_β", "", contact.Z_beta),
        _row("Nominal contact stress", "σ_H0", "MPa", contact.sigma_H0, decimals=1),
        _row("Single pair contact factor", "Z_B, Z_D", "", *_each(flanks, "Z_B")),
        _row("Contact stress", "σ_H", "MPa", *_each(flanks, "sigma_H"), decimals=1),
        _row("Endurance limit", "σ_Hlim", "MPa", *limits, decimals=1),
        _row("Life factor", "Z_NT", "", *_each(flanks, "Z_N")),
        _row("Lubricant factor", "Z_L", "", contact.Z_L),
        _row("Velocity factor", "Z_v", "", contact.Z_v),
        _row("Roughness factor", "Z_R", "", contact.Z_R),
        _row("Work hardening and size factors", "Z_W, Z_X", "", 1),
        _row("Pitting strength", "σ_HG", "MPa", *_each(flanks, "sigma_HG"), decimals=1),
        _row("Safety against pitting", "S_H", "", *_each(flanks, "S_H")),
        _row("Required safety", "S_Hmin", "", stage.design.min_contact_safety),
    ]


def _bending(stage: Stage, rating: Rating) -> list[SheetRow]:
    m, roots = stage.design.module, rating.roots
    sections = [member.root.section for member in stage.members]
    tooth_loads = [member.root.load for member in stage.members]
    limits = (member.material.bending_limit for member in stage.members)
    return [
        _row("Root chord", "s_Fn", "mm", *(m * section.chord for section in sections)),
        _row("Fillet radius", "ρ_F", "mm", *(m * section.fillet_radius for section in sections)),
        _row("Bending arm", "h_Fe", "mm", *(m * load.arm for load in tooth_loads)),
        _row("Load angle", "α_Fen", "°", *(np.degrees(load.angle) for load in tooth_loads)),
        _row("Notch parameter", "q_s", "", *_each(sections, "notch")),
        _row("Load distribution factor, part of the form factor", "f_ε", "", roots[0].f_eps),
        _row("Form factor", "Y_F", "", *_each(roots, "Y_F")),
        _row("Stress correction factor", "Y_S", "", *_each(roots, "Y_S")),
        _row("Helix angle factor", "Y_β", "", roots[0].Y_beta),
        _row("Rim thickness factor", "Y_B", "", *_each(roots, "Y_B")),
        _row("Deep tooth factor", "Y_DT", "", roots[0].Y_DT),
        _row("Root stress ratio (not of the standard)", "", "", *_each(stage.members, "root_stress_ratio")),
        _row("Nominal root stress", "σ_F0", "MPa", *_each(roots, "sigma_F0"), decimals=1),
        _row("Root stress", "σ_F", "MPa", *_each(roots, "sigma_F"), decimals=1),
        _row("Endurance limit", "σ_Flim", "MPa", *limits, decimals=1),
        _row("Test gear's stress correction factor", "Y_ST", "", TEST_GEAR_STRESS_CORRECTION),
        _row("Life factor", "Y_NT", "", *_each(roots, "Y_N")),
        _row("Relative notch sensitivity factor", "Y_δrelT", "", *_each(roots, "Y_delta")),
        _row("Relative surface factor", "Y_RrelT", "", *_each(roots, "Y_R")),
        _row("Size factor", "Y_X", "", *_each(roots, "Y_X")),
        _row("Root strength", "σ_FG", "MPa", *_each(roots, "sigma_FG"), decimals=1),
        _row("Safety against root breakage", "S_F", "", *_each(roots, "S_F")),
        _row("Required safety", "S_Fmin", "", stage.design.min_bending_safety),
    ]


def _loss(rating: Rating) -> list[SheetRow]:
    loss = rating.loss
    return [
        _row("Loss factor", "H_V", "", loss.H_V, decimals=4),
        _row("Mean coefficient of friction", "μ", "", loss.mu, decimals=4),
        _row("Power lost to tooth friction", "P_VZ", "kW", loss.power, decimals=4),
        _row("Mesh efficiency", "η", "%", 100 * (1 - loss.mu * loss.H_V), decimals=2),
    ]


def _assumptions(stage: Stage) -> list[str]:
    design = stage.design
    methods = {
        "K_v": (design.dynamic_factor, "by method B"),
        "K_Hβ": (design.face_load_factor, "by method C"),
        "K_Hα": (design.transverse_load_factor, "by method B"),
    }
    sources = (
        f"{symbol} {how if np.isnan(given) else 'as given'}" for symbol, (given, how) in methods.items()
    )
    if np.isnan(design.life):
        life = "No life is given, so both strengths are endurance limits."
    else:
        life = (
            "Each tooth meshes once a turn. The film, notch, surface and size factors are shown at the "
            "endurance limit; at a shorter life, the life factors include their change towards static stress."
        )
    return [
        f"The pinion is of {stage.pinion.material.name} steel, "
        f"and the gear of {stage.gear.material.name} steel. "
        "An endurance limit that is not among the given inputs is that of quality MQ in ISO 6336-5.",
        f"Load factors: {', '.join(sources)}.",
        life,
        "The load is constant and acts in one direction. Both blanks are solid discs for stiffness and mass.",
        "Not rated: scuffing, micropitting, flank fracture, wear, shafts and bearings.",
        "The formulas were taken second-hand, and reproduce worked examples of ISO/TR 6336-30. They have not "
        "been checked against the text of the standard.",
    ]
