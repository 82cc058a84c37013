"""The pictures of the best design and the baseline: a built-in task's own, or else the stored arrays."""

import json
import logging
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from gearstudy.studies._analysis.governing import case_settings
from gearstudy.studies._analysis.query import Query, Row
from gearstudy.studies._analysis.redraw import builtin_task, revision_doubt, row_inputs
from gearstudy.studies._formatting import resume_call
from gearstudy.studies._quantities import DisplayUnit, display_unit, typeset
from gearstudy.studies._report.data import ReportData
from gearstudy.studies._report.drawing import DesignPicture, picture_card
from gearstudy.studies._report.parts import BASELINE, BEST, Card, sentences
from gearstudy.studies._report.scales import axis_title
from gearstudy.tasks._declare.fields import Floats
from gearstudy.tasks._declare.views import Indices, Line, Picture

log = logging.getLogger("gearstudy")
Band = tuple[Floats, Floats]
_MOST_BYTES, _MOST_ARRAYS, _MOST_VALUES = 1_600_000, 12, 2000


@dataclass
class Gallery:
    """`lead` heads the page. `notes` say what could not be drawn."""

    lead: Card | None = None
    cards: list[Card] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def note_failure(self, what: str, error: Exception) -> None:
        self.notes.append(f"{what} could not be drawn: {error or type(error).__name__}")
        log.warning(self.notes[-1])


def gallery(data: ReportData) -> Gallery:
    query = data.query
    made = Gallery()
    designs = [(data.subject[0], BEST, data.subject[1])] if data.subject else []
    designs += [("baseline", BASELINE, data.baseline)] if data.baseline else []
    shown: list[DesignPicture] = []
    for name, colour, row in designs:
        try:
            shown += [
                DesignPicture(name, colour, picture) for picture in _task_pictures(query, row, data.case)
            ]
        except Exception as error:  # The rows are the study's result, and no picture is worth losing them.
            made.note_failure(f"The task's pictures ({name})", error)
    if query.plan.task.has_own_pictures and not query.own_task:
        made.notes.append(
            "Your task's pictures are left out, as `report` never imports it. "
            f"To draw them: {resume_call(query.folder)}"
        )
    is_own = bool(shown)
    if is_own and (doubt := revision_doubt(query)):
        made.notes.append(doubt)
    shown = shown or [
        DesignPicture(name, colour, p)
        for name, colour, row in designs
        for p in _arrays(query, row, data.case)
    ]
    bands = _bands(query, {design.picture.band for design in shown if design.picture.band})
    titles = list(dict.fromkeys(design.picture.title for design in shown))
    room = _MOST_BYTES
    for title in titles:
        alike = [design for design in shown if design.picture.title == title]
        first = alike[0].picture
        leads = is_own and title == titles[0]
        try:
            band = bands.get((first.band or "", len(first.lines[0].x))) if first.lines else None
            alike, band = _in_readable_units(alike, band)
            if leads:
                made.lead = picture_card(alike[:1], band, 370)
            if not leads or not _look_alike(alike):
                card = picture_card(alike, band)
                if leads:
                    card.title = f"{alike[0].name.capitalize()} and baseline compared"
                if (size := len(json.dumps([(plot.data, plot.layout) for plot in card.plots]))) > room:
                    raise ValueError("it has too much detail for one page.")
                made.cards.append(card)
                room -= size
        except Exception as error:
            made.note_failure(title, error)
    if data.case and is_own:
        drawn_in = f"Drawn in {case_settings(query, designs[0][2], data.case)}."
        made.notes += [drawn_in] if made.cards else []
        if made.lead:
            made.lead.caption = sentences(made.lead.caption, drawn_in)
    # The page has shown the first picture already, so its comparison comes last. Half cards pair up.
    made.cards.sort(key=lambda card: (card.wide, card.title not in titles))
    return made


def _task_pictures(query: Query, row: Row, case: str | None) -> Sequence[Picture]:
    task = builtin_task(query) if query.plan.task.kind == "builtin" else query.own_task
    if not task or not task.views.pictures:
        return []
    pictures = task.views.pictures(task.design(row_inputs(query, task, row, case)))
    return [replace(p, band=query.plan.case_names.column(p.band, case)) if p.band else p for p in pictures]


def _in_readable_units(
    designs: list[DesignPicture], band: Band | None
) -> tuple[list[DesignPicture], Band | None]:
    """A graph's axes take the unit that suits their values. A drawing stays in mm."""
    first = designs[0].picture
    if first.to_scale or first.field:
        return designs, band
    lines = [line for design in designs for line in design.picture.lines]
    x_label, x_size = _relabelled(first.x_label, [line.x for line in lines])
    y_label, y_size = _relabelled(first.y_label, [line.y for line in lines])
    converted = []
    for design in designs:
        own = [replace(line, x=line.x / x_size, y=line.y / y_size) for line in design.picture.lines]
        picture = replace(design.picture, x_label=x_label, y_label=y_label, lines=own)
        converted.append(replace(design, picture=picture))
    return converted, band and (band[0] / y_size, band[1] / y_size)


def _relabelled(label: str, values: Sequence[Floats]) -> tuple[str, float]:
    """A label such as "deviation (mm)" with a better unit, and that unit's size."""
    found = re.fullmatch(r"(.*) \(([^()]*)\)", label)
    if not found or not values:
        return label, 1
    sizes = np.abs(np.concatenate(values))
    unit = display_unit(found[2], [float(sizes[np.isfinite(sizes)].max(initial=0))])
    return f"{found[1]} ({unit.name})", unit.size


def _look_alike(designs: Sequence[DesignPicture]) -> bool:
    """Whether a second plot would add nothing: the lines differ by less than the eye can see."""
    if len(designs) == 1:
        return True
    one, other = (design.picture for design in designs)
    if one.field or one.caption != other.caption or len(one.lines) != len(other.lines):
        return False
    boxes = np.array([[(a.x.min(), a.x.max(), a.y.min(), a.y.max()) for a in p.lines] for p in (one, other)])
    return bool(np.abs(boxes[0] - boxes[1]).max() < 0.005 * np.ptp(boxes))


def _arrays(query: Query, row: Row, case: str | None) -> list[Picture]:
    outputs = [
        column.name for column in query.plan.outputs or () if column.kind == "array" and column.case == case
    ]
    pictures = []
    for name in [name for name in outputs if name in query.columns][:_MOST_ARRAYS]:
        values = np.array(row[name] or (), dtype=float)
        if len(values):
            places = _extremes(values)
            caption = ""
            if len(places) < len(values):
                caption = f"Of {len(values):,} values, the least and greatest of each stretch are drawn."
            curve = Line(name, places.astype(float), values[places], "curve" if len(values) > 1 else "points")
            label = axis_title(query, name, DisplayUnit(typeset(query.columns[name].unit)))
            pictures.append(
                Picture(name, "place in the array (index)", label, [curve], caption=caption, band=name)
            )
    return pictures


def _extremes(values: Floats) -> Indices:
    """The places to draw of a long array. No peak is lost."""
    places = np.arange(len(values))
    if len(values) <= _MOST_VALUES:
        return places
    stretches = np.array_split(places, _MOST_VALUES // 2)
    known = np.where(np.isfinite(values), values, np.nanmedian(values))
    return np.unique(
        [stretch[pick(known[stretch])] for stretch in stretches for pick in (np.argmin, np.argmax)]
    )


def _bands(query: Query, names: Collection[str]) -> dict[tuple[str, int], Band]:
    """Each array's least and greatest values over the feasible rows, if all of those have one length."""
    stored = [name for name in names if name in query.columns]
    ends: dict[str, list[Floats]] = {name: [] for name in stored}
    if not stored:
        return {}
    for block in query.blocks(stored):
        for name in list(ends):
            arrays = block.batch[name].filter(block.feasible).drop_null()
            lengths = {*arrays.value_lengths().unique().to_pylist(), *map(len, ends[name])}
            if len(lengths) > 1 or max(lengths, default=0) > _MOST_VALUES:
                del ends[name]
            elif len(arrays):
                values = arrays.flatten().to_numpy(zero_copy_only=False).reshape(len(arrays), *lengths)
                values = np.vstack([np.where(np.isfinite(values), values, np.nan), *ends[name]])
                ends[name] = [np.fmin.reduce(values), np.fmax.reduce(values)]
    return {(name, len(e[0])): (e[0], e[1]) for name, e in ends.items() if e and (e[1] > e[0]).any()}
