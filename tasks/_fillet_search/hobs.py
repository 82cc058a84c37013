"""The two round-tipped hobs against which every gain is stated."""

from gearstudy.tasks._declare.errors import InvalidDesign
from gearstudy.tasks._geometry.envelope import STANDARD_TOOL_RADIUS
from gearstudy.tasks._geometry.fillet import Fillet
from gearstudy.tasks._geometry.pair import Pair
from gearstudy.tasks._geometry.rack import largest_tip, trochoid


def hob_radii(pair: Pair) -> dict[str, float]:
    largest = largest_tip(pair.gear)
    return {"standard hob": min(STANDARD_TOOL_RADIUS, largest), "full-radius hob": largest}


def hob_fillets(pair: Pair) -> dict[str, Fillet]:
    fillets = {}
    for name, radius in hob_radii(pair).items():
        try:
            fillets[name] = trochoid(pair.gear, radius)
            pair.contact(fillets[name])
        except InvalidDesign as error:
            raise InvalidDesign(
                f"{error} (This is with the {name}, against which a gain is stated.)"
            ) from None
    return fillets
