"""Compiles the kernel. Run this file with --help for the builds that check it.

It uses the standard library alone, since `setup.py` runs it before anything is installed.
"""

import argparse
import fcntl
import hashlib
import importlib.util
import os
import platform
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

HERE = Path(__file__).resolve().parent
SOURCE = HERE / "src"
# The package that brings a compiler to a machine with none.
FALLBACK_COMPILER = "ziglang>=0.14"

# A fused multiply-add rounds differently, so it is off: every build then gives the same bits.
_FLAGS = [
    "-std=gnu11",
    "-O3",
    "-ffp-contract=off",
    "-fno-math-errno",
    "-fPIC",
    "-fvisibility=hidden",
    "-shared",
]
# NumPy itself needs SSE3.
_X86_VARIANTS = {"base": ["-msse3"], "avx2": ["-mavx2"]}
_STRICT = ["-Wall", "-Wextra", "-Wshadow", "-Wvla", "-Wfloat-conversion", "-Werror"]
_SANITISERS = ["-O1", "-g", "-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
_PROBE = "#include <math.h>\n_Complex double f(double x) { return __builtin_complex(x, sin(x)); }\n"


class BuildFailed(RuntimeError):
    """There is no C compiler, or it refused the source."""


def source_digest() -> str:
    """Changes with the source and the flags, so that a stale library is never loaded."""
    source = b"".join(path.read_bytes() for path in sorted(SOURCE.glob("*.[ch]")))
    return hashlib.sha256(source + repr([_FLAGS, _X86_VARIANTS]).encode()).hexdigest()[:12]


def library_name(variant: str, digest: str) -> str:
    return f"kernel-{variant}-{digest}.so"


def system_compiler() -> list[str] | None:
    """The first of $CC, cc, gcc and clang that works. One may exist and lack its headers, or be a stub."""
    for name in filter(None, [os.environ.get("CC"), "cc", "gcc", "clang"]):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "probe.c").write_text(_PROBE)
            command = [*shlex.split(name), *_FLAGS, "probe.c", "-lm", "-o", "probe.so"]
            try:
                subprocess.run(command, cwd=folder, capture_output=True, check=True)
            except (OSError, subprocess.CalledProcessError):
                continue
        return shlex.split(name)
    return None


def _zig(target: str | None) -> list[str]:
    if importlib.util.find_spec("ziglang") is None:
        raise BuildFailed(f"It needs a C compiler: pip install '{FALLBACK_COMPILER}'")
    if not target and platform.libc_ver()[0] == "glibc":
        # Given a target, Zig uses its own headers. The machine may have none.
        target = f"{platform.machine()}-linux-gnu.2.17"
    # Zig would otherwise compile for this very processor, and a wheel or an image may run on an older one.
    command = [sys.executable, "-m", "ziglang", "cc", "-mcpu=baseline", "-s"]
    return [*command, "-target", target] if target else command


def _variants(target: str | None = None) -> dict[str, list[str]]:
    return _X86_VARIANTS if (target or platform.machine()).startswith("x86_64") else {"base": []}


def build(folder: Path, *, target: str | None = None, flags: Sequence[str] = ()) -> list[Path]:
    """Writes each variant's library to `folder`, in place of older ones. A `target` cross-compiles by Zig."""
    compiler = (None if target else system_compiler()) or _zig(target)
    variants, digest = _variants(target), source_digest()
    sources = sorted(map(str, SOURCE.glob("*.c")))
    folder.mkdir(parents=True, exist_ok=True)

    # The libraries are moved into place when whole, so that no running process loads half of one.
    with (
        tempfile.TemporaryDirectory(prefix=".building-", dir=folder) as scratch,
        ThreadPoolExecutor() as pool,
    ):
        cache = str(Path(scratch).resolve())
        environment = os.environ | {"ZIG_GLOBAL_CACHE_DIR": cache, "ZIG_LOCAL_CACHE_DIR": cache}

        def compile_variant(variant: str) -> Path:
            built = Path(scratch, library_name(variant, digest))
            command = [*compiler, *_FLAGS, *variants[variant], *flags, *sources, "-lm", "-o", str(built)]
            done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
            if done.returncode:
                raise BuildFailed(
                    f"{shlex.join(compiler)} failed. Name another compiler in CC.\n{done.stderr}"
                )
            return built.replace(folder / built.name)

        libraries = list(pool.map(compile_variant, variants))
    for stale in set(folder.glob("kernel-*.so")) - set(libraries):
        stale.unlink(missing_ok=True)
    return libraries


def current_libraries(folder: Path) -> dict[str, Path]:
    """Each variant's library. They are built first if they are missing, or older than the source."""
    digest = source_digest()
    libraries = {variant: folder / library_name(variant, digest) for variant in _variants()}
    if not all(map(Path.exists, libraries.values())):
        with _locked(folder):
            if not all(map(Path.exists, libraries.values())):
                build(folder)
    return libraries


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Lets one of many workers compile while the others wait. On a disk with no locks, each compiles."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


def main() -> None:
    parser = argparse.ArgumentParser(description="Compiles gearstudy's kernel, with warnings as errors.")
    parser.add_argument("folder", type=Path, help="where the libraries go")
    parser.add_argument("--target", help="cross-compile, such as for aarch64-linux-gnu or aarch64-macos")
    parser.add_argument("--sanitise", action="store_true", help="check addresses and undefined behaviour")
    asked = parser.parse_args()
    flags = [*_STRICT, *_SANITISERS] if asked.sanitise else _STRICT
    try:
        print(*build(asked.folder, target=asked.target, flags=flags), sep="\n")
    except BuildFailed as error:
        sys.exit(f"The kernel did not compile. {error}")


if __name__ == "__main__":
    main()
