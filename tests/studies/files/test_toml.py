import contextlib
import json
import random
import tomllib

import pytest

from gearstudy.studies._files.text import read_toml
from gearstudy.tasks._declare.errors import InputError

STUDY = """task = "root-stress"  # Zähne, it's "fine"
[inputs]
module = "10 DP"
[vary]
profile_shift = { from = -0.2, to = 0.6 }
teeth = [18,20,24,28]
plane = ['stress', 'strain']
[sweep]
table = "data/table.csv"
"""


def read(text):
    return read_toml(text.encode(), "s.toml")


@pytest.mark.parametrize(
    "data",
    [
        STUDY.encode("utf-8-sig"),
        STUDY.replace("\n", "\r\n").encode("utf-16"),
        STUDY.replace("\n", "\r").encode("cp1252"),
        STUDY.replace(" ", "\xa0").encode(),
        STUDY.replace('"10 DP"', "“10 DP”").replace("'stress'", "‘stress’").encode("cp1252"),
        STUDY.replace('"10 DP"', "„10 DP“").replace('.csv"', ".csv”").encode(),
        STUDY.replace("-0.2", "−0.2").replace("teeth", "\u200bteeth").encode(),
        STUDY.replace("data/table", "data\\table").encode(),
        f"```toml\n{STUDY}```\n".encode(),
    ],
    ids=range(9),
)
def test_a_study_as_people_save_it_equals_the_clean_one(data, caplog):
    assert read_toml(data, "s.toml") == tomllib.loads(STUDY)
    assert not caplog.text


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (r'"C:\Users\new\gears.csv"', "C:/Users/new/gears.csv"),
        (r'"C:\data\"', "C:/data/"),
        (r'"..\tables\b"', "../tables/b"),
        (r'"models\beam.py:stress"', "models/beam.py:stress"),
        (r'"Z\u00e4hne.csv"', "Zähne.csv"),
    ],
)
def test_a_windows_path_holds_no_control_character(written, meant):
    assert read(f"table = {written}") == {"table": meant}


def test_an_escape_in_other_text_is_pointed_out(caplog):
    assert read('\nnote = "runs\\new"') == {"note": "runs\new"}
    assert "s.toml, line 2: the backslash" in caplog.text


def test_a_guessed_code_page_is_pointed_out_when_a_value_depends_on_it(caplog):
    assert read_toml('table = "Räder.csv"'.encode("cp1252"), "s.toml") == {"table": "Räder.csv"}
    assert "cp1252" in caplog.text


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("module = 2,5", "decimals with a point"),
        ("shift = { from = -0,2, to = 0,6 }", "decimals with a point"),
        ("radius = [0,2, 0,25, 0,38]", "decimal commas"),
        ("radius = [0.2, 0,25]", "decimal commas"),
        ("radius = [0,2,0,25,0,38]", "decimal commas"),
        ("radius = [0,2; 0,25]", "decimals with a point"),
        ("module = 10 DP", "in quotes"),
        ("plane = strain", "in quotes"),
        ("radius = .38", "digit on each side"),
        ("log = True", "lower case"),
        ("module =", "Give the key a value"),
        ("seed = 2", "once"),
        ("face width = 20", "_ for a space"),
        ("teeth: 20", "key = value"),
        ("teeth = [1, 2", "] at its end"),
        ('plane = "strain', "never closed"),
        ('folder = "my\\gears"', "/ between"),
        ("x = " + "[" * 50_000, "nested"),
        ("x = " + "{a=" * 50_000, "nested"),
        ("a." * 50_000 + "a = 1", "nested"),
        ('"a".' * 50_000 + "a = 1", "nested"),
    ],
    ids=lambda text: text[:25],
)
def test_a_fault_is_named_with_its_line_and_remedy(line, remedy):
    with pytest.raises(InputError, match=f"s.toml, line 3: .*{remedy}"):
        read(f"seed = 1\n# a comment\n{line}\n")


def test_an_endless_number_is_refused():
    with pytest.raises(InputError, match="thousands of digits"):
        read("seed = " + "1" * 5000)


@pytest.mark.parametrize(
    "text",
    [
        "a = [\n  18,19,20,\n  21,22,23,\n]",
        "a = [1,5]\nb = [0.2,0.25]\nc = [[1, 2], [3, 4]]",
        'a = """one "two" # [[[\n\\""" ‘x’"""\nb = \'\'\'it\'s \\t\'\'\'',
        'a = "it’s “quoted” − [0,2, 0,3] #"\nb = \'say "x"\'\nc = ""',
    ],
)
def test_valid_toml_is_left_alone(text):
    assert read(text) == tomllib.loads(text)


def test_any_quoted_text_is_read_back():
    rng = random.Random(3)
    for _ in range(500):
        texts = ["".join(rng.choices("\"'“”’#\\[]{},=− atn1", k=rng.randint(0, 8))) for _ in range(3)]
        assert read(f"a = {json.dumps(texts, ensure_ascii=rng.random() < 0.5)} # it's") == {"a": texts}


def test_any_damage_gives_a_study_or_an_input_error():
    rng = random.Random(4)
    for _ in range(1500):
        data = bytearray(STUDY.encode(rng.choice(["utf-8", "cp1252", "utf-16"])))
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data))
            data[at : at + rng.randint(0, 3)] = rng.choice(
                [b'"', b"'", b"\\", b"[", b'"""', rng.randbytes(1)]
            )
        with contextlib.suppress(InputError):
            assert isinstance(read_toml(bytes(data), "s.toml"), dict)
