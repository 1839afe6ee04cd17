#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Writes the options of the built gemgl command into its two manuals.

Each manual has a pair of marks for each command, and all between them is
replaced. With --check, nothing is written, and a manual that is out of date
gives the exit status 1.
"""

import argparse
import itertools
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Callable, Iterator, NamedTuple

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("GEMGL_BUILD", ROOT / "build"))
REGION = re.compile(
    r"(Options of gemgl (\w+), written by tools/manual\.py.*\n)"
    r"(?:.*\n)*?(.*End of the options\.)")


class Option(NamedTuple):
    """A line of `gemgl --list-options`."""
    command: str
    heading: str
    form: str
    implies: str
    help: str
    details: str

    def name(self) -> str:
        return re.split(r"[ \[]", self.form)[0]

    def text(self, options: list["Option"]) -> str:
        """All that the manuals say of it, in Markdown."""
        implying = ", ".join(f"`{other.name()}`" for other in options
                             if f"--{other.implies}" == self.name())
        return " ".join(filter(None, [
            self.help, self.details,
            implying and f"These imply it: {implying}."]))


Writer = Callable[[list[Option]], Iterator[str]]


def markdown(options: list[Option]) -> Iterator[str]:
    for heading, group in itertools.groupby(options, lambda o: o.heading):
        if heading:
            yield from ("", f"### {heading}")
        yield from ("", "| Option | Effect |", "|---|---|")
        for option in group:
            cells = f"`{option.form}`", option.text(options)
            yield "| {} | {} |".format(*(cell.replace("|", r"\|")
                                         for cell in cells))
    yield ""


def roff_text(text: str) -> str:
    text = re.sub(r"\[([^]]+)\]\([^)]+\)", r"\1", text).replace("\\", r"\e")
    text = re.sub("`([^`]+)`",
                  lambda code: r"\fB" + code[1].replace("-", r"\-") + r"\fR",
                  text)
    # Each sentence has a line, which must not look like a request.
    return re.sub(r"(?m)^(?=[.'])", r"\\&", text.replace(". ", ".\n"))


def roff(options: list[Option]) -> Iterator[str]:
    for heading, group in itertools.groupby(options, lambda o: o.heading):
        if heading:
            yield f'.SS "{heading}"'
        for option in group:
            value = option.form.removeprefix(option.name())
            yield ".TP"
            yield (roff_text(f"`{option.name()}`") +
                   re.sub("[A-Z]+", r"\\fI\g<0>\\fR", value))
            yield roff_text(option.text(options))


MANUALS: dict[str, Writer] = {
    "Documentation/command.md": markdown,
    "userspace/cli/gemgl.1": roff,
}


def read_options() -> list[Option]:
    listing = subprocess.check_output(
        [BUILD / "userspace/cli/gemgl", "--list-options"], text=True)
    return [Option(*line.split("\t")) for line in listing.splitlines()]


def fill(manual: str, write: Writer, options: list[Option]) -> str:
    def replace(region: re.Match[str]) -> str:
        lines = write([each for each in options if each.command == region[2]])
        return region[1] + "".join(f"{line}\n" for line in lines) + region[3]

    return REGION.sub(replace, manual)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    only_check = parser.parse_args().check
    options = read_options()
    status = 0
    for name, write in MANUALS.items():
        old = (ROOT / name).read_text()
        new = fill(old, write, options)
        if new != old and only_check:
            print(f"{name} is out of date; run tools/manual.py",
                  file=sys.stderr)
            status = 1
        elif new != old:
            (ROOT / name).write_text(new)
    return status


if __name__ == "__main__":
    sys.exit(main())
