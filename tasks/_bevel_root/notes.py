"""What an engineer must be told of a bevel root design that its limits let pass."""

from gearstudy.tasks._declare.notes import Values
from gearstudy.tasks._root.notes import PAIR_NOTES


def wide_face(design: Values, baseline: Values | None) -> str | None:
    if design.face_ratio <= 1 / 3 + 1e-9:
        return None
    return (
        f"The face is {design.face_ratio:.2f} of the cone distance, so the toe's module is only "
        f"{design.module * (1 - design.face_ratio):.3g} mm. Forged gears go that far; for cut teeth, "
        "keep face_ratio to 1/3 or less."
    )


BEVEL_NOTES = (*PAIR_NOTES, wide_face)
