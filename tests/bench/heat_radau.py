#!/usr/bin/python3
"""Radau IIA(3) runs on the heat equation, against SciPy's sparse LU of the stage system, factored once a run.

Ours is the whole process, with its start and its atlas; SciPy's is the runs alone.
"""

import os
import resource
import sys
import tempfile
import time
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))

import numpy as np  # noqa: E402
import scipy.sparse as sparse  # noqa: E402
from harness import rows, survey  # noqa: E402
from scipy.sparse.linalg import splu  # noqa: E402

CELLS = 1024
STEPS = 200
RUNS = 400
PEER_STRIDE = 40  # SciPy repeats every so many of the runs
AGREEMENT = 1e-12  # of the errors, in a solution of size 0.3

CONFIG = f"""
    methods: [radau2a(3)]
    parameters: {{t: {{from: 0.01, to: 0.03, points: {RUNS}}}}}
    analyses:
      convergence: {{problem: heat, grids: [{CELLS}], dt: t/{STEPS}, t_end: t}}
"""


def radau_matrix() -> np.ndarray:
    nodes = np.array([(4 - 6**0.5) / 10, (4 + 6**0.5) / 10, 1])[:, None]
    powers = np.arange(3)
    return nodes ** (powers + 1) / (powers + 1) @ np.linalg.inv(nodes**powers)


def bump(x: np.ndarray) -> np.ndarray:
    return np.cos(2 * np.pi * (x - 0.5)) ** 4 * (abs(x - 0.5) < 0.25)


def exact(x: np.ndarray, t: float) -> np.ndarray:
    fine = np.linspace(0, 1, 8193)
    waves = np.pi * np.arange(1, 40)
    amplitudes = 2 * np.sin(np.outer(waves, fine)) @ bump(fine) / (len(fine) - 1)
    return amplitudes * np.exp(-t * waves**2) @ np.sin(np.outer(waves, x))


def scipy_run(y: np.ndarray, t: float) -> np.ndarray:
    a = t / STEPS * radau_matrix()
    operator = CELLS**2 * sparse.diags([1.0, -2.0, 1.0], [-1, 0, 1], (len(y), len(y)), format="csr")
    factors = splu((sparse.identity(3 * len(y)) - sparse.kron(operator, a)).tocsc())
    for _ in range(STEPS):
        y = y + factors.solve(np.repeat(operator @ y, 3)).reshape(-1, 3) @ a[-1]
    return y


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        before = children_seconds()
        atlas = survey(folder, CONFIG)
        ours = (children_seconds() - before) / RUNS
        points = rows(atlas)[::PEER_STRIDE]
    x = np.arange(1, CELLS) / CELLS
    before = time.process_time()
    states = [scipy_run(bump(x), float(point["t"])) for point in points]
    peer = (time.process_time() - before) / len(points)
    errors = [
        np.linalg.norm(y - exact(x, float(point["t"]))) / CELLS**0.5 for y, point in zip(states, points)
    ]
    agrees = all(abs(error - float(point["error"])) <= AGREEMENT for error, point in zip(errors, points))
    print(
        f"Radau IIA(3) heat run, n = {CELLS}, {STEPS} steps: ours {1e3 * ours:.2f} ms,"
        f" SciPy's splu {1e3 * peer:.1f} ms, ratio {peer / ours:.1f}"
        + ("" if agrees else ", but the answers differ")
    )
    return 0 if agrees else 1


if __name__ == "__main__":
    sys.exit(main())
