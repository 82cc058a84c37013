"""Files are written whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gearstudy.tasks._declare.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` if the block ends without an error."""
    real = Path(os.path.realpath(path))
    scratch = real.parent / f".{secrets.token_hex(6)}.partial"
    try:
        if not real.parent.is_dir():
            raise InputError(f"{path} cannot be written: there is no folder {real.parent}. Create it first.")
        if real.exists() and not (real.is_file() and os.access(real, os.W_OK)):
            raise InputError(f"{path} is a folder, a device or a read-only file. Choose another name.")
        scratch.touch(exist_ok=False)
        yield scratch
        if real.exists():
            shutil.copymode(real, scratch)
        scratch.replace(real)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written: {error.strerror or error}. "
            "Close any program that holds it, free some space, or choose another place."
        ) from None
    finally:
        with suppress(OSError):
            scratch.unlink()
