"""What `gear-pair` draws and exports for one design."""

import numpy as np

from gearstudy.tasks._declare.arrays import InvalidRows
from gearstudy.tasks._declare.rowwise import MEMBERS, for_one
from gearstudy.tasks._declare.views import Drawing, Picture, Sheet, Solid, Views
from gearstudy.tasks._gear_pair import cad, pictures, rules
from gearstudy.tasks._gear_pair.declaration import GearPairInputs
from gearstudy.tasks._gear_pair.members import Stage, stage_of
from gearstudy.tasks._gear_pair.rating import Rating, rate
from gearstudy.tasks._gear_pair.sheet import calculation_sheet
from gearstudy.tasks._rating.duty import pinion_torque


def _valid_stage(design: GearPairInputs, invalid: InvalidRows) -> Stage:
    stage = stage_of(design)
    rules.reject_invalid(stage, invalid)
    return stage


def _rated(design: GearPairInputs) -> tuple[Stage, Rating]:
    stage = for_one(_valid_stage, design)
    return stage, rate(stage, pinion_torque(design.torque, design.power, design.speed))


# NaN stands for an unset input, and the branch that np.where drops may not exist.
@np.errstate(all="ignore")
def _pictures(design: GearPairInputs) -> list[Picture]:
    stage, rating = _rated(design)
    return [*pictures.in_mesh(stage), pictures.safeties(stage, rating), pictures.sliding(stage)]


@np.errstate(all="ignore")
def _sheet(design: GearPairInputs) -> Sheet:
    return calculation_sheet(*_rated(design))


def _member_views(name: str) -> Views[GearPairInputs]:
    @np.errstate(all="ignore")
    def drawing(design: GearPairInputs) -> Drawing:
        stage = for_one(_valid_stage, design)
        return cad.drawing(stage, getattr(stage, name))

    @np.errstate(all="ignore")
    def solid(design: GearPairInputs) -> Solid:
        stage = for_one(_valid_stage, design)
        return cad.solid(stage, getattr(stage, name))

    return Views(drawing=drawing, solid=solid)


VIEWS = Views(pictures=_pictures, sheet=_sheet, members={name: _member_views(name) for name in MEMBERS})
