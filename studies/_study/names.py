"""Checks that every name in a plan means one column, of a kind that suits its use."""

from collections.abc import Collection, Iterable, Mapping

from gearstudy.studies._study.plan import STANDARD_COLUMNS, Column, Plan
from gearstudy.studies._study.rules import Rule, split_comparisons
from gearstudy.tasks._declare.errors import InputError, unknown_name

_COLUMNS_LIMIT = 10_000


def check_names(plan: Plan) -> None:
    _check_distinct(plan)
    expressions = {name: plan.expression(text) for name, text in plan.computed.items()}
    for text in plan.constraints:
        split_comparisons(text)
    if plan.outputs is None:
        return
    known = {name: column for name, column in plan.known.items() if column.bare_name not in plan.computed}
    for name, expression in expressions.items():
        check_numeric(expression.names, known, f"[columns] {name}")
        known |= {column: plan.known[column] for column in (name, *plan.columns_of(name))}
    check_numeric((name for name, _ in plan.objectives), known, "[goal]")
    for rule in plan.rules:
        check_rule(rule, known)
    for name in plan.keep or ():
        if name not in known:
            raise unknown_name("output", name, dict.fromkeys(c.bare_name for c in plan.outputs), "[run] keep")
    if plan.cases and len(plan.columns) > _COLUMNS_LIMIT:
        raise InputError(
            f"In {len(plan.cases):,} cases the results would have {len(plan.columns):,} columns, beyond the "
            f"limit of {_COLUMNS_LIMIT:,}. List the outputs that you need under [run] keep, or drop cases."
        )


def check_rule(rule: Rule, known: Mapping[str, Column]) -> None:
    place = f"the constraint {rule.text!r}"
    if not isinstance(rule.right, str):
        check_numeric(rule.names, known, place)
    elif (column := known.get(rule.names[0])) is None:
        raise unknown_name("name", rule.left.text, known, place)
    elif column.kind != "text":
        raise InputError(f"{rule.left.text} is not text, in {place}. Leave the quotes out.")
    elif column.choices and rule.right not in column.choices:
        raise unknown_name(rule.left.text, rule.right, map(str, column.choices), place)


def check_numeric(names: Iterable[str], known: Mapping[str, Column], place: str) -> None:
    for name in names:
        if name not in known:
            raise unknown_name("name", name, known, place)
        if known[name].kind == "text":
            raise InputError(f"{name} is text, but {place} needs a number. Test text as {name} == 'word'.")
        if known[name].kind == "array":
            raise InputError(f"{name} is an array, but {place} needs a single number. Use another column.")


def _names(columns: Collection[Column]) -> list[str]:
    """A bare name takes its place among the columns, or an expression could mean either."""
    return [*dict.fromkeys(c.bare_name for c in columns if c.case), *(column.name for column in columns)]


def _check_distinct(plan: Plan) -> None:
    groups = {
        "a standard column": [column.name for column in STANDARD_COLUMNS],
        "an input": _names(plan.inputs),
        "an output": _names(plan.outputs or ()),
        "a column of the table": [column.name for column in plan.labels],
        "a column of the table of cases": _names(plan.case_labels),
        "an entry of [columns]": [
            n for name in plan.computed for n in dict.fromkeys([name, *plan.columns_of(name)])
        ],
    }
    seen: dict[str, str] = {}
    for role, names in groups.items():
        for name in names:
            # DuckDB does not tell cases apart.
            if (earlier := seen.get(name.casefold())) is not None:
                raise InputError(f"Two columns have one name: {earlier} and {name!r}, {role}. Rename one.")
            seen[name.casefold()] = f"{name!r}, {role},"
