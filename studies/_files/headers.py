"""Which input a column's header names, and in what unit."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import SequenceMatcher

from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import Input
from gearstudy.tasks._declare.units import PITCH, converter

_LONGEST = 200
_BRACKETED = re.compile(r"(.+?)\s*(?:\((.*)\)|\[(.*)\])", re.DOTALL)
_AFTER_MARK = re.compile(r"(.+?)\s*[/,]\s*([^,;|\t]+)")
_AFTER_SPACE = re.compile(r"(.+)[\s_]+(\S+)")
# Without brackets only these count as units: "life_min" is no time in minutes, nor "Module m" in metres.
_BARE_UNITS = {
    "mm", "cm", "um", "μm", "in", "inch", "inches", "deg", "degrees", "°", "rad", "kn", "lb", "lbf", "nm",
    "mpa", "gpa", "psi", "ksi", "kw", "hp", "rpm", "hz", "dp", "%", "lbs", "kgf",
}  # fmt: skip
# Written without brackets, a torque's unit: "in-lb", "ft lbs", "N m", "kNm".
_BARE_TORQUE = re.compile(r"(?i)(?:inch|in|ft|foot|lbf|lbs|lb|ozf?|kgf|kn|n|mm|cm|m|[-*·. ]){2,12}")
_NO_UNIT = {"", "-", "--", "–", "—", "1", "/"}
# Words that make a header a label, though it is a letter or two from an input's name.
_LABEL_WORDS = {
    "case", "code", "date", "file", "id", "index", "item", "label", "lead", "line", "lot", "mode", "model",
    "models", "name", "no", "node", "nodes", "note", "notes", "nr", "part", "plan", "planet", "plant",
    "point", "rating", "ref", "road", "row", "run", "seed", "site", "size", "stage", "type",
}  # fmt: skip
_IDENTIFIERS = {"id", "index", "item", "name", "no", "nr", "number", "part", "ref", "code", "drawing", "pos"}


@dataclass(frozen=True)
class Heading:
    """The input that a column holds, and the unit of its cells ("" for the input's own).

    A `tentative` one may yet turn out to be a label.
    """

    declared: Input
    unit: str = ""
    tentative: bool = False


def words(header: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", header[:_LONGEST]))
    return re.findall(r"[^\W_]+", spaced.casefold())


def split_unit(header: str) -> tuple[str, str]:
    """("Face width (in)") -> ("Face width", "in")."""
    header = unicodedata.normalize("NFKC", header[:_LONGEST].replace("²", "^2").replace("³", "^3")).strip()
    found = _BRACKETED.fullmatch(header.rstrip(":"))
    return (found[1], bare_unit(found[2] or found[3] or "")) if found else (header, "")


def bare_unit(text: str) -> str:
    """The unit without brackets around it; "" for the ways of writing that there is none."""
    text = text.strip()
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1].strip()
    return "" if text in _NO_UNIT else text


class Names:
    """The inputs that a table may hold, found by header whatever its case and spacing.

    The headings of `symbols` and of `new` inputs are tentative. `numbers` name the labels that a study
    computes with, which get a heading so that their line is known for the header. `settled` are the
    headings that a study has decided on already.
    """

    def __init__(
        self,
        inputs: Mapping[str, Input],
        symbols: Mapping[str, tuple[str, str]] | None = None,
        new: Collection[str] = (),
        numbers: Collection[str] = (),
        settled: Mapping[str, Heading] | None = None,
    ) -> None:
        self.inputs, self.symbols = inputs, symbols or {}
        self._new, self._numbers, self._settled = new, numbers, settled
        self._by_key: dict[str, list[Input]] = {}
        for name, declared in inputs.items():
            self._by_key.setdefault("".join(words(name)), []).append(declared)

    def match(self, header: str) -> Heading | None:
        if self._settled and header in self._settled:
            return self._settled[header]
        heading = self._by_name(header)
        # Nothing is guessed when a table is read again.
        if self._settled is None and (heading is None or (heading.unit and not _fits(heading))):
            heading = self._by_shop_words(header) or heading
        if heading is None:
            name = label_name(header, self._numbers)
            return Heading(Input(f"label {name}", "any"), tentative=True) if name else None
        return replace(heading, tentative=True) if heading.declared.name in self._new else heading

    def _by_shop_words(self, header: str) -> Heading | None:
        """ "z1", "Face (in)", "b_mm", "Face width b", "Torque in-lb", "Pitch (DP)"."""
        name, unit = split_unit(header)
        if self.symbols and "module" in self.inputs and words(header) == ["pitch", "dp"]:
            return Heading(self.inputs["module"], "DP", tentative=True)
        if found := self._symbol(name):
            return Heading(self.inputs[found[0]], unit or found[1], tentative=True)
        for front, back in _cuts(name):
            symbol = self._symbol(front)
            declared = self._named(front) or (self.inputs[symbol[0]] if symbol else None)
            if declared and self._symbol(back) == (declared.name, ""):
                return Heading(declared, unit, tentative=True)
            if declared and declared.unit and not unit:
                for written in (back, back.removeprefix("in ")):
                    heading = Heading(declared, written, tentative=True)
                    is_torque = declared.unit == "N*m" and _BARE_TORQUE.fullmatch(written)
                    if (is_torque or written.lower() in _BARE_UNITS) and _fits(heading):
                        return heading
        return None

    def _symbol(self, name: str) -> tuple[str, str] | None:
        # A mark changes a symbol's meaning: "b/m", "x%", "z'".
        return None if re.search(r"[^\w .-]", name) else self.symbols.get("".join(words(name)))

    def _by_name(self, header: str) -> Heading | None:
        name, unit = split_unit(header)
        if declared := self._named(name):
            return Heading(declared, unit)
        modules = [declared for declared in self.inputs.values() if declared.pitch]
        if " ".join(words(name)) in PITCH and modules:
            return Heading(self.inputs.get("module", modules[0]), "DP")
        if unit:
            return None
        if (found := _AFTER_MARK.fullmatch(name)) and (declared := self._named(found[1])):
            return Heading(declared, bare_unit(found[2]))
        if (found := _AFTER_SPACE.fullmatch(name)) and (
            declared := self._named(found[1].removesuffix(" in"))
        ):
            known = found[2].lower() in _BARE_UNITS or found[2].lower() == declared.unit.lower()
            return Heading(declared, found[2]) if known else None
        return None

    def _named(self, name: str) -> Input | None:
        if name in self.inputs:
            return self.inputs[name]
        # A user's `d` and `D` are told apart by their exact spelling only.
        candidates = self._by_key.get("".join(words(name)), [])
        return candidates[0] if len(candidates) == 1 else None


def _cuts(header: str) -> Iterator[tuple[str, str]]:
    """The header in two parts, at each of its first few gaps."""
    for gap in list(re.finditer(r"[\s_,/]+", header))[:4]:
        yield header[: gap.start()], header[gap.end() :].replace("_", " ")


def _fits(heading: Heading) -> bool:
    try:
        converter(heading.unit, heading.declared.unit, heading.declared.pitch)
    except InputError:
        return False
    return True


def label_name(header: str, names: Collection[str]) -> str | None:
    """Which of the `names` in expressions means this header: "Rim width (mm)" is also `rim_width`."""
    if not names:
        return None
    spellings = (header, "_".join(words(header)), "_".join(words(split_unit(header)[0])))
    return next((spelling for spelling in spellings if spelling in names), None)


def is_common_unit(text: str) -> bool:
    """Whether the text, with no brackets to say so, is a unit."""
    return unicodedata.normalize("NFKC", text).lower() in _BARE_UNITS or bool(_BARE_TORQUE.fullmatch(text))


def is_spelt_out(header: str, name: str) -> bool:
    return "".join(words(header)).startswith("".join(words(name)))


def is_identifier(header: str, also: Collection[str] = ()) -> bool:
    """ "Part", "Part no.", "Gear ID", "#": the numbers under it are names."""
    written = words(header)
    return not written or written[-1] in _IDENTIFIERS or written[-1] in also


def misspells(header: str, name: str) -> bool:
    """Whether the header looks like a slip for the input `name`."""
    written, meant = words(split_unit(header)[0]), words(name)
    key, wanted = "".join(written), "".join(meant)
    if key == wanted:
        return True
    if len(wanted) < 4 or not written or _is_label(written, meant):
        return False
    if sorted(written) == sorted(meant) or (written[:-1] == meant and len(written[-1]) <= 2):
        return True  # "Teeth, mate"; "Face width b"
    if len(key) == len(wanted):
        slips = sum(a != b for a, b in zip(key, wanted, strict=True))
        if slips == 1 or (slips == 2 and sorted(key) == sorted(wanted)):
            return True
    return likeness(header, name) >= 0.8


def likeness(header: str, name: str) -> float:
    return SequenceMatcher(None, "".join(words(split_unit(header)[0])), "".join(words(name))).ratio()


def mentions(header: str, name: str) -> bool:
    """Whether the header holds the name ("Number of teeth"), or is its last word ("Width")."""
    written, meant = words(split_unit(header)[0]), words(name)
    related = set(meant) <= set(written) or written == meant[-1:]
    return related and not _is_label(written, meant)


def _is_label(written: list[str], meant: list[str]) -> bool:
    """ "Model", "load case"; but not "model teth" for `model_teeth`, nor "No. of teeth"."""
    return bool(written) and written[-1] in _LABEL_WORDS and (len(written) == 1 or written[:-1] == meant)
