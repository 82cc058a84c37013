"""A small SVG canvas for labelled drawings. Points are complex, x + iy, with y upwards."""

from html import escape

import numpy as np

INK, GUIDE, ACCENT, WARM = "#1f2933", "#7b8794", "#1565c0", "#c62828"
STEEL, LIGHT_STEEL = "#cfd8e3", "#eef2f6"
_ARROW_PIXELS = 9


class Canvas:
    """Shows the rectangle from the corner `low` to the corner `high`."""

    def __init__(self, low, high, pixels=860):
        self._top_left = complex(low.real, high.imag)
        self._scale = pixels / (high - low).real
        self._size = pixels, round(self._scale * (high - low).imag)
        self._elements = []

    def _place(self, point):
        pixel = self._scale * (point - self._top_left)
        return f"{pixel.real:.1f}", f"{-pixel.imag:.1f}"

    def line(self, points, colour=INK, width=1.5, *, dashed=False, fill="none"):
        places = " ".join(",".join(self._place(point)) for point in points)
        dashes = ' stroke-dasharray="7 4"' if dashed else ""
        style = f'fill="{fill}" stroke="{colour}" stroke-width="{width}"{dashes}'
        self._elements.append(f'<polyline points="{places}" {style}/>')

    def guide(self, points):
        self.line(points, GUIDE, 1, dashed=True)

    def body(self, points, fill=STEEL):
        self.line([*points, points[0]], fill=fill)

    def dot(self, point, colour=INK):
        x, y = self._place(point)
        self._elements.append(f'<circle cx="{x}" cy="{y}" r="4" fill="{colour}"/>')

    def text(self, point, words, anchor="middle", colour=INK):
        x, y = self._place(point)
        self._elements.append(
            f'<text x="{x}" y="{y}" dy="0.35em" text-anchor="{anchor}" fill="{colour}">{escape(words)}</text>'
        )

    def label(self, point, place, words, colour=INK):
        """Words at `place`, with a leader to a dot at `point`."""
        side = 1 if place.real >= point.real else -1
        self.line([point, place], colour, 0.8)
        self.dot(point, colour)
        self.text(place + side * 5 / self._scale, words, "start" if side > 0 else "end", colour)

    def arrow(self, tail, head, colour=INK, width=1):
        back = (tail - head) / abs(tail - head) * _ARROW_PIXELS / self._scale
        self.line([tail, head], colour, width)
        self.line(
            [head, head + back * np.exp(0.3j), head + back * np.exp(-0.3j), head], colour, width, fill=colour
        )

    def dimension(self, start, end, offset):
        """A dimension line, moved by `offset` from the two points. Returns its middle."""
        middle = (start + end) / 2 + offset
        for point in (start, end):
            self.line([point, point + 1.06 * offset], ACCENT, 0.6)
            self.arrow(middle, point + offset, ACCENT)
        return middle

    def svg(self, title):
        width, height = self._size
        opening = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="14" stroke-linejoin="round">'
        )
        paper = '<rect width="100%" height="100%" fill="white"/>'
        return "\n".join([opening, f"<title>{escape(title)}</title>", paper, *self._elements, "</svg>\n"])
