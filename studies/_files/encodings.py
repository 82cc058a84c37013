"""Which encoding a file is in."""

import codecs
import re

from gearstudy.tasks._declare.errors import InputError

# UTF-32 first: its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_NOT_TEXT = {
    (b"PK\x03\x04",): "a workbook, a document or a zip file",
    (b"\xd0\xcf\x11\xe0",): "an old workbook (.xls), one with a password, or a document",
    (b"{\\rtf",): "rich text",
    (b"%PDF-",): "a PDF",
    (b"\x1f\x8b", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"): "compressed",
}
_SAVE_AS = "Save a table as CSV (UTF-8) or .xlsx, and a study file as plain text."
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_STRAY = re.compile("[\udc80-\udcff]")
_FOREIGN = re.compile(r"[^\x00-\x7f]+")
# These have the same byte in every single-byte Windows code page.
_SHARED = set("\xa0°µ·±§–—‘’“”")
_SIGNS = "\xa0°µ·±×№«»–—‘’“”\u3000-\u303f\uff01-\uff5e"
# What a run of letters looks like when its code page is the right one.
_SCRIPTS = {
    "cp1251": f"(?:[А-ЯЁЄІЇҐ]*+[а-яёєіїґ]*+(?:[{_SIGNS}]|$))+",
    "euc_kr": f"[가-힣{_SIGNS}]+",
    "gb2312": f"[一-鿿{_SIGNS}]+",
    "cp932": f"[ぁ-ヿ一-鿿{_SIGNS}]+",
    "gbk": f"[一-鿿{_SIGNS}]+",
}
_SAMPLE = 65_536


def decode_bytes(data: bytes, name: str) -> tuple[str, str | None]:
    """The text, and a warning if its code page is a guess."""
    for signatures, kind in _NOT_TEXT.items():
        if data.startswith(signatures):
            raise InputError(f"{name} is {kind}, not plain text. {_SAVE_AS}")
    guess = None
    if wide := _wide_encoding(data):
        try:
            text = data.decode(wide)
        except UnicodeDecodeError as error:
            line = data[: error.start].decode(wide).count("\n") + 1
            raise InputError(f"{name}, line {line}: the {wide.upper()} text is damaged. {_SAVE_AS}") from None
    else:
        try:
            text = data.decode()
        except UnicodeDecodeError:
            text, guess = _from_code_page(data)
    if len(_CONTROL.findall(text[:_SAMPLE].replace("\0", ""))) > 2 + min(len(text), _SAMPLE) // 50:
        raise InputError(f"{name} is not a text file. {_SAVE_AS}")
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        # Fixed-width exports pad with NULs; between two characters one means lost data.
        text = re.sub(r'(?<!\0)\0++(?=[\s,;|"])', "", text)
        if "\0" in text:
            line = text.count("\n", 0, text.index("\0")) + 1
            raise InputError(f"{name}, line {line}: the file is damaged, or is not text. {_SAVE_AS}")
    return text, _doubt(text, guess, name) if guess else None


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, from the mark or from where the zero bytes of digits and line ends lie."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    start = data[:4096].rstrip(b"\0")
    zeros = [(lane := start[offset::4]).count(0) / max(len(lane), 1) for offset in range(4)]
    if zeros[2] > 0.9 and zeros[3] > 0.9 and zeros[0] < 0.2:
        return "utf-32-le"
    if zeros[0] > 0.9 and zeros[1] > 0.9 and zeros[3] < 0.2:
        return "utf-32-be"
    even, odd = (zeros[0] + zeros[2]) / 2, (zeros[1] + zeros[3]) / 2
    if max(even, odd) > 0.2 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _from_code_page(data: bytes) -> tuple[str, str]:
    start = re.search(rb"[\x80-\xff]", data)
    sample = data[start.start() if start else 0 :][:_SAMPLE]
    runs = _FOREIGN.findall(sample.decode(errors="surrogateescape"))
    sound = sum(len(run) for run in runs if not _STRAY.search(run))
    if sound >= sum(map(len, runs)) / 2:
        # UTF-8, with a few letters added by another editor.
        escaped = data.decode(errors="surrogateescape")
        strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
        return escaped.translate(strays), "cp1252"
    # Western text has its accents singly or in pairs; other scripts fill whole words with high bytes.
    if re.search(rb"[\x80-\xff]{4}|(?<![A-Za-z\x80-\xff])[\xc0-\xff]{3}|(?:[\x81-\x83][@-~]){2}", sample):
        for encoding, script in _SCRIPTS.items():
            try:
                text = data.decode(encoding)
            except UnicodeDecodeError:
                continue
            words = _FOREIGN.findall(sample.decode(encoding, "ignore"))
            if all(re.fullmatch(script, word) for word in words):
                return text, encoding
    return data.decode("cp1252", "replace"), "cp1252"


def _doubt(text: str, encoding: str, name: str) -> str | None:
    first = re.search(f"[^\\x00-\\x7f{''.join(_SHARED)}]", text)
    if first is None:
        return None
    line = text.count("\n", 0, first.start()) + 1
    shown = text[max(text.rfind("\n", 0, first.start()) + 1, first.start() - 20) :][:40].partition("\n")[0]
    return (
        f"{name}, line {line}: the file is not UTF-8, and does not say which code page it is in. "
        f"It is read as {encoding}, which gives {shown!r}. If that is wrong, save it as UTF-8."
    )
