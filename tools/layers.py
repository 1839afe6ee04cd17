# SPDX-License-Identifier: MIT
"""Fails on an include that goes against tools/layers.txt, or closes a circle.

Usage: layers.py [ROOT]
A module is a C file together with the header of its name.
"""

import graphlib
import re
import sys
from pathlib import Path
from typing import Iterator

INCLUDE = re.compile(r'\s*#\s*include\s+"(.+)"')
MESA_TABLE = re.compile(r"\bmesa\.[A-Z]")


def read_layers(path: Path) -> dict[Path, set[Path]]:
    """Gives each layer those that it may include, itself among them."""
    layers: dict[Path, set[Path]] = {}
    above: set[Path] = set()
    for line in path.read_text().splitlines():
        if line and not line.startswith("#"):
            name, _, below = line.partition(":")
            words = below.split()
            above = ({Path(word) for word in (name, *words) if word != "..."}
                     | (above if "..." in words else set()))
            layers[Path(name)] = above
    return layers


def includes(root: Path, source: Path) -> Iterator[tuple[int, Path]]:
    """Leaves out the headers that are generated, or public."""
    lines = (root / source).read_text().splitlines()
    for number, line in enumerate(lines, 1):
        if match := INCLUDE.match(line):
            for folder in source.parent, Path(source.parts[0]):
                header = (root / folder / match[1]).resolve()
                if header.is_file():
                    yield number, header.relative_to(root)
                    break


def problems(root: Path) -> Iterator[str]:
    layers = read_layers(root / "tools/layers.txt")
    modules: dict[Path, set[Path]] = {}

    def layer_of(path: Path) -> Path | None:
        return next((p for p in (path, *path.parents) if p in layers), None)

    for source in sorted(path.relative_to(root)
                         for top in ("kernel", "userspace")
                         for path in (root / top).rglob("*.[ch]")):
        layer = layer_of(source)
        if not layer:
            yield f"{source}: is in no layer"
            continue
        if (source.parts[:2] != ("userspace", "renderer")
                and MESA_TABLE.search((root / source).read_text())):
            yield f"{source}: only the renderer may call Mesa's table"
        module = source.with_suffix("")
        for number, header in includes(root, source):
            if layer_of(header) not in layers[layer]:
                yield f"{source}:{number}: {layer} may not include {header}"
            if header.with_suffix("") != module:
                modules.setdefault(module, set()).add(header.with_suffix(""))

    try:
        graphlib.TopologicalSorter(modules).prepare()
    except graphlib.CycleError as error:
        yield "a circle: " + " -> ".join(map(str, reversed(error.args[1])))


def main() -> int:
    root = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1]
    found = list(problems(root.resolve()))
    for problem in found:
        print(problem, file=sys.stderr)
    return bool(found)


if __name__ == "__main__":
    sys.exit(main())
