"""A note for the tasks that round the gear's tooth count from a wanted ratio."""

from gearstudy.tasks._declare.notes import Values

_NOTICEABLE = 0.02


def missed_ratio(design: Values, baseline: Values | None) -> str | None:
    """A search for the smallest pair favours the tooth counts that round the ratio down."""
    error = design.actual_ratio / design.ratio - 1
    if abs(error) <= _NOTICEABLE:
        return None
    return (
        f"{design.gear_teeth:g} teeth against {design.pinion_teeth:g} give a ratio of "
        f"{design.actual_ratio:.4g}, {error:+.1%} from the {design.ratio:g} that was asked for."
    )
