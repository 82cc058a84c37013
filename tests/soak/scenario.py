"""One study of the soak: run unbroken, then run again under kills, and checked after each."""

import json
import os
import random
import shutil
import signal
import time
import tomllib
from dataclasses import dataclass, field

import pyarrow as pa
import pyarrow.parquet as pq
from pyarrow import fs

from tests.s3 import BUCKET
from tests.soak.processes import Command, in_fork
from tests.support import write

MOST_KILLS = 12
# Ray takes seconds to start, so few studies run on it.
_RAY_EVERY = 23
_PATIENCE_SECONDS = 600
WORKERS = {0: "none", 2: "Ray", None: "switch"}

MODEL = """
    import time
    from gearstudy.tasks import InvalidDesign

    def f(x, n: int, kind, load=1):
        time.sleep(0.004)
        if n == 3:
            raise InvalidDesign("three")
        if n == 8 and x > 0.5:
            raise OSError("no licence")
        return {"y": load * (x - 0.3) ** 2 + abs(n - 5) + len(kind), "z": 1 - x, "curve": [x, n]}
"""
STUDY = """
    task = "model.py:f"
    vary = { x = { from = 0, to = 1 }, n = { from = 1, to = 9 }, kind = ["a", "bb"] }
    baseline = { x = 0.5, n = 5, kind = "a" }
"""
_LIMITED = 'goal = { minimize = "y", constraints = ["z <= 0.6"] }'
PLANS = {
    "sweep": 'sweep = { method = "sobol", points = 256 }\n' + _LIMITED,
    "tpe": 'search = { trials = 60, sampler = "tpe" }\n' + _LIMITED,
    "cmaes": 'search = { trials = 60, sampler = "cmaes" }\n' + _LIMITED,
    "nsga2": 'search = { trials = 60, sampler = "nsga2" }\ngoal = { minimize = ["y", "z"] }',
    "random": 'search = { trials = 60, sampler = "random" }\ngoal = { minimize = "y" }',
}
# What a study has beside its plan. The count shares no factor with the plans and places, so all of them meet.
FEATURES = ("plain", "reuse", "starts", "plain", "cases", "starts+reuse", "cases+reuse")
STARTS = 'start = [{ x = 0.9, n = 8, kind = "a" }, { n = 3 }, { x = 0.45, n = 5 }]'
CASES = "cases = { light = { load = 1 }, heavy = { load = 2 } }"
# A built-in task starts in the driver's process. These move to Ray at once; see `processes.py`.
_SWITCH_EVERY = 29
BUILT_IN = """
    task = "root-stress"
    vary = { profile_shift = { from = -0.2, to = 0.9 }, teeth = { from = 8, to = 40 } }
    sweep = { method = "sobol", points = 4096 }
    run.keep = ["tension"]
    baseline = {}
"""
SIGNALS = [["KILL"]] * 4 + [["TERM"]] * 2 + [["INT"], ["INT", "INT", "INT"], ["TERM", "KILL"]]


class Fault(Exception):
    """What the soak found."""


@dataclass(frozen=True)
class Kill:
    plan: str
    features: str
    place: str
    workers: str
    command: str
    signals: str
    saved: str


@dataclass
class Result:
    name: str
    kills: list = field(default_factory=list)
    fault: str | None = None


def soak_one(root, seed, number, kills):
    scenario = Scenario(root, seed, number)
    try:
        scenario.run(kills)
        shutil.rmtree(scenario.folder)
    except Fault as fault:
        scenario.result.fault = str(fault)
    return scenario.result


class Scenario:
    def __init__(self, root, seed, number):
        self.rng = random.Random(f"{seed} {number}")
        self.plan, self.place = list(PLANS)[number % len(PLANS)], ("disk", "bucket")[number % 2]
        self.workers = 2 if number % _RAY_EVERY == _RAY_EVERY - 1 else 0
        self.features = FEATURES[number % len(FEATURES)]
        if number % _SWITCH_EVERY == 5:
            self.plan, self.features, self.workers = "sweep", "built-in", None
        elif self.plan == "sweep":
            self.features = self.features.removeprefix("starts").lstrip("+") or "plain"
        self.result = Result(f"{number}-{self.plan}-{self.features}-{self.place}-{WORKERS[self.workers]}")
        self.folder = root / self.result.name
        self.study = write(self.folder, model_py=MODEL, study_toml=self.study_text())
        self.log = self.folder / "log"

    def study_text(self):
        seed, plan = f"seed = {self.rng.randrange(10**6)}", PLANS[self.plan]
        if self.features == "built-in":
            return f"{seed}\n{BUILT_IN}"
        if "starts" in self.features:
            plan = plan.replace("trials = 60", f"trials = 60, {STARTS}")
        return "\n".join([seed, STUDY, plan, CASES if "cases" in self.features else ""])

    def run(self, kills):
        unbroken, broken = self.out("unbroken"), self.out("broken")
        if "reuse" in self.features:
            fewer = ["--set", "sweep.points=150"] if self.plan == "sweep" else ["--trials", 30]
            self.finish(
                ["run", self.study, "--out", self.out("earlier"), *fewer, "--workers", 0, "--no-report"]
            )
        commands = self.commands(broken)
        for done, (name, arguments) in enumerate(commands.items()):
            began = time.monotonic()
            self.finish(self.commands(unbroken, is_reference=True)[name])
            seconds, expected = time.monotonic() - began, in_fork(read_study, unbroken)
            share = (kills - len(self.result.kills)) // (len(commands) - done)
            self.kill_repeatedly(name, arguments, broken, seconds, expected, share)
            self.finish(arguments)
            found = in_fork(read_study, broken)
            for part in expected:
                if found[part] != expected[part]:
                    raise Fault(f"after `{name}`, the {part} differ from the unbroken run's")
        if "reuse" in self.features and "reused" not in in_fork(read_workers, broken):
            raise Fault("no row was copied")

    def out(self, name):
        return str(self.folder / name) if self.place == "disk" else f"s3://{BUCKET}/{self.result.name}-{name}"

    def commands(self, out, is_reference=False):
        """The reference, with which the killed study is compared, copies no row."""
        commands = {"retry-failed": ["resume", out, "--retry-failed"]}
        if self.plan != "sweep":
            commands["more-trials"] = ["resume", out, "--trials", 110]
        commands = {"run": ["run", self.study, "--out", out]} | commands
        if "reuse" in self.features and not is_reference:
            commands["run"] += ["--reuse", self.out("earlier")]
        placement = [] if self.workers is None else ["--workers", self.workers]
        return {name: [*words, *placement, "--no-report"] for name, words in commands.items()}

    def kill_repeatedly(self, name, arguments, out, seconds, expected, kills):
        """Stops early if the command ends before its signal, which does not count as a kill."""
        before = in_fork(read_study, out)["rows"]
        wanted = len(self.result.kills) + kills
        while len(self.result.kills) < wanted:
            names, delay = self.rng.choice(SIGNALS), self.rng.uniform(0, 0.6 * seconds)
            command = Command(arguments, self.log)
            for signal_name in names:
                if not command.ends_within(delay):
                    os.kill(command.pid, signal.Signals[f"SIG{signal_name}"])
                delay = self.rng.uniform(0, 0.03)
            self.await_end(command, (0, 130, -signal.SIGKILL, -signal.SIGTERM))
            if command.code == 0:
                return
            rows = in_fork(read_study, out)["rows"]
            saved = "no rows" if not rows else "all rows" if rows == expected["rows"] else "some rows"
            workers, signals = WORKERS[self.workers], "+".join(names)
            self.result.kills.append(
                Kill(self.plan, self.features, self.place, workers, name, signals, saved)
            )
            # Until the first ok point, a row has no output columns.
            if wrong := [p for p, row in rows.items() if row.items() - expected["rows"].get(p, {}).items()]:
                raise Fault(f"{names} during `{name}`: points {wrong[:5]} differ from the unbroken run's")
            if lost := [p for p, row in before.items() if p not in rows and row["status"] != repr("failed")]:
                raise Fault(f"{names} during `{name}`: points {lost[:5]} were saved, and are gone")
            before = rows

    def finish(self, arguments):
        self.await_end(Command(arguments, self.log), (0,))

    def await_end(self, command, codes):
        ended = command.ends_within(_PATIENCE_SECONDS)
        command.end_group()
        said = self.log.read_text(errors="replace")
        if not ended:
            raise Fault(f"the driver hung: {said[-1500:]}")
        # A kill never damages the journal, and a dead driver on this host delays nobody.
        complains = "rebuilt" in said or "is silent" in said
        # Python prints an interrupt that falls into a finaliser, and goes on.
        crashed = said.count("Traceback") > said.count("Exception ignored")
        if command.code not in codes or complains or crashed:
            raise Fault(f"exit {command.code}: {said[-1500:]}")


def _open(place):
    return fs.FileSystem.from_uri(place + ("?region=us-east-1" if "://" in place else ""))


def read_workers(place):
    files, root = _open(place)
    return set(pq.read_table(f"{root}/results", columns=["worker"], filesystem=files)["worker"].to_pylist())


def read_study(place):
    """The rows, trials and baseline of a folder, read without gearstudy. Every file must be whole."""
    files, root = _open(place)
    rows, trials, baseline = {}, [], None
    for info in files.get_file_info(fs.FileSelector(root, recursive=True, allow_not_found=True)):
        name = info.path.removeprefix(f"{root}/")
        if not info.is_file or name.startswith("."):
            continue
        with files.open_input_file(info.path) as file:
            data = file.read()
        try:
            if not data and name != "optuna.log":
                raise ValueError("it is empty")
            if name.startswith("results/"):
                for row in pq.ParquetFile(pa.BufferReader(data)).read().to_pylist():
                    if rows.setdefault(row["point"], kept := _comparable(row)) is not kept:
                        raise Fault(f"point {row['point']} has two rows")
            elif name == "optuna.log":
                entries = [json.loads(line) for line in data.split(b"\n")[:-1]]
                trials = [(e["op_code"], e.get("params"), e.get("values")) for e in entries]
            elif name == "manifest.json":
                baseline = _comparable(json.loads(data)["baseline"] or {})
            elif name.endswith(".json"):
                json.loads(data)
            elif name.endswith(".toml"):
                tomllib.loads(data.decode())
        except (ValueError, OSError) as error:
            raise Fault(f"{name} is damaged: {error}") from None
    return {"rows": rows, "trials": trials, "baseline's values": baseline}


def _comparable(row):
    return {name: repr(value) for name, value in row.items() if name not in ("seconds", "worker")}
