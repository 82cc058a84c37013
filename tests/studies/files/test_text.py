import os
import random

import pytest

from gearstudy.studies._files.text import decode, read_bytes
from gearstudy.tasks._declare.errors import InputError

TEXT = "name,teeth\nZahnrad ä 5 µm,20\n"


def test_a_file_is_read_up_to_the_limit_and_no_further(tmp_path):
    (path := tmp_path / "gears.csv").write_bytes(b"12345")
    assert read_bytes(path, 5) == b"12345"
    with pytest.raises(InputError, match=r"gears\.csv is over the limit"):
        read_bytes(path, 4)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("missing.csv", "does not exist"),
        ("data\\gears.csv", "Write / between folders"),
        (".", "is a folder"),
        ("pipe", "a pipe or a device"),
        ("loop", "cannot be read"),
        ("x" * 300, "cannot be read"),
        ("a\0b", "cannot be read"),
    ],
)
def test_what_is_no_readable_file_is_named(tmp_path, name, cause):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(InputError, match=cause):
        read_bytes(tmp_path / name, 100)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_is_read_without_a_warning(encoding, mark, line_end, caplog):
    assert decode((mark + TEXT.replace("\n", line_end)).encode(encoding), "t.csv") == TEXT
    assert not caplog.text


@pytest.mark.parametrize(
    ("encoding", "word"),
    [
        ("cp1252", "Größe für Räder"),
        ("cp1252", "pignon à côté, ação"),
        ("cp1251", "Шестерня малая"),
        ("gbk", "小齿轮"),
        ("cp932", "平歯車ギヤ"),
        ("cp949", "작은 기어"),
    ],
)
def test_a_code_page_is_a_guess_that_is_shown(encoding, word, caplog):
    text = f"name;teeth\n{word};20\n"
    assert decode(text.encode(encoding), "t.csv") == text
    assert "t.csv, line 2" in caplog.text
    assert word in caplog.text


def test_signs_that_all_code_pages_share_need_no_warning(caplog):
    assert decode("angle (°);x (µm)".encode("cp1252"), "t.csv") == "angle (°);x (µm)"
    assert not caplog.text


def test_a_stray_byte_does_not_spoil_the_rest_of_a_utf8_file():
    assert decode("Größe ".encode() + "Räder".encode("cp1252"), "t.csv") == "Größe Räder"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04\x14\0", "workbook.*Save a table as CSV"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "workbook"),
        (b"{\\rtf1\\ansi", "rich text"),
        (random.Random(0).randbytes(2000), "not a text file"),
        (TEXT.encode("utf-16")[:-1], "line 2: the UTF-16-LE text is damaged"),
        (b"teeth,module\n20,2\n2\0\0" + b"4,3\n", "line 3: the file is damaged"),
    ],
    ids=range(6),
)
def test_what_is_not_text_is_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        decode(data, "t.csv")
