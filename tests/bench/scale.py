#!/usr/bin/python3
"""Time and peak memory of the erk4 radius map as it grows, and of the commands that read it."""

import sys

from measure import radius_survey, scratch, timed


def main() -> int:
    for side in (1000, 3163, 10000):
        with scratch() as directory:
            atlas = directory / "a.h5"
            commands = [
                [*radius_survey(side), "-o", atlas],
                ["best", atlas],
                ["plot", atlas, "-o", directory / "a.png"],
            ]
            for command in [*commands, ["report", atlas, "-o", directory / "a.html"]]:
                usage = timed(*command)
                print(f"{command[0]}, {side**2:.0e} points: {usage.seconds:.2f} s, {usage.megabytes:.0f} MB")
    return 0


if __name__ == "__main__":
    sys.exit(main())
