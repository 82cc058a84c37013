"""The shape of a study file: its keys, their types, and the limits on their size."""

from typing import Annotated, Any, Literal, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from gearstudy.tasks._declare.errors import InputError, nearest, unknown_name

POINTS_LIMIT = 1_000_000_000
TRIALS_LIMIT = 1_000_000
PARALLEL_LIMIT = 10_000
CASES_LIMIT = 1000


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _integer(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


Texts = Annotated[list[str], BeforeValidator(_listed)]
Integer = Annotated[int, BeforeValidator(_integer)]


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class SweepSection(_Section):
    method: Literal["grid", "sobol", "lhs", "random"] = "grid"
    points: Annotated[Integer, Field(ge=1, le=POINTS_LIMIT)] | None = None
    table: str | None = None


class SearchSection(_Section):
    trials: Annotated[Integer, Field(ge=1, le=TRIALS_LIMIT)]
    sampler: Literal["auto", "tpe", "cmaes", "nsga2", "random"] = "auto"
    parallel: Annotated[Integer, Field(ge=1, le=PARALLEL_LIMIT)] = 8
    start: Any = None


class GoalSection(_Section):
    minimize: Texts = []
    maximize: Texts = []
    constraints: Texts = []
    task_limits: bool = True


class RunSection(_Section):
    timeout: Any = None
    keep: Texts | None = None
    files: Texts = []
    scratch: bool | None = None


class StudyFile(_Section):
    task: str
    seed: Annotated[Integer, Field(ge=0, lt=2**63)] = 0
    inputs: dict[str, Any] = {}
    # A section, or a table's path. `read_cases` checks it.
    cases: Any = None
    vary: dict[str, Any] = {}
    derive: dict[str, str] = {}
    columns: dict[str, str] = {}
    search: SearchSection | None = None
    sweep: SweepSection | None = None
    goal: GoalSection = GoalSection()
    baseline: dict[str, Any] | None = None
    run: RunSection = RunSection()


_SECTIONS: dict[str, type[BaseModel]] = {
    "search": SearchSection,
    "sweep": SweepSection,
    "goal": GoalSection,
    "run": RunSection,
}


def validate(definition: dict[str, Any]) -> StudyFile:
    try:
        return StudyFile.model_validate(definition)
    except ValidationError as error:
        # A misspelt key also shows as a missing one, which says less.
        raise _explain(min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")) from None


def _explain(fault: Any) -> InputError:
    path = [part for part in fault["loc"] if isinstance(part, str)][:2]
    key = path[-1]
    section = path[0] if len(path) > 1 else None
    model = _SECTIONS.get(section or "", StudyFile)
    place = f"[{section}] {key}" if section else key
    if fault["type"] == "extra_forbidden":
        homes = [f"under [{name}]" for name, other in _SECTIONS.items() if key in other.model_fields]
        if key in ("task", "seed", "cases"):
            homes.append("at the top, above every [section]")
        if key == "sheet":
            return InputError(
                "There is no key 'sheet'. Name the sheet after its file: \"gears.xlsx#Pinions\"."
            )
        if homes:
            return InputError(f"The key {key!r} is in the wrong place. Put it {homes[0]}.")
        return unknown_name("key", key, model.model_fields, f"[{section}]" if section else "the study")
    if fault["type"] == "missing":
        example = {"task": 'task = "NAME" as its first line (`gearstudy tasks` lists them)'}.get(
            key, f"{key} = 300"
        )
        return InputError(f"The study lacks {place}. Add {example}.")
    given = f"{place} = {str(fault['input'])[:80]!r}"
    if fault["type"] == "literal_error":
        choices = get_args(model.model_fields[key].annotation)
        guess = nearest(str(fault["input"]), choices)
        hint = f" Did you mean {guess!r}?" if guess else ""
        return InputError(f"{given} is not one of: {', '.join(choices)}.{hint}")
    if fault["type"] == "less_than_equal":
        return InputError(f"{given} is beyond the limit of {fault['ctx']['le']:,}. Ask for fewer.")
    if fault["type"] in ("model_type", "dict_type"):
        return InputError(
            f"{place} must be a section. Write [{key}] on a line of its own, with its keys below."
        )
    return InputError(f"{given}: {fault['msg'].replace('Input', 'it', 1)}.")
