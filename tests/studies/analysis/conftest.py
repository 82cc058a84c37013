import logging
import signal

import pytest

from gearstudy.studies._cli.main import main


@pytest.fixture
def ask(capsys, monkeypatch):
    """A command in this process, which spares its start."""
    log, on_term = logging.getLogger("gearstudy"), signal.getsignal(signal.SIGTERM)
    for name in ("handlers", "propagate"):  # `main` sets them, and they must be put back.
        monkeypatch.setattr(log, name, getattr(log, name))

    def command(*arguments, code=0):
        assert main(list(map(str, arguments))) == code
        return capsys.readouterr()

    yield command
    signal.signal(signal.SIGTERM, on_term)
