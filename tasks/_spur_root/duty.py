"""The load, which every root task takes as a force, a torque, or a power and a speed."""

import math
from dataclasses import dataclass

from gearstudy.tasks._declare.conditions import is_set
from gearstudy.tasks._declare.fields import real


@dataclass(frozen=True, kw_only=True)
class LoadInputs:
    load: float | None = real(1000, "N", "whole force F of the mesh, normal to the flank", gt=0)
    torque: float | None = real(None, "N*m", "torque on this gear, in place of load", gt=0, replaces="load")
    power: float | None = real(
        None, "kW", "power, with speed, in place of load or torque", gt=0, replaces="torque", needs="speed"
    )
    speed: float | None = real(None, "rpm", "speed of this gear", gt=0, applies=is_set("power"))

    def force_at(self, arm: float) -> float:
        """F in N: `load`, or the torque over `arm`, in mm. T = 30000 P/(π n) in N·m, from kW and rpm."""
        if self.power is not None:
            assert self.speed is not None
            return 1000 * (30_000 * self.power / (math.pi * self.speed)) / arm
        if self.torque is not None:
            return 1000 * self.torque / arm
        assert self.load is not None
        return self.load
