"""Writes report.html: one page that holds its own script, styles and data, and needs no network."""

import logging
import warnings
from collections.abc import Callable
from functools import partial
from importlib import resources
from typing import Any

import jinja2
import numpy as np
from markupsafe import Markup

from gearstudy.studies._analysis.answer_text import answer, baseline_fault, yield_note
from gearstudy.studies._analysis.bounds import wider_study_command
from gearstudy.studies._analysis.limits import assess_limits
from gearstudy.studies._analysis.notes import study_notes
from gearstudy.studies._analysis.query import Query, Texts
from gearstudy.studies._export.design import formats
from gearstudy.studies._formatting import command, escape_controls, show_count, show_list
from gearstudy.studies._report import contour, goals, histograms, inputs, tables
from gearstudy.studies._report.data import ReportData
from gearstudy.studies._report.designs import page_designs
from gearstudy.studies._report.limits import binding_lines, limits_section
from gearstudy.studies._report.parts import Card, Section
from gearstudy.studies._report.pictures import gallery
from gearstudy.studies._store.folder import Folder
from gearstudy.studies._store.manifest import REPORT
from gearstudy.tasks._declare.task import Task

log = logging.getLogger("gearstudy")


class Page:
    """A query's report, made from the rows as they are now."""

    def __init__(self, query: Query) -> None:
        # Missing and infinite values become gaps in the plots.
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            data = ReportData(query)
            self._content = _content(data)
        self.summary = data.summary

    def html(self, watch: dict[str, str] | None = None) -> bytes:
        """With `watch`, the page follows a watcher: see follow.js."""
        scripts = ["brush.js", "page.js", "follow.js"] if watch else ["brush.js", "page.js"]
        sources = [_source("plotly", "package_data/plotly.min.js")]
        sources += [_source(__package__, name) for name in scripts]
        return _template().render(self._content, watch=watch, scripts=sources).encode(errors="replace")


def write_report(
    folder: Folder,
    minimize: Texts = None,
    maximize: Texts = None,
    where: Texts = None,
    *,
    own_task: Task[Any, Any] | None = None,
) -> None:
    folder.write(REPORT, Page(Query(folder, minimize, maximize, where, own_task=own_task)).html())


def _content(data: ReportData) -> dict[str, Any]:
    query = data.query
    summary = data.summary
    why_not = data.why_not
    limits = assess_limits(query, data.best)
    pictures = gallery(data)
    makers: dict[str, Callable[[ReportData], Section | None]] = {
        "The Pareto front": goals.front_section,
        "The scatter": histograms.histogram_section,
        "The contour": contour.contour_section,
        "The pictures": lambda _: Section("pictures", "Pictures", pictures.notes, pictures.cards),
        "The history": goals.history_section,
        "The inputs' plots": inputs.inputs_section,
        "The limits": partial(limits_section, limits=limits),
        "The designs": tables.designs_section,
        "The causes": tables.causes_section,
    }
    if data.lists_all:  # Of a few designs, the list is what a reader looks for first.
        makers = {"The designs": tables.designs_section} | makers
    sections = []
    notes = [why_not and why_not.detail, yield_note(summary), baseline_fault(query), *study_notes(summary)]
    for what, make in makers.items():
        try:
            sections.append(make(data))
        except Exception as error:  # The rest of the page still holds the answer.
            notes.append(f"{what} could not be drawn: {type(error).__name__}: {error}")
            log.warning(notes[-1])
    lead = pictures.lead or _take_lead_plot([section for section in sections if section])
    return {
        "plan": query.plan,
        "summary": summary,
        "method": _method(query)
        + (f" in {len(query.plan.cases):,} cases" if len(query.plan.cases) > 1 else ""),
        "asked": _asked(query),
        "answer": why_not.verdict if why_not else answer(summary),
        "notes": [note for note in notes if note],
        "table": tables.lead_table(data),
        "cases": tables.cases_table(data),
        "binding": binding_lines(data, limits),
        "wider": _wider_study(data),
        "lead": lead,
        "point": data.best and data.best["point"],
        "export": _export(query),
        "sections": [_fill_rows(s) for s in sections if s and (s.cards or s.tables or s.notes)],
        "designs": page_designs(data),
        "versions": query.manifest.versions,
        "style": _source(__package__, "page.css"),
    }


def _take_lead_plot(sections: list[Section]) -> Card | None:
    """For a task that has no pictures, the plot that says most moves up to the first screen."""
    for section in sections:
        if section.name in ("scatter", "contour", "history") and len(section.cards[0].plots) == 1:
            card = section.cards.pop(0)
            card.title = card.title or section.title
            if not section.cards:
                card.caption = " ".join([*section.notes, card.caption])
                section.notes = []
            return card
    return None


def _fill_rows(section: Section) -> Section:
    """A half card with no partner takes the whole row."""
    if len(halves := [card for card in section.cards if not card.wide]) % 2:
        halves[-1].wide = True
    return section


def _method(query: Query) -> str:
    plan = query.plan
    if plan.search:
        return f"a search of {show_count(plan.total, 'trial')} ({plan.search.sampler['name']})"
    if plan.sweep and plan.sweep.table and not plan.vary:
        return f"a table of {show_count(plan.total, 'design')}"
    return f"a {plan.sweep.method if plan.sweep else ''} sweep of {show_count(plan.total, 'point')}"


def _asked(query: Query) -> str:
    """A new query, so that nobody takes its answer for the study's own."""
    if not query.is_new:
        return ""
    where = " and ".join(rule.text for rule in query.where)
    return f"{query.goal} where {where}".strip() if where else query.goal


def _wider_study(data: ReportData) -> dict[str, str] | None:
    if not data.bounds:
        return None
    ends = []
    for end in ("top", "bottom"):
        if names := [bound.name for bound in data.bounds if bound.end == end]:
            place = f"are at the {end} of their ranges" if len(names) > 1 else f"is at the {end} of its range"
            ends.append(f"{show_list(names)} {place}")
    if data.plan.search:
        remedy = "This searches one, starting from the best designs here:"
    else:
        remedy = "This runs one, and copies the designs that are computed already:"
    text = f"In the {data.best_name} design, {', and '.join(ends)}. A wider range may do better. {remedy}"
    return {"text": text, "command": wider_study_command(data.query, data.bounds)}


def _export(query: Query) -> str:
    """The command that exports a design, up to its point."""
    offered = formats(query.task) if query.task else []
    return f"{command('export', query.folder)} design{[*offered, '.csv'][0]}"


def _source(package: str, name: str) -> Markup:
    return Markup(resources.files(package).joinpath(name).read_text(encoding="utf-8"))


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: escape_controls(value) if type(value) is str else value,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment.from_string(str(_source(__package__, "page.html")))
