"""What calamine does not tell of an .xlsx sheet, read from its XML.

Calamine gives an empty cell for an error, and for a formula that was never calculated. It knows no number
formats. And it allocates a sheet's whole rectangle, so the size must be known before it starts.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from xml.parsers import expat

from gearstudy.studies._files.text import TABLE_LIMIT
from gearstudy.tasks._declare.errors import InputError

Attributes = dict[str, str]
# Row and column, from 0.
Cell = tuple[int, int]
_WORKBOOK = "xl/workbook.xml"
_DIGITS = "0123456789"


@dataclass
class SheetFacts:
    """`height` and `width` reach from A1 to the last cell that holds anything."""

    height: int = 0
    width: int = 0
    shared_characters: int = 0
    errors: dict[Cell, str] = field(default_factory=dict)
    uncalculated: list[Cell] = field(default_factory=list)
    # The cells whose number format is among those asked for, by row and column.
    formats: dict[int, dict[int, str]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)


class WorkbookXml:
    """`sheets` are the worksheets' names, of which `hidden` are not shown."""

    def __init__(self, data: bytes, name: str) -> None:
        self._zip, self._name = zipfile.ZipFile(io.BytesIO(data)), name
        self._parts = {part.filename.lower().replace("\\", "/"): part for part in self._zip.infolist()}
        if _WORKBOOK not in self._parts:
            raise InputError(f"{name} is a zip file, but no Excel workbook. Save a table as CSV or as .xlsx.")
        if (size := sum(part.file_size for part in self._parts.values())) > TABLE_LIMIT:
            raise InputError(
                f"{name} unpacks to {size / 1e6:,.0f} MB, over the limit of {TABLE_LIMIT / 1e6:g} MB. "
                "Save the sheet on its own, or as CSV."
            )
        links = self._elements("xl/_rels/workbook.xml.rels")
        targets = {a["Id"]: a["Target"] for _, a in links if a.get("Type", "").endswith("/worksheet")}
        self.sheets: dict[str, str] = {}
        self.hidden: set[str] = set()
        self._asks_calculation = False
        for tag, attributes in self._elements(_WORKBOOK):
            link = next((value for key, value in attributes.items() if key.endswith(":id")), None)
            if tag == "sheet" and link in targets:
                path = posixpath.normpath(posixpath.join("/xl", targets[link]))
                self.sheets[attributes["name"]] = path.lstrip("/").lower()
                if attributes.get("state", "visible") != "visible":
                    self.hidden.add(attributes["name"])
            elif tag == "calcPr":
                self._asks_calculation = attributes.get("fullCalcOnLoad") in ("1", "true")
        self._string_lengths = self._read_string_lengths()

    def facts(self, sheet: str, is_wanted: Callable[[str], object]) -> SheetFacts:
        """`is_wanted` picks the number formats whose cells are listed."""
        formats = {str(style): code for style, code in enumerate(self._format_codes()) if is_wanted(code)}
        scanner = _Scanner(self._string_lengths, formats)
        self._parse(self.sheets[sheet], scanner.start, scanner.end, scanner.text.append)
        # Programs that cannot calculate store a 0 for every formula, and ask Excel to work them out.
        if self._asks_calculation and not scanner.has_results:
            scanner.facts.uncalculated += scanner.zero_results
        return scanner.facts

    def _format_codes(self) -> list[str]:
        """Of each cell style. The formats that are built into Excel hold no text, and are left empty."""
        custom, codes = {}, []
        section = ""
        for tag, attributes in self._elements("xl/styles.xml"):
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                custom[attributes["numFmtId"]] = attributes["formatCode"]
            elif (section, tag) == ("cellXfs", "xf"):
                codes.append(custom.get(attributes.get("numFmtId", ""), ""))
        return codes

    def _read_string_lengths(self) -> list[int]:
        lengths = [0]

        def end(tag: str) -> None:
            if _local(tag) == "si":
                lengths.append(0)

        def count(text: str) -> None:
            lengths[-1] += len(text)

        self._parse("xl/sharedstrings.xml", None, end, count)
        return lengths

    def _elements(self, part: str) -> list[tuple[str, Attributes]]:
        found: list[tuple[str, Attributes]] = []
        self._parse(part, lambda tag, attributes: found.append((_local(tag), attributes)))
        return found

    def _parse(
        self,
        part: str,
        start: Callable[[str, Attributes], None] | None,
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        def refuse(*_: object) -> None:
            raise expat.ExpatError("it declares a document type, which no spreadsheet does")

        if part in self._parts:
            parser = expat.ParserCreate()
            parser.StartDoctypeDeclHandler = refuse
            parser.StartElementHandler, parser.EndElementHandler = start, end
            parser.CharacterDataHandler = text
            with self._zip.open(self._parts[part]) as file:
                parser.ParseFile(file)


class _Scanner:
    """Follows a sheet's rows, and in each cell its formula <f> and its value <v>."""

    def __init__(self, string_lengths: list[int], formats: dict[str, str]) -> None:
        self._string_lengths, self._formats = string_lengths, formats
        self.facts = SheetFacts()
        self.text: list[str] = []
        self.zero_results: list[Cell] = []
        self.has_results = False
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._value: str | None = None
        self._is_formula = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self.text.clear()
        tag = _local(tag)
        if tag == "c":
            self._cell, self._value, self._is_formula = attributes, None, False
            if reference := attributes.get("r"):
                letters = reference.rstrip(_DIGITS)
                self._row, self._column = int(reference[len(letters) :]) - 1, _column_index(letters)
            else:
                self._column += 1
        elif tag == "row":
            self._row = int(attributes["r"]) - 1 if "r" in attributes else self._row + 1
            self._column = -1
            if attributes.get("hidden") in ("1", "true"):
                self.facts.hidden_rows.add(self._row)
        elif tag == "f":
            self._is_formula = True

    def end(self, tag: str) -> None:
        tag = _local(tag)
        if tag in ("v", "is"):
            self._value = "".join(self.text)
        elif tag == "c" and (self._value is not None or self._is_formula):
            self._record((self._row, self._column), self._cell.get("t", "n"), self._value)

    def _record(self, cell: Cell, kind: str, value: str | None) -> None:
        facts = self.facts
        facts.height, facts.width = max(facts.height, cell[0] + 1), max(facts.width, cell[1] + 1)
        if kind == "s" and value:
            facts.shared_characters += self._string_lengths[int(value)]
        elif kind == "e":
            facts.errors[cell] = value or "#N/A"
        elif code := self._formats.get(self._cell.get("s", "0")):
            facts.formats.setdefault(cell[0], {})[cell[1]] = code
        if not self._is_formula:
            return
        if value is None or (kind == "n" and not value):
            facts.uncalculated.append(cell)
        elif value == "0":
            self.zero_results.append(cell)
        else:
            self.has_results = True


@cache
def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


@cache
def _column_index(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters[:20]!r} is no column")
    index = 0
    for letter in letters.upper():
        index = 26 * index + ord(letter) - ord("A") + 1
    return index - 1
