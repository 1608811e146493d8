"""What the benchmarks of whole runs share."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))

from harness import ENVIRONMENT, ROOT, command_line  # noqa: E402

CONFIGS: Path = ROOT / "configs"


class Usage(NamedTuple):
    seconds: float
    megabytes: float  # the peak of resident memory
    output: str


def timed(*arguments: object, ranks: int = 0, simd: str = "") -> Usage:
    """A whole process, from its start to its end."""
    line = ["/usr/bin/time", "-f", "%M", *command_line(*arguments, ranks=ranks)]
    start = time.perf_counter()
    done = subprocess.run(
        line, env=ENVIRONMENT | {"RKATLAS_SIMD": simd}, capture_output=True, text=True, check=True
    )
    return Usage(time.perf_counter() - start, int(done.stderr.split()[-1]) / 1000, done.stdout)


def radius_survey(side: int) -> list[object]:
    """The arguments for erk4 with contractivity alone."""
    changes = [f"parameters.c2.points={side}", f"parameters.c3.points={side}", "analyses={contractivity: }"]
    return ["run", CONFIGS / "erk4.yaml", *[word for change in changes for word in ("--set", change)]]


@contextmanager
def scratch() -> Iterator[Path]:
    """A directory on the disk of the build, since the system's may be in memory. The disk starts idle."""
    with tempfile.TemporaryDirectory(dir=ROOT / "build") as directory:
        os.sync()
        yield Path(directory)
