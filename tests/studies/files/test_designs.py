import contextlib
import csv
import io
import math
import random

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from gearstudy.studies._files.designs import read_designs
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import Input

INPUTS = {
    declared.name: declared
    for declared in [
        Input("teeth", "whole", ge=6, le=400),
        Input("mate_teeth", "whole"),
        Input("modes", "whole"),
        Input("module", "real", "mm", pitch=True),
        Input("face_width", "real", "mm"),
        Input("profile_shift", "real", "modules"),
        Input("load", "real", "N"),
        Input("life", "real", "hours"),
        Input("ratio", "real"),
        Input("plane", "text", choices=("stress", "strain")),
        Input("ground", "flag"),
        Input("bearing_table", "table"),
        Input("value", "any"),
    ]
}
CLEAN = "name,teeth,module,load\nA,20,2.5,1200\n007,31,1.125,800.5\n"
EXPECTED = {"teeth": [20, 31], "module": [2.5, 1.125], "load": [1200, 800.5]}


def read(text):
    return read_designs(text if isinstance(text, bytes) else text.encode(), "gears.csv", INPUTS)


def values(text):
    return read(text).inputs.to_pydict()


def parquet(table):
    pq.write_table(pa.table(table), sink := io.BytesIO())
    return sink.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1\xa0200,0"),
        CLEAN.replace("1200", '"1,200"'),
        CLEAN.replace("1200", "1'200.00"),
        CLEAN.replace("1200", "1.2 kN").replace("20,", "２０,"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "   "),
        CLEAN.replace("A,", '"A" , '),
        CLEAN.replace("\n", ",,\n") + ",,,,,\n  \n",
        CLEAN.replace("\n", "\n\n"),
        CLEAN.replace("teeth,module,load", " TEETH ,Module [mm],Load (N)"),
        CLEAN.replace("load\n", "load\n,-,mm,[kN]\n").replace("1200", "1.2").replace("800.5", "0.8005"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        'Gears; by module, 2024\nModule\n"unclosed\n\n' + CLEAN,
        f"```csv\n{CLEAN}# checked, twice\n```\n",
        'name,teeth,module,load\nA,20,"2,5",1200\n007,31,"1,125","800,5"',
        "|name|teeth|module|load|\n|---|--:|---|---|\n|A|20|2.5|1200|\n|007|31|1.125|800.5|",
    ],
    ids=range(21),
)
def test_a_table_as_people_save_it_equals_the_clean_one(text, caplog):
    table = read(text)
    assert table.inputs.to_pydict() == EXPECTED
    assert table.labels.to_pydict() == {"name": ["A", "007"]}
    assert table.rows == table.labels.num_rows == 2
    assert not caplog.text


@pytest.mark.parametrize(
    "header",
    [
        "Face width (in)",
        "FaceWidth [in]",
        "face-width（in）",
        "face_width_in",
        "Face width / in",
        '"Face\nwidth, in"',
    ],
)
def test_a_header_gives_the_unit_of_the_cells_that_have_none(header):
    assert values(f"teeth,{header}\n20,3\n20,0.5\n") == {"teeth": [20, 20], "face_width": [76.2, 12.7]}
    assert values(f'teeth,{header}\n20,3\n20,5 mm\n20,1 1/4"\n')["face_width"] == [76.2, 5, 31.75]


@pytest.mark.parametrize("header", ["Module (DP)", "Diametral pitch", "DP"])
def test_a_module_may_be_a_diametral_pitch(header):
    assert values(f"{header}\n10\n8\n") == {"module": [2.54, 3.175]}


def test_a_decimal_point_in_a_label_settles_a_quoted_thousand():
    assert values('teeth,load,cost\n20,"1,500",2.5\n')["load"] == [1500]
    # Between semicolons, 1.1 may be a revision in a file whose 1.500 is a thousand.
    with pytest.raises(InputError, match="could be"):
        read("teeth;load;revision\n20;1.500;1.1\n")


def test_one_column_may_hold_decimal_commas():
    assert values("module\n2,5\n\n3\n") == {"module": [2.5, 3]}


def test_each_kind_has_its_type_and_empty_differs_from_unset():
    inputs = read(
        "teeth,mate_teeth,plane,ground,bearing_table\n2.5,Unset,STRAIN,Yes,007\n999,,,0,unset\n"
    ).inputs
    assert inputs.schema.types == [pa.float64(), pa.float64(), pa.string(), pa.bool_(), pa.string()]
    first, second = (list(row.values()) for row in inputs.to_pylist())
    assert math.isnan(first.pop(1))
    assert first == [2.5, "strain", True, "007"]
    assert second == [999, None, None, False, "unset"]


@pytest.mark.parametrize(
    ("cells", "kind", "expected"),
    [
        (["1", "", "9007199254740993"], pa.int64(), [1, None, 9007199254740993]),
        (["1", "2,5"], pa.float64(), [1, 2.5]),
        (["TRUE", "false"], pa.bool_(), [True, False]),
        (["007", "8"], pa.string(), ["007", "8"]),
        (["steel", "1,5 mm"], pa.string(), ["steel", "1,5 mm"]),
    ],
)
def test_an_undeclared_input_takes_the_type_of_its_cells(cells, kind, expected):
    column = read("teeth;value\n" + "".join(f"20;{cell}\n" for cell in cells)).inputs["value"]
    assert (column.type, column.to_pylist()) == (kind, expected)


def test_one_slip_in_an_undeclared_input_is_pointed_out(caplog):
    read("value\n1.5\n2.o\n3\n")
    assert "line 3, column 'value': '2.o' is not a number" in caplog.text


def test_inputs_that_differ_in_case_only_are_told_apart():
    inputs = {name: Input(name, "real") for name in ("d", "D")}
    assert read_designs(b"D,d\n2,1\n", "t.csv", inputs).inputs.to_pydict() == {"D": [2], "d": [1]}


def test_ordinary_labels_are_not_taken_for_inputs(caplog):
    labels = (
        "name,part,id,note,notes,model,mode,gear,material,lead,line,file,rating,Load case,module id,Price (€)"
    )
    table = read(f"teeth,{labels}\n20{',1' * 16}\n")
    assert table.labels.column_names == labels.split(",")
    (warning,) = caplog.messages
    assert "under 'note', 'notes', 'model'" in warning and "'Load case', 'Price (€)' set no input" in warning
    assert not any(f"'{header}'" in warning for header in ("name", "part", "id", "module id"))


@pytest.mark.parametrize(
    ("header", "meant"),
    [
        ("modul", "module"),
        ("Modules", "module"),
        ("Module m", "module"),
        ("laod", "load"),
        ("face_widht (in)", "face_width"),
        ("mate_teth", "mate_teeth"),
        ("teeth_mate", "mate_teeth"),
        ("profile shft", "profile_shift"),
    ],
)
def test_a_misspelt_input_is_refused_with_a_suggestion(header, meant):
    for text in (f"ratio,{header}\n2,3\n", f"{header}\n3\n"):
        with pytest.raises(InputError, match=f"gears.csv, line 1: .*Did you mean '{meant}'"):
            read(text)


@pytest.mark.parametrize(
    ("header", "name"), [("Number of teeth", "teeth"), ("Width", "face_width"), ("life_min", "life")]
)
def test_a_label_that_mentions_an_input_is_pointed_out(header, name, caplog):
    assert read(f"module,{header}\n2,20\n").labels.column_names == [header]
    assert f"If it should set {name}" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("teeth;load\n20;900\n20;1.234\n", "line 3, column 'load': '1.234' could be 1.234 or 1234"),
        ("teeth\tload\n20\t1,234 N\n", "line 2.*could be 1.234 or 1234"),
        ('teeth,load\n20,"1,234"\n', "line 2.*could be"),
        ("module;load\n2,5;0.5\n2;1.234\n", "line 3.*could be"),
        ('module,load\n"2,5",1.234\n', "line 2.*could be"),
        ("teeth,module\n20,2,5\n", "line 2: .*has 3.*decimals with a point"),
        ("teeth,module,\n20,2,5\n", "line 2: '5' is in column 3, which has no header"),
        ("teeth,module,load\n20,2,900\n20,900\n", "line 3: .*has 2"),
        ('note,teeth\n"a\nb",20\n\nc,twenty\n', "line 5, column 'teeth': 'twenty' is not a number"),
        ('note,teeth\n"a,20\nb,21\n', "line 2: a quote is not closed"),
        ("teeth,load\n20,5 mm\n", "line 2.*wrong dimension"),
        ("teeth,load (mm)\n20,5\n", "line 1: in the header.*wrong dimension"),
        ("teeth,Module (m)\n20,5\n", "line 1.*metres or the module's symbol"),
        ("module,load\nmm,kg\n2,3\n", "line 2: .*'kg' does not fit load"),
        ("teeth,ground\n20,maybe\n", "line 2.*true or false"),
        ("Teeth,teeth\n20,21\n", "line 1: .*both give teeth"),
        ("teeth,note,Note\n20,a,b\n", "line 1: two columns are named"),
        ("name,teeth\na,20\nTotal,20\n", "line 3: .*totals"),
        ("20,2\nteeth,module\n21,3\n", "line 1: a row of numbers stands above"),
        ("20,2\n21,3\n", "no header was found.*teeth, mate_teeth"),
        ("Gear list\nPart,Size\nA,3\n", "line 2: none of the columns 'Part', 'Size' is known.*teeth"),
        ("teeth,module\n", "no rows"),
        ("\n ,\n", "is empty"),
        ("teeth" + ",x" * 3000, "over 2,000 columns"),
        (b"PK\x03\x04\x14\0", "as CSV"),
        (b"PAR1 and no more", "damaged Parquet"),
    ],
    ids=range(26),
)
def test_a_fault_is_named_with_its_file_and_line(text, message):
    with pytest.raises(InputError, match=f"gears.csv.*{message}"):
        read(text)


@pytest.mark.parametrize(
    "cell",
    [
        "nan",
        "inf",
        "1e999",
        "#N/A",
        "1_0",
        "0x10",
        "1.2.3",
        "12,34,5",
        "1 5",
        "5-",
        "(5)",
        "2-3",
        "02-Jan",
        "-",
        "e",
    ],
)
def test_a_cell_that_is_no_number_is_refused(cell):
    with pytest.raises(InputError, match="line 3, column 'load'"):
        read(f"teeth;load\n20;2.5\n20;{cell}\n")


def test_parquet_keeps_the_types_of_labels_and_converts_inputs():
    columns = {
        "Teeth": pa.array([20, None], pa.int16()),
        "module": pa.array([0.1, math.nan], pa.float32()),
        "Face width (in)": [3.0, 0.5],
        "load": ["1.234 kN", None],
        "plane": pa.array(["Strain", "stress"]).dictionary_encode(),
        "ground": [True, False],
        "value": [1, 2],
        " cost ": [1.5, math.nan],
        "lot": [7, 8],
    }
    table = read(parquet(columns))
    assert table.inputs.to_pydict() == {
        "teeth": [20, None],
        "module": [0.1, None],
        "face_width": [76.2, 12.7],
        "load": [1234, None],
        "plane": ["strain", "stress"],
        "ground": [True, False],
        "value": [1, 2],
    }
    assert table.inputs["value"].type == pa.int64()
    assert table.labels.equals(pa.table({"cost": [1.5, None], "lot": [7, 8]}))


def test_parquet_may_state_a_unit_in_its_metadata():
    schema = pa.schema([pa.field("face_width", pa.float64(), metadata={"unit": "in"})])
    assert values(parquet(pa.table({"face_width": [3.0]}, schema))) == {"face_width": [76.2]}


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"teeth": ["20", "x"]}, "row 2, column 'teeth'"),
        ({"teeth": [[20]]}, "holds list"),
        ({"teeth": [20], "modul": [2.0]}, "Did you mean 'module'"),
        ({"name": ["a"]}, "no column names an input"),
    ],
)
def test_a_fault_in_parquet_is_named(columns, message):
    with pytest.raises(InputError, match=message):
        read(parquet(columns))


def test_any_table_in_any_locale_is_read_back_or_called_ambiguous():
    rng = random.Random(5)
    read_back = 0
    for _ in range(400):
        decimal, group = rng.choice(
            [(".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", "\u202f")]
        )
        places = rng.randint(0, 4)
        loads = [
            round(rng.uniform(-1, 1) * 10 ** rng.randint(0, 7), places) for _ in range(rng.randint(1, 4))
        ]
        notes = ["n" + "".join(rng.choices('ä;,\t"\n=1', k=3)) + "n" for _ in loads]
        cells = [f"{load:,.{places}f}".translate({ord(","): group, ord("."): decimal}) for load in loads]
        sink = io.StringIO()
        writer = csv.writer(
            sink, delimiter=rng.choice(",;\t"), quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        )
        writer.writerows([("note", "Load"), *zip(notes, cells, strict=True)])
        try:
            table = read(sink.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"])))
        except InputError as error:
            assert "could be" in str(error)
            continue
        # Alone between commas, 1.234 is a decimal, as in any plain CSV.
        if not (group == "." and places == 0 and writer.dialect.delimiter == ","):
            assert table.inputs["load"].to_pylist() == loads
        assert table.labels["note"].to_pylist() == notes
        read_back += 1
    assert read_back > 350


def test_any_damage_gives_a_table_or_an_input_error():
    rng = random.Random(6)
    for _ in range(300):
        data = bytearray(
            rng.choice([CLEAN.encode(), CLEAN.replace("load", "value").encode(), parquet(EXPECTED)])
        )
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data))
            data[at : at + rng.randint(0, 2)] = rng.choice(
                [*(bytes([b]) for b in b'",;\n (.'), rng.randbytes(1)]
            )
        with contextlib.suppress(InputError):
            assert read(bytes(data)).rows >= 1
