"""Expected values come from the definitions of the inch, the pound-force and the horsepower."""

import math
import random
import subprocess
import sys

import pytest

from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.fields import Input
from gearstudy.tasks._declare.units import convert, split_quantity

LBF = 0.45359237 * 9.80665
PSI = LBF / 25.4**2
# unit of the input: {size of one written unit: its spellings}
SPELLINGS = {
    "mm": {
        1: "mm; MM; millimetres; Millimeter",
        25.4: "in; IN; in.; inch; Inch; Inches; \"; ″; ”; ''",
        0.0254: "mil; mils; thou",
        1e-3: "um; µm; μm; micron; microns",
        25.4e-6: "µin; uin; microinch",
        304.8: "ft; FT; feet",
        1000: "m",
    },
    "N": {
        1: "N; n; newtons",
        1e3: "kN; KN; kn",
        10: "daN",
        LBF: "lbf; LBF; lb; lbs; pounds",
        9.80665: "kgf; kp",
    },
    "N*m": {
        1: "Nm; NM; nm; N m; N-m; N.m; N·m; N⋅m; N*m; newton metres",
        1e3: "kNm; KNm; kN-m",
        1e6: "MNm",
        1e-3: "Nmm; N mm; N-mm; mNm",
        1e-2: "Ncm",
        LBF * 0.0254: "lb-in; in-lb; in-lbs; lbf in; lbf·in; in.-lb; lb.in; inlb; inch-pounds; IN-LB",
        LBF * 0.3048: "lb-ft; ft-lb; ft-lbs; ft·lbf; ftlb; ft. lbs.",
        LBF * 0.0254 / 16: "oz-in",
        9.80665: "kgf m; kpm",
    },
    "MPa": {
        1: "MPa; Mpa; mpa; MPA; N/mm2; N/mm²; N/mm^2; N/mm**2; N mm-2; N·mm⁻²",
        1e3: "GPa; Gpa; kN/mm2",
        PSI: "psi; PSI; lbf/in^2; lb/in²",
        1e3 * PSI: "ksi; KSI; kpsi",
        1e6 * PSI: "Mpsi; Msi",
        9.80665: "kgf/mm2",
    },
    "kW": {1: "kW; KW; kw", 1e-3: "W", 0.55 * 0.3048 * LBF: "hp; HP; bhp", 0.075 * 9.80665: "PS; CV"},
    "rpm": {
        1: "rpm; RPM; r/min; rev/min; 1/min; /min; min-1; min^-1; min⁻¹; U/min; revs per minute",
        60: "Hz; hz; rps; rev/s; 1/s; cps",
        30 / math.pi: "rad/s",
    },
    "Hz": {1: "Hz; 1/s", 1e3: "kHz", 1 / 60: "rpm", 1 / math.tau: "rad/s"},
    "rad/s": {math.tau: "Hz", math.pi / 30: "rpm"},
    "degrees": {1: "°; º; deg; DEG; deg.; Degrees", 180 / math.pi: "rad", 1 / 60: "arcmin"},
    "hours": {1: "h; H; hr; hrs; Hours", 1 / 60: "min", 24: "days"},
    "s": {1e-3: "ms", 1e-6: "µs; us"},
    "kg/m^3": {1e3: "g/cm3; kg/dm³; g/cc", 0.45359237 / 0.0254**3: "lb/in^3"},
    "mm²/s": {1: "cSt; CST; mm^2/s; mm2/s"},
    "MPa·m/s": {PSI * 0.3048 / 60: "psi*ft/min; psi fpm"},
    "N/(mm·s^0.5·K)": {1e-3: "N/(m*s^0.5*K)"},
    "1/rad": {180 / math.pi: "1/deg"},
    "modules": {1: "module; modules; m_n; mn"},
    "m_n": {1: "modules"},
    "Nm": {1: "N*m", LBF * 0.0254: "lb-in"},
    "": {0.01: "%", 1: ":1", 1e-6: "µm/m"},
}
CASES = [
    (written, unit, size)
    for unit, sizes in SPELLINGS.items()
    for size, spellings in sizes.items()
    for written in spellings.split("; ")
]


def read(text, unit, pitch=False):
    return Input("x", "real", unit, pitch=pitch).parse(text)


@pytest.mark.parametrize(("written", "unit", "size"), CASES)
def test_a_unit_is_read_as_a_gear_engineer_means_it(written, unit, size):
    assert read(f"2.5 {written}", unit) == pytest.approx(2.5 * size, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("3 in", "mm", 76.2),
        ("1 1/4 in", "mm", 31.75),
        ('1-1/4"', "mm", 31.75),
        ("1¼ in", "mm", 31.75),
        ("½ in", "mm", 12.7),
        ("-1 1/2", "", -1.5),
        ("−0.25", "modules", -0.25),
        ("１２．５\xa0mm", "mm", 12.5),
        ("14½°", "degrees", 14.5),
        ("22°30'", "degrees", 22.5),
        ("-0° 7′ 30″", "degrees", -0.125),
        ("1500 1/min", "rpm", 1500),
        ("122 °F", "°C", 50),
        ("32 F", "°C", 0),
        ("212 deg F", "°C", 100),
        ("50 C", "°C", 50),
        ("50 ℃", "°C", 50),
        ("323.15 K", "°C", 50),
    ],
)
def test_conversions_leave_no_rounding_noise(text, unit, expected):
    assert read(text, unit) == expected


@pytest.mark.parametrize("text", ["10 DP", "10dp", "10 D.P.", "10 diametral pitch", "0.1 in"])
def test_a_module_takes_a_diametral_pitch(text):
    assert read(text, "mm", pitch=True) == 2.54


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        ("10 DP", "mm", "only stand for a module"),
        ("2 mm", "modules", "divide the length by the module"),
        ("2 mm", "m_n", "divide the length by the module"),
        ("2 modules", "mm", "wrong dimension"),
        ("5 kg", "N", "wrong dimension"),
        ("5 N", "N*m", "wrong dimension"),
        ("5 Nm", "mm", "wrong dimension"),
        ("20 %", "degrees", "wrong dimension"),
        ("20 mil", "degrees", "wrong dimension"),
        ("20 deg", "", "plain number"),
        ("3 dB", "", "plain number"),
        ("20 alpha", "", "plain number"),
        ("1e7 cycles", "hours", "wrong dimension"),
        ("20 grad", "degrees", "degrees or gon"),
        ("500 mPa", "MPa", "write MPa"),
        ("2 Mm", "mm", "write mm"),
        ("7.8 gr/cm3", "kg/m^3", "g or grain"),
        ("2 tons", "kg", "tonne"),
        ("20 °C", "K", "temperature or a rise"),
        ("2,5 mm", "mm", "decimals with a point"),
        ("1 000 N", "N", "thousands separator"),
        ("2 ft 3 in", "mm", "not a known unit"),
        ("10-12", "mm", "not a known unit"),
        ("10²", "mm", "not a known unit"),
        ("01/02", "mm", "not a known unit"),
        ("2 mm**9**9**9", "mm", "not a known unit"),
        ("2 mm", "widgets", "give a plain number"),
        ("nan", "mm", "not a number"),
    ],
)
def test_what_could_be_misread_is_refused(text, unit, cause):
    with pytest.raises(InputError, match=cause):
        read(text, unit)


def test_any_printed_number_with_any_spelling_is_read_back():
    rng = random.Random(1)
    for _ in range(2000):
        written, unit, size = rng.choice(CASES)
        number = rng.choice(["{!r}", "{:.3f}", "{:+e}", "{:.0f}"]).format(
            rng.uniform(-1, 1) * 10 ** rng.randint(-6, 6)
        )
        gap = rng.choice([" ", "  ", "\xa0", "\u202f"] + [""] * (written[0] != "1"))
        assert read(f" {number}{gap}{written} ", unit) == pytest.approx(float(number) * size, rel=1e-12)


def test_any_text_gives_a_number_or_an_input_error():
    rng = random.Random(2)
    pieces = [
        *"()*/^-. 19%°\"'·²_,e",
        "**",
        "^9",
        "^-9",
        "^0",
        "Ym^9",
        "mm",
        "in",
        "degC",
        "dB",
        "nan",
        "Hz",
        "per",
    ]
    converted = 0
    for _ in range(2000):
        quantity = split_quantity("2 " + "".join(rng.choices(pieces, k=rng.randint(1, 7))))
        try:
            size = convert(*quantity, rng.choice(["mm", "rpm", "°C", "K", "", "degrees"]))
        except InputError:
            continue
        converted += 1
        assert not math.isnan(size)
    assert converted > 10


def test_plain_numbers_and_pitches_do_not_load_the_units_library():
    script = (
        "import sys; from gearstudy.tasks._declare.fields import Input;"
        "module = Input('module', 'real', 'mm', pitch=True);"
        "print(*map(module.parse, ['2', '2 mm', '10 DP']), 'pint' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == [
        "2.0",
        "2.0",
        "2.54",
        "False",
    ]
