"""Gear steels of ISO 6336-5, quality MQ, with the constants that ISO 6336-3 gives each kind."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np

from gearstudy.tasks._rating import life
from gearstudy.tasks._rating.life import LifeCurve


@dataclass(frozen=True)
class Hardness:
    default: float
    low: float
    high: float
    scale: str


@dataclass(frozen=True, kw_only=True)
class Steel:
    """Limits are (A, B) of A H + B, in MPa for the hardness H; a steel without `hardness` has A = 0."""

    soft: bool
    hardness: Hardness | None
    contact_line: tuple[float, float]
    bending_line: tuple[float, float]
    bending_cap: float = inf
    bending_curve: LifeCurve
    # Unset: by whether some pitting is allowed.
    pitting_curve: LifeCurve | None = None
    # (A, B, C) of Y_RrelT = A − B (Rz + 1)^C.
    roughness_constants: tuple[float, float, float]
    # ρ′ in mm, of the yield strength.
    slip_layer: Callable[[Any], Any]
    # Y_δrelT for static stress, of Y_S and the yield strength.
    static_notch_factor: Callable[[Any, Any], Any]

    def contact_limit(self, hardness: Any) -> Any:
        """σ_Hlim."""
        slope, intercept = self.contact_line
        return slope * hardness + intercept

    def bending_limit(self, hardness: Any) -> Any:
        """σ_Flim."""
        slope, intercept = self.bending_line
        return np.minimum(slope * hardness + intercept, self.bending_cap)


HARDENED_SLIP_LAYER = 0.003
HARDENED_ROUGHNESS = (1.674, 0.529, 0.1)


def _soft_slip_layer(yield_strength: Any) -> Any:
    strengths = (300, 400, 500, 600, 800, 1000)
    return np.interp(yield_strength, strengths, (0.0833, 0.0445, 0.0281, 0.0194, 0.0064, 0.0014))


def _yielding_notch_factor(Y_S: Any, J: Any) -> Any:
    return (1 + J * (Y_S - 1)) / (1 + J)


STEELS = {
    "case-hardened": Steel(
        soft=False,
        hardness=None,
        contact_line=(0, 1500),
        bending_line=(0, 500),
        bending_curve=life.HARD_BENDING,
        roughness_constants=HARDENED_ROUGHNESS,
        slip_layer=lambda _: HARDENED_SLIP_LAYER,
        static_notch_factor=lambda Y_S, _: 0.44 * Y_S + 0.12,
    ),
    "induction-hardened": Steel(
        soft=False,
        hardness=Hardness(550, 500, 615, "HV"),
        contact_line=(0.541, 882),
        bending_line=(0.138, 290),
        bending_cap=369,
        bending_curve=life.HARD_BENDING,
        roughness_constants=HARDENED_ROUGHNESS,
        slip_layer=lambda _: HARDENED_SLIP_LAYER,
        static_notch_factor=lambda Y_S, _: 0.44 * Y_S + 0.12,
    ),
    "nitrided": Steel(
        soft=False,
        hardness=None,
        contact_line=(0, 1250),
        bending_line=(0, 420),
        bending_curve=life.NITRIDED_BENDING,
        pitting_curve=life.NITRIDED_PITTING,
        roughness_constants=(4.299, 3.259, 0.005),
        slip_layer=lambda _: 0.1005,
        static_notch_factor=lambda Y_S, _: 0.2 * Y_S + 0.6,
    ),
    "through-hardened": Steel(
        soft=True,
        hardness=Hardness(300, 200, 360, "HV"),
        contact_line=(1.313, 373),
        bending_line=(0.425, 187),
        bending_curve=life.SOFT_BENDING,
        roughness_constants=HARDENED_ROUGHNESS,
        slip_layer=_soft_slip_layer,
        static_notch_factor=lambda Y_S, sigma_S: _yielding_notch_factor(Y_S, 0.82 * (300 / sigma_S) ** 0.25),
    ),
    "normalized": Steel(
        soft=True,
        hardness=Hardness(180, 110, 210, "HB"),
        contact_line=(1, 190),
        bending_line=(0.455, 69),
        bending_curve=life.SOFT_BENDING,
        roughness_constants=(5.306, 4.203, 0.01),
        slip_layer=_soft_slip_layer,
        static_notch_factor=lambda Y_S, sigma_S: _yielding_notch_factor(Y_S, 0.93 * (200 / sigma_S) ** 0.25),
    ),
}
