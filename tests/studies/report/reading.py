"""A report as an HTML parser finds it."""

import json
from html.parser import HTMLParser
from pathlib import Path

from tests.support import rows


class Report(HTMLParser):
    """`plots` are its figures, each with its `section` and `card`; `held` are the designs that it holds."""

    def __init__(self, folder):
        super().__init__()
        self.folder, self.size = folder, Path(folder, "report.html").stat().st_size
        self.plots, self.sections, self.tags, self._words = [], [], set(), []
        self._tag, self._attributes, self._card, self.answer = "", {}, "", ""
        self.feed(Path(folder, "report.html").read_text(encoding="utf-8"))
        self.text = " ".join(" ".join(self._words).split())

    def handle_starttag(self, tag, attributes):
        self._tag, self._attributes = tag, dict(attributes)
        self.tags.add(tag)
        if tag == "section":
            self.sections.append(self._attributes["id"])

    def handle_endtag(self, tag):
        self._tag = ""

    def handle_data(self, data):
        if self._attributes.get("type") == "application/json" and self._tag:
            value = json.loads(data)
            if self._attributes.get("id") == "held":
                self.held = value
            else:
                self.plots.append(value | {"section": self.sections[-1], "card": self._card})
        elif self._tag not in ("script", "style"):
            self._words.append(data)
            self._card = data if self._tag == "h3" else self._card
            self.answer = data if self._tag == "h1" else self.answer

    @property
    def rows(self):
        return rows(self.folder)

    def traces(self, name, **place):
        plots = [plot for plot in self.plots if place.items() <= plot.items()]
        return [trace for plot in plots for trace in plot["data"] if trace["name"] == name]

    def points(self, group):
        return [self.held["columns"][0]["values"][row] for row in self.held["groups"][group]]

    def axis_titles(self):
        axes = (plot["layout"][axis] for plot in self.plots for axis in ("xaxis", "yaxis"))
        return {axis["title"]["text"] for axis in axes if "title" in axis}
