"""What is taken off a flank, in mm along the transverse line of action. The kernel has the same two sums."""

from typing import NamedTuple

import numpy as np

from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._loaded_contact.declaration import ContactInputs

MICROMETRE = 1e-3  # mm


class Modification(NamedTuple):
    """`tip_relief_length` is a roll length, and `end_relief_length` a share of the face."""

    tip_relief: float
    tip_relief_length: float
    profile_crown: float
    profile_slope: float
    end_relief: float
    end_relief_length: float
    lead_crown: float
    lead_slope: float
    parabolic: bool

    def profile(self, roll: Floats, start_roll: float, tip_roll: float) -> Floats:
        """P = C_a ⟨1 - (L_a - λ)/l_a⟩^n + 4 C_α u² + H_α u, where u is ±1/2 at the active flank's ends."""
        u = (roll - start_roll) / (tip_roll - start_roll) - 0.5
        relief = self.tip_relief * self._shaped(1 - (tip_roll - roll) / self.tip_relief_length)
        return relief + 4 * self.profile_crown * u**2 + self.profile_slope * u

    def lead(self, across: Floats) -> Floats:
        """Q = C_e ⟨1 - (1/2 - |w|)/l_e⟩^n + 4 C_β w² + H_β w, where w is -1/2 at the leading end."""
        relief = self.end_relief * self._shaped(1 - (0.5 - abs(across)) / self.end_relief_length)
        return relief + 4 * self.lead_crown * across**2 + self.lead_slope * across

    def _shaped(self, share: Floats) -> Floats:
        return np.maximum(share, 0) ** (2 if self.parabolic else 1)


def modification_of(design: ContactInputs, member: str) -> Modification:
    def depth(name: str) -> float:
        return float(design.own(member, name) * MICROMETRE)

    return Modification(
        tip_relief=depth("tip_relief"),
        tip_relief_length=design.own(member, "tip_relief_length") * design.module,
        profile_crown=depth("profile_crown"),
        profile_slope=depth("profile_slope"),
        end_relief=depth("end_relief"),
        end_relief_length=design.end_relief_length,
        lead_crown=depth("lead_crown"),
        lead_slope=depth("lead_slope"),
        parabolic=design.relief_shape == "parabolic",
    )
