"""A study's answer as HTML, for a notebook."""

from html import escape

from gearstudy.studies._analysis.findings import TextTable, commonest_causes, full_summary, study_findings
from gearstudy.studies._analysis.query import Query
from gearstudy.studies._formatting import escape_controls

# Notebooks typeset whatever stands between dollar signs, unless it is in one of these classes.
_NO_MATHS = "tex2jax_ignore mathjax_ignore"


def answer_html(query: Query) -> str:
    summary = full_summary(query)
    about = f"{query.folder}: {query.plan.task.name}"
    if summary.done < query.plan.total:
        about += f", {summary.state} at {summary.done:,} of {query.plan.total:,} points"
    parts = [f"<p><small>{_text(about)}</small></p>"]
    for finding in filter(None, study_findings(summary)):
        if isinstance(finding, str):
            parts += [f"<p>{_text(line)}</p>" for line in finding.splitlines()]
        else:
            parts.append(_table(finding))
    for heading, causes in commonest_causes(summary, 1):
        parts += [f"<p>{_text(heading)} {_text(cause)}</p>" for _, cause in causes]
    return f'<div class="{_NO_MATHS}">{"".join(parts)}</div>'


def _table(lines: TextTable) -> str:
    head, *rows = lines
    body = "".join(_row(row, "td") for row in rows if any(row))
    return f"<table><thead>{_row(head, 'th')}</thead><tbody>{body}</tbody></table>"


def _row(cells: list[str], tag: str) -> str:
    return "<tr>" + "".join(f"<{tag}>{_text(cell)}</{tag}>" for cell in cells) + "</tr>"


def _text(text: str) -> str:
    return escape(escape_controls(text))
