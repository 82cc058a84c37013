"""A function is recognised again, unless something that it computes with has changed."""

import json
import re
import sys
from types import ModuleType

import pytest

from gearstudy.studies import resume
from gearstudy.studies._user_code.fingerprint import Fingerprint, changed_paths
from gearstudy.studies._user_code.released_fingerprint import released_fingerprint

QUIET = {"workers": 0, "report": False, "progress": False}
OPENING = "import dataclasses, enum, functools, numpy as np, pandas as pd, scipy.interpolate as si, types\n"


@pytest.fixture
def script(monkeypatch):
    def function(source, number=1):
        module = ModuleType("script")
        module.__file__ = "/home/script.py"
        monkeypatch.setitem(sys.modules, "script", module)
        exec(OPENING + re.sub(r"\bN\b", str(number), source), vars(module))
        return module.f

    return function


@pytest.mark.parametrize(
    "source",
    [
        "A = {'b': 20}; B = {'e': N}\ndef f(x): return A['b'] * B['e']",
        "A = {'steel': {'e': 1}, 'iron': {'e': N}}\ndef f(x): return A['iron']['e']",
        "A = [N]\ndef f(x):\n out = []\n out.append(A[0])\n return out",
        "A = {'e': N, 'x': 0}\ndef f(x):\n A['x'] = x\n return A['e']",
        "A = {N, 'a'}\ndef f(x): return x in A",
        "A = np.r_[np.zeros(5000), N, np.zeros(5000)]\ndef f(x): return A.sum()",
        "A = pd.DataFrame({'a': [N], 'b': ['x']})\ndef f(x): return A.a[0]",
        "A = si.CubicSpline([0, 1, 2], [0, N, 0])\ndef f(x): return A(x)",
        "A = types.SimpleNamespace(e=N)\ndef f(x): return A.e",
        "class A:\n e = N\nclass B(A): pass\ndef f(x): return B.e",
        "@dataclasses.dataclass\nclass A:\n e: int = 0\n def g(self): return N\ndef f(x): return A().g()",
        "class A:\n @property\n def e(self): return N\ndef f(x): return A().e",
        "class A(enum.Enum):\n e = N\ndef f(x): return A.e.value",
        "@functools.cache\ndef g(): return N\ndef f(x): return g()",
        "A, B = [1], [2]\nC = [A, B, [A, B][N - 1]]\ndef f(x): return C[2]",
        "A = pd.DataFrame({'a': [N]})\ndef f(x): return A.add(x).a[0]",
        "A = pd.DataFrame({'a': [1, 2]}, index=['p', str(N)])\ndef f(x): return A",
        "A = pd.Series([[1], np.r_[np.zeros(5000), N, np.zeros(5000)]])\ndef f(x): return A",
        "A = np.ma.array([1, 2], mask=[0, N - 1])\ndef f(x): return A.sum()",
        "class M:\n def update(self, x): return self.e\nA = M(); A.e = N\ndef f(x): return A.update(x)",
        "class M(dict): pass\nA = M(e=N)\ndef f(x): return A['e']",
        "import threading\nA = types.SimpleNamespace(e=N, lock=threading.Lock())\ndef f(x): return A.e",
        "g = {'e': N}.get\ndef f(x): return g('e')",
        "g = np.vectorize(lambda x: N * x)\ndef f(x): return g(x)",
        "def d(g):\n return functools.wraps(g)(lambda x: N * g(x))\n@d\ndef f(x): return x",
        "A, B = {'e': 1}, {'e': 2}; C = [A, B][N - 1]\ndef f(x): return A, B, C",
        "A = {k: k for k in range(500)} | {7: N}\ndef f(x): return A[7]",
        "A = []; A += [A, N]\ndef f(x): return A[1]",
    ],
)
def test_a_change_to_the_function_changes_its_fingerprint(script, source):
    before = Fingerprint(script(source)).digests
    assert Fingerprint(script(source)).digests == before
    assert changed_paths(before, Fingerprint(script(source, 2)).digests)


STATEFUL = [
    "calls = []\ndef g(x): calls.append(x)",
    "import collections\ncalls = collections.deque()\ndef g(x): calls.appendleft(x)",
    "cache = {}\ndef g(x): cache[x] = 2 * x",
    "E['calls'] = 0\ndef g(x): E['calls'] += 1",
    "count = 0\ndef g(x):\n global count\n count += 1",
    "def g(x):\n global first\n first = E",
    "def g(x, seen=[]): seen += [x]",
    "class Log:\n n = 0\n def note(self): self.n += 1\nlog = Log()\ndef g(x): log.note()",
    "A = si.CubicSpline([0, 1, 2], [0, 1, 0]); B = pd.DataFrame({'a': [1]})\ndef g(x): A(x), B.a[0]",
    "B = pd.DataFrame({'a': [1]})\ndef g(x): B['last'] = x",
]


@pytest.mark.parametrize("state", STATEFUL)
def test_what_evaluations_change_is_left_out_and_nothing_else(script, run_here, tmp_path, state):
    source = f"E = {{'e': N}}\n{state}\ndef f(x):\n g(x)\n return {{'y': x * E['e']}}"
    used = script(source)
    run_here({"task": used, "vary": {"x": [1, 2]}}, tmp_path / "out")
    for function in (used, script(source)):
        assert resume(tmp_path / "out", task=function, **QUIET).table["y"].to_pylist() == [1, 2]
    with pytest.raises(ValueError, match=r"has changed.*E\['e'\]"):
        resume(tmp_path / "out", task=script(source, 2), **QUIET)


def test_a_value_that_cannot_be_hashed_is_named(script, run_here, caplog):
    source = "import sqlite3\nDB = sqlite3.connect(':memory:')\ndef f(x): return {'y': DB.total_changes}"
    run_here({"task": script(source), "vary": {"x": [1]}})
    assert "DB (Connection) cannot be hashed" in caplog.text


def test_a_released_folder_is_checked_by_the_released_fingerprint(script, run_here, tmp_path):
    source = "calls = []\nE = N\ndef f(x):\n calls.append(x)\n return {'y': E * x}"
    run_here({"task": script(source), "vary": {"x": [1, 2]}}, tmp_path / "out")
    manifest = json.loads((tmp_path / "out/manifest.json").read_text())
    record = {"name": "f", "kind": "function", "revision": released_fingerprint(script(source))}
    manifest["plan"]["task"] = record
    (tmp_path / "out/manifest.json").write_text(json.dumps(manifest))
    assert resume(tmp_path / "out", task=script(source), **QUIET).table.num_rows == 2
    with pytest.raises(ValueError, match="has changed"):
        resume(tmp_path / "out", task=script(source, 2), **QUIET)
