"""TOML as people type it: mends what has one meaning, and explains the rest."""

import logging
import re
import tomllib
from typing import Any

from gearstudy.tasks._declare.errors import InputError

DEPTH_LIMIT = 32

_log = logging.getLogger("gearstudy")
_SPACES = re.compile("[\xa0\u2000-\u200a\u202f\u205f\u3000]")
_TYPOGRAPHY = str.maketrans("−–‐‑", "----", "\u200b\u200e\u200f\u2060\xad")
_FENCE = re.compile(r"\A\s*```\w*[ \t]*$|^```(?=\s*\Z)", re.MULTILINE)
_TOKEN = re.compile(
    r"(?P<comment>#[^\n]*)"
    r'''|(?P<kept>"""(?:\\.|[^\\])*?(?:"{3,5}|\Z)|\'\'\'.*?(?:'{3,5}|\Z)|'[^'\n]*')'''
    r'|"(?P<basic>(?:\\[^\n]|[^"\\\n])*+)"'
    r'|["“”„](?P<curly>[^"“”\n]*+)["“”]'
    r"|['‘’‚](?P<single>[^'‘’\n]*+)['‘’]"
    r"""|(?P<unclosed>["“”„'‘’‚][^\n]*)"""
    r"""|(?P<code>[^#"“”„'‘’‚]+)""",
    re.DOTALL,
)
_ESCAPE = re.compile(r'\\(?:[\\"]|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})')
_PATH = re.compile(r"\A(?:[A-Za-z]:|\.\.?)\\|\.[A-Za-z]\w{0,7}(?::[\w.]+)?\Z")
_NUMBER_LIST = re.compile(r"\[([-+\d.,eE_\s]*+)\]")
_DOTTED_KEY = re.compile(rf"(?:\.[\w \t-]++){{{DEPTH_LIMIT}}}")
_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")
# The first pattern that is found in a faulty line, or in the parser's complaint, gives the remedy.
_REMEDIES = {
    r"overwrite|twice|Duplicate|redefine": "Give each key and each [section] once.",
    r"\\": "Write a path with / between its folders.",
    r"=[^\"']*\d,\d|\d;": "Write decimals with a point (0.5), and no thousands separator.",
    r"[=\[,]\s*[-+]?(?:\.\d|\d+\.(?!\d))": "Write a digit on each side of the point: 0.5, 2.0.",
    r"=\s*(?:True|False|TRUE|FALSE)\b": "Write true and false in lower case.",
    r"=\s*(?:#.*)?$": "Give the key a value, or remove the line.",
    r"\{[^}]*$": "Keep { … } on one line.",
    r"Unclosed array": "Put a comma between a list's values, quotes around its texts, and ] at its end.",
    r"=\s*\[?[^\"'\[{=]*[A-Za-z°%/*]": 'Put text, a quantity or a formula in quotes: "10 DP".',
    r"": 'Write each line as key = value or [section], with text in "quotes" and _ for a space in a key.',
}


def parse_toml(text: str, name: str, doubts: dict[str, str] | None = None) -> dict[str, Any]:
    """A list that seems to hold decimal commas is an error. With `doubts`, that error is put there under
    the list's key instead, for the caller to raise unless the key takes whole numbers.
    """
    text = _FENCE.sub(lambda fence: "\n" * fence[0].count("\n"), _SPACES.sub(" ", text))
    mended: list[str] = []
    structure: list[str] = []
    line = 1
    for token in _TOKEN.finditer(text):
        mended.append(piece := _mend(token, f"{name}, line {line}"))
        breaks = piece.count("\n")
        if token["code"]:
            structure.append(piece)
        elif not token["comment"]:
            structure.append("s" + "\n" * breaks)
        line += breaks
    _check_depth("".join(structure), name)
    _check_lists("".join(structure), name, doubts)
    try:
        return tomllib.loads("".join(mended))
    except tomllib.TOMLDecodeError as error:
        raise _explained(str(error), text, name) from None
    except ValueError:
        raise InputError(f"{name} holds a number with thousands of digits. Shorten it.") from None


def _mend(token: re.Match[str], place: str) -> str:
    if token["code"]:
        return token["code"].translate(_TYPOGRAPHY)
    if token["comment"]:
        return "#"
    if token["single"] is not None:
        return f"'{token['single']}'"
    if token["unclosed"]:
        remedy = (
            "Write a path with / between its folders." if "\\" in token[0] else "Close it on the same line."
        )
        raise InputError(f"{place}: the quote in {token[0][:60]} is never closed. {remedy}")
    if token["kept"]:
        return token["kept"]
    content = token["basic"] if token["basic"] is not None else token["curly"]
    if "\\" in _ESCAPE.sub("", content):
        # In TOML "data\table.csv" holds a tab. Nobody means that, and / works on every system.
        if _PATH.search(content):
            content = content.replace("\\", "/")
        elif re.search(r"\\[btnfr]", _ESCAPE.sub("", content)):
            _log.warning(
                f"{place}: the backslash in {token[0][:60]} is read as an escape, such as \\t for a tab. "
                "To keep it, put the text in 'single quotes'."
            )
    return f'"{content}"'


def _line(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _check_depth(structure: str, name: str) -> None:
    too_deep = _DOTTED_KEY.search(structure)
    depth = 0
    for bracket in re.finditer(r"[][{}]", structure):
        depth = max(0, depth + (1 if bracket[0] in "[{" else -1))
        if depth > DEPTH_LIMIT:
            too_deep = bracket
            break
    if too_deep:
        raise InputError(
            f"{name}, line {_line(structure, too_deep.start())}: lists or keys are nested more than "
            f"{DEPTH_LIMIT} deep. Check that each bracket is closed."
        )


def _check_lists(structure: str, name: str, doubts: dict[str, str] | None) -> None:
    """[0,2, 0,25] is valid TOML for four whole numbers, but was meant as two decimals."""
    for found in _NUMBER_LIST.finditer(structure):
        items = re.split(r",\s+", found[1].strip().rstrip(","))
        pairs = [item for item in items if "," in item]
        spaced = len(items) > 1 and pairs and all(re.fullmatch(r"[-+]?\d+,\d+", pair) for pair in pairs)
        values = items[0].split(",")
        packed = len(items) == 1 and "." not in items[0] and len(values) % 2 == 0
        if spaced or (packed and len(values) > max(2, len(set(values)))):
            message = (
                f"{name}, line {_line(structure, found.start())}: {' '.join(found[0].split())[:60]} seems to "
                "hold decimal commas. Write decimals with a point, and a space after each comma: [0.2, 0.25]."
            )
            key = re.search(r"(\w+)\s*=\s*\Z", structure[max(found.start() - 200, 0) : found.start()])
            if doubts is None or key is None or re.search(r"(?<!\d)0\d|\.", found[1]):
                raise InputError(message)
            doubts[key[1]] = message


def _explained(complaint: str, text: str, name: str) -> InputError:
    lines = text.rstrip().split("\n")
    place = _PLACE.search(complaint)
    number = min(int(place[1]) if place and place[1] else len(lines), len(lines))
    cause, line = _PLACE.sub("", complaint)[:100], lines[number - 1].strip()[:200]
    remedy = next(words for sign, words in _REMEDIES.items() if re.search(sign, f"{cause}: {line}"))
    return InputError(f"{name}, line {number}: {line[:80]} cannot be read ({cause}). {remedy}")
