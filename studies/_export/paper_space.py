"""A DXF's printable sheet: A4, with a view of the gear to scale, its table and its notes."""

import math
import textwrap

from ezdxf.document import Drawing as Document
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts.layout import Paperspace

from gearstudy.studies._export.drawing import described, extents
from gearstudy.tasks._declare.views import Drawing

_LAYOUT, _LAYER = "Shop data", "shop-data"
# In mm on the paper.
_PAPER = (297, 210)
_VIEW_CENTER, _VIEW_SIZE = (80, 130), 140
_TOP, _LABELS, _VALUES, _ROW = 197, 160, 215, 5.0
_NOTE_CORNER, _NOTE_ROW = (10, 52), 4.0
_TEXT_HEIGHT = 2.5
_VALUE_CHARACTERS, _NOTE_CHARACTERS = 36, 140


def add_sheet(document: Document, drawing: Drawing, title: str) -> None:
    """It holds no line, so a program that ignores paper space still finds nothing more to cut."""
    document.layouts.rename("Layout1", _LAYOUT)
    sheet = document.paperspace(_LAYOUT)
    sheet.page_setup(_PAPER, margins=(0, 0, 0, 0), units="mm")
    document.layers.add(_LAYER)
    document.styles.add(_LAYER, font="arial.ttf")
    low, high = extents(drawing)
    scale = _preferred_scale(_VIEW_SIZE / float((high - low).max()))
    sheet.add_viewport(_VIEW_CENTER, (_VIEW_SIZE, _VIEW_SIZE), tuple((low + high) / 2), _VIEW_SIZE / scale)

    _write(sheet, title, _LABELS, _TOP, 1.4 * _TEXT_HEIGHT)
    y = _TOP - 1.5 * _ROW
    ratio = f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"
    for label, value in [*drawing.table, ("Scale on A4", ratio)]:
        _write(sheet, label, _LABELS, y)
        for line in textwrap.wrap(value, _VALUE_CHARACTERS):
            _write(sheet, line, _VALUES, y)
            y -= _ROW
    x, y = _NOTE_CORNER
    paragraphs = [*(f"Warning: {warning}" for warning in drawing.warnings), described(drawing)]
    lines = [line for paragraph in paragraphs for line in textwrap.wrap(paragraph, _NOTE_CHARACTERS)]
    for number, line in enumerate(lines):
        _write(sheet, line, x, y - number * _NOTE_ROW)


def _preferred_scale(largest: float) -> float:
    """1, 2 or 5 times a power of ten, as in ISO 5455."""
    decade = 10.0 ** math.floor(math.log10(largest))
    return max(step * decade for step in (0.5, 1, 2, 5) if step * decade < largest)


def _write(sheet: Paperspace, text: str, x: float, y: float, height: float = _TEXT_HEIGHT) -> None:
    entity = sheet.add_text(text, height=height, dxfattribs={"layer": _LAYER, "style": _LAYER})
    entity.set_placement((x, y), align=TextEntityAlignment.LEFT)
