"""The two cutters with round corners against which every gain is stated: hobs, or a ring's shapers."""

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry.envelope import STANDARD_TOOL_RADIUS
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.rack import largest_tip, trochoid
from gearstudy.tasks._geometry.shaper import STANDARD_SHAPER_RADIUS


def hob_radii(pair: Pair) -> dict[str, float]:
    if pair.gear.is_ring:
        largest = pair.shaper().largest_radius()
        return {"standard shaper": min(STANDARD_SHAPER_RADIUS, largest), "full-radius shaper": largest}
    largest = largest_tip(pair.gear)
    return {"standard hob": min(STANDARD_TOOL_RADIUS, largest), "full-radius hob": largest}


def hob_fillets(pair: Pair) -> dict[str, Fillet]:
    fillets = {}
    for name, radius in hob_radii(pair).items():
        try:
            fillets[name] = pair.shaper().fillet(radius) if pair.gear.is_ring else trochoid(pair.gear, radius)
            pair.contacts(fillets[name])
        except InvalidDesign as error:
            raise InvalidDesign(
                f"{error} (This is with the {name}, against which a gain is stated.)"
            ) from None
    return fillets
