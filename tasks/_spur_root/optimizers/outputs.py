"""The outputs that describe a cutter, for every task that returns one."""

from dataclasses import dataclass

from gearstudy.tasks._declare.fields import Floats, output


@dataclass(frozen=True, kw_only=True)
class CutterOutputs:
    cutter_x: Floats = output(
        "mm",
        "hobbable only: 101 points of the cutter's tip curve, flank end first: distance from its centre line",
        "array",
    )
    cutter_y: Floats = output("mm", "those points' depth beyond the cutter's datum line", "array")
