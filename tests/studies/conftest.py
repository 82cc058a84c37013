import itertools
import logging
import signal

import pytest

from gearstudy.studies import run
from gearstudy.studies._cli.main import main


@pytest.fixture
def run_here(tmp_path):
    """Runs a study in this process, to a fresh folder unless one is given."""
    folders = (tmp_path / f"run-{number}" for number in itertools.count())

    def run_study(study, out=None, **options):
        return run(
            study, out or next(folders), **{"workers": 0, "report": False, "progress": False} | options
        )

    return run_study


@pytest.fixture
def columns(run_here):
    """Runs a study in this process, and gives its columns as lists."""
    return lambda study, **options: run_here(study, **options).table.to_pydict()


@pytest.fixture
def cli_logging(monkeypatch):
    """For a test that calls the command line in this process, which takes the log over."""
    log = logging.getLogger("gearstudy")
    monkeypatch.setattr(log, "handlers", log.handlers)
    monkeypatch.setattr(log, "propagate", log.propagate)


@pytest.fixture
def ask(capsys, cli_logging):
    """A command in this process, which spares its start."""
    on_term = signal.getsignal(signal.SIGTERM)

    def command(*arguments, code=0):
        assert main(list(map(str, arguments))) == code
        return capsys.readouterr()

    yield command
    signal.signal(signal.SIGTERM, on_term)
