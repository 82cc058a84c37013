import numpy as np

from gearstudy.tasks import gear_pair, loaded_contact
from tests.tasks.loaded_contact import published
from tests.tasks.loaded_contact.cases import SPUR_PAIRS, balanced
from tests.tasks.loaded_contact.plane_contact import transmission_error


def _listed(values):
    return ", ".join(f"{value:.4g}" for value in np.atleast_1d(values))


def outside_values():
    yield "source", "value", "theirs", "ours"
    for relief, errors in published.KORTA_ERRORS:
        found = loaded_contact(**published.KORTA, **relief).te_by_torque
        what = f"peak to peak at 350, 500 and 650 N·m, {'with' if relief else 'without'} relief (µm)"
        yield "Korta and Mundo", what, _listed(errors), _listed(found)
    meshed = loaded_contact(**published.MESHED)
    for name, values in published.MESHED_CURVES.items():
        what = f"`{name}` in single and double contact"
        yield "a plane model of that pair", what, _listed(values), _listed(getattr(meshed, name)[[0, 16]])
    fzg, helical = loaded_contact(**published.FZG_C), loaded_contact(**published.H501)
    for pair, what, theirs, ours in [
        (
            "FZG type C",
            "pressure at the pitch point (MPa)",
            published.FZG_C_PITCH_PRESSURE,
            fzg.pressure_curve[0],
        ),
        ("FZG type C", "greatest pressure (MPa)", published.FZG_C_PRESSURE, fzg.contact_pressure),
        ("FZG type C", "H_V", published.FZG_C_LOSS, fzg.loss_factor),
        ("helical H501", "H_V", published.H501_LOSS, helical.loss_factor),
    ]:
        yield f"GEARpie, {pair}", what, _listed(theirs), _listed(ours)


def meshed_contact():
    yield "spur pair", "unknowns", "mean error, theirs and ours (µm)", "peak to peak, theirs and ours (µm)"
    for name, pair in SPUR_PAIRS.items():
        curve, unknowns = transmission_error(0.025, **pair)
        found = loaded_contact(**balanced(pair))
        means, ranges = [curve.mean(), found.te_mean], [np.ptp(curve), found.te_peak_to_peak]
        yield name, f"{unknowns:,}", _listed(means), _listed(ranges)


def iso_stiffness():
    pairs = [(18, 18, 0.2), (20, 40, 0), (24, 72, 0), (40, 60, 0), (30, 120, 0.2), (60, 180, 0)]
    ratios = []
    for teeth, mate_teeth, shift in pairs:
        pair = {"pinion_teeth": teeth, "mate_teeth": mate_teeth, "profile_shift": shift, "torque": 30 * teeth}
        ratios.append(loaded_contact(**pair).mesh_stiffness / gear_pair(**pair).mesh_stiffness)
    yield "teeth", *(f"{teeth} and {mate_teeth}" for teeth, mate_teeth, _ in pairs)
    yield "`mesh_stiffness` over c_γα", *(f"{ratio:.2f}" for ratio in ratios)
