"""Which input a column's header names, and in what unit."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher

from gearstudy.tasks._declare.fields import Input
from gearstudy.tasks._declare.units import PITCH

_LONGEST = 200
_BRACKETED = re.compile(r"(.+?)\s*(?:\((.*)\)|\[(.*)\])", re.DOTALL)
_AFTER_MARK = re.compile(r"(.+?)\s*[/,]\s*([^,;|\t]+)")
_AFTER_SPACE = re.compile(r"(.+)[\s_]+(\S+)")
# Without brackets only these count as units: "life_min" is no time in minutes, nor "Module m" in metres.
_BARE_UNITS = {
    "mm", "cm", "um", "μm", "in", "inch", "inches", "deg", "degrees", "°", "rad", "kn", "lb", "lbf", "nm",
    "mpa", "gpa", "psi", "ksi", "kw", "hp", "rpm", "hz", "dp", "%", "lbs", "kgf",
}  # fmt: skip
_NO_UNIT = {"", "-", "--", "–", "—", "1", "/"}
# Words that make a header a label, though it is a letter or two from an input's name.
_LABEL_WORDS = {
    "case", "code", "date", "file", "id", "index", "item", "label", "lead", "line", "lot", "mode", "model",
    "models", "name", "no", "node", "nodes", "note", "notes", "nr", "part", "plan", "planet", "plant",
    "point", "rating", "ref", "road", "row", "run", "seed", "site", "size", "stage", "type",
}  # fmt: skip


@dataclass(frozen=True)
class Heading:
    """The input that a column holds, and the unit of its cells ("" for the input's own)."""

    declared: Input
    unit: str = ""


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
    """The inputs that a table may hold, found by header whatever its case and spacing."""

    def __init__(self, inputs: Mapping[str, Input]) -> None:
        self.inputs = inputs
        self._by_key: dict[str, list[Input]] = {}
        for name, declared in inputs.items():
            self._by_key.setdefault("".join(words(name)), []).append(declared)

    def match(self, header: str) -> Heading | None:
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
