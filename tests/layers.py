"""Checks that a folder includes only from those below it, and that each library stays in its home."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[1] / "src"
LAYERS = list(dict.fromkeys(re.findall(r"rkatlas_layer\((\w+)", (SOURCE / "CMakeLists.txt").read_text())))
HOMES = {"petsc": {"pde"}, "slepc": {"pde"}, "yaml": {"config"}, "hdf5": {"atlas"}, "mpi": {"survey", "pde"}}


def faults(path: Path) -> Iterator[str]:
    layer = path.relative_to(SOURCE).parts[0]
    for bracket, header in re.findall(r'^#include ([<"])([^>"]+)', path.read_text(), re.MULTILINE):
        if bracket == '"' and header.split("/")[0] in LAYERS[LAYERS.index(layer) + 1 :]:
            yield f"{path}: {header} lies above {layer}/"
        for library, homes in HOMES.items():
            if bracket == "<" and header.startswith(library) and layer not in homes:
                yield f"{path}: <{header}> belongs in {' or '.join(sorted(homes))}"


def main() -> int:
    found = [fault for path in sorted(SOURCE.glob("*/**/*.[ch]")) for fault in faults(path)]
    sys.stderr.writelines(fault + "\n" for fault in found)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
