#!/usr/bin/python3
"""Two ranks against one, as whole processes, where the last tenth of the points has 90% of the cost."""

import statistics
import sys

from measure import scratch, timed

ROUNDS = 3

# A point there takes 81 times the steps of the others.
CONFIG = """
parameters: {a: {from: 0.3, to: 0.7, points: 2500}}
tableau: {A: [[], [1/(2*a)]], b: [1 - a, a]}
analyses:
  convergence: {problem: heat, grids: [256], dt: 0.4*h^2, t_end: 0.02*(1 + 80*(a > 0.66)), coefficient: 0.01}
"""


def main() -> int:
    times: dict[int, list[float]] = {1: [], 2: []}
    with scratch() as directory:
        config = directory / "uneven.yaml"
        config.write_text(CONFIG)
        for _ in range(ROUNDS):
            for ranks, seconds in times.items():
                seconds.append(
                    timed("run", config, "-o", directory / f"{ranks}.h5", "--force", ranks=ranks).seconds
                )
            timed("diff", directory / "1.h5", directory / "2.h5")
    one, two = statistics.median(times[1]), statistics.median(times[2])
    print(f"uneven points: two ranks {two:.2f} s, one rank {one:.2f} s, ratio {one / two:.2f}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
