"""A function is recognised again, unless something that it computes with has changed."""

import re
import sys
from types import ModuleType

import pytest

from gearstudy.studies._study.fingerprint import fingerprint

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
    ],
)
def test_a_change_is_seen(script, source):
    before = fingerprint(script(source))
    assert fingerprint(script(source)) == before != fingerprint(script(source, 2))


@pytest.mark.parametrize(
    "source",
    [
        "calls = []\ndef f(x): calls.append(x)",
        "cache = {}\ndef f(x): cache[x] = 2 * x",
        "state = {'calls': 0}\ndef f(x): state['calls'] += 1",
        "count = 0\ndef f(x):\n global count\n count += 1",
        "A = si.CubicSpline([0, 1, 2], [0, 1, 0]); B = pd.DataFrame({'a': [1]})\ndef f(x): A(x), B.a[0]",
    ],
)
def test_running_it_is_no_change(script, source):
    function = script(source)
    before = fingerprint(function)
    function(1), function(2)
    assert fingerprint(function) == before
