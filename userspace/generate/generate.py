#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Writes the library's entry points and command tables from gl.xml."""

import argparse
import re
import sys
from pathlib import Path

import describing
import formats
import interposers
import limiting
import poisoning
import registry
import renaming
import rules
import following
from classify import Classes, classify
from registry import Command
from wrappers import Wrapper

BANNER = "/* Generated from gl.xml by generate.py. Do not edit. */\n"
GL_HEADERS = "#include <GL/gl.h>\n#include <GL/glext.h>\n"
ES_TYPES = "typedef GLfixed GLclampx;\ntypedef GLDEBUGPROC GLDEBUGPROCKHR;\n"


def macro(name: str, lines: list[str]) -> str:
    return " \\\n\t".join([f"#define {name}", *lines]) + "\n"


def called_by_renderer() -> set[str]:
    sources = (Path(__file__).parents[1] / "renderer").rglob("*.[ch]")
    return {name for source in sources
            for name in re.findall(r"\bmesa\.([A-Z]\w+)", source.read_text())}


def mesa_commands(commands: dict[str, Command], classes: Classes) -> str:
    names = sorted({*classes.wrappers, *called_by_renderer()})
    members = "".join(
        f"\t{c.result} (GLAPIENTRY *{c.name})({c.declarations});\n"
        for c in (commands[name] for name in names))
    return (f"#pragma once\n{GL_HEADERS}\n"
            f"struct mesa_commands {{\n{members}}};\n\n"
            + macro("MESA_COMMANDS(X)", [f"X({name})" for name in names]))


def exported(commands: dict[str, Command],
             classes: Classes) -> list[tuple[str, Command]]:
    """Each buffer command's names, with the command that they stand for."""
    return [(name, commands[entry])
            for name, entry in sorted(classes.entries.items())
            if classes.wrappers[entry].is_buffer_command(commands[entry])]


def all_commands(commands: dict[str, Command], classes: Classes) -> str:
    """For the checker. The kind is that of the objects that it is about."""
    kinds = {name: following.Writer(command, commands).own_kind()
             for name, command in commands.items()}
    kinds |= {name: "KIND_BUFFER" for name, _ in exported(commands, classes)}
    places = "".join(f"\tCOMMAND_gl{name},\n" for name in sorted(commands))
    return (f"#pragma once\n{GL_HEADERS}{ES_TYPES}\n"
            f"enum {{\n{places}\tCOMMAND_COUNT\n}};\n\n"
            + macro("ALL_COMMANDS(X)", [
                f"X({kinds[name] or 'NO_OBJECT'}, {c.result}, gl{name}, "
                f"({c.declarations}), ({c.arguments}))"
                for name, c in sorted(commands.items())]))


def pixel_enums(known: registry.Registry) -> str:
    """Of the names of one value, the one with no suffix comes first."""
    names = {*known.groups["PixelFormat"], *known.groups["PixelType"]}
    return "#pragma once\n" + macro("PIXEL_ENUMS", [
        f'{{ {known.enums[name]:#x}, "{name}" }},'
        for name in sorted(names, key=lambda name: (len(name), name))])


def offered_extensions(classes: Classes) -> str:
    return "#pragma once\n" + macro(
        "OFFERED_EXTENSIONS",
        [f'"{name}",' for name in sorted(classes.offered)])


def for_objects(known: registry.Registry) -> dict[str, str]:
    """The files for the objects that are not buffers."""
    commands = known.commands
    writers = [following.Writer(c, commands) for c in commands.values()]
    followed = [each for w in writers if (each := w.interposer())]
    return {
        "followed.c": interposers.source("gl/followed.h", "followed",
                                         followed),
        "described.c": interposers.source("gl/describe/described.h",
                                          "described",
                                          describing.interposers(commands)),
        "poisoned.c": interposers.source("gl/poisoned.h", "poisoned",
                                         poisoning.interposers(commands)),
        "limited.c": interposers.source("gl/limits/limited.h", "limited",
                                        limiting.interposers(commands)),
        "renamed.c": interposers.source("renderer/renamed.h", "renamed",
                                        renaming.interposers(commands)),
        "format_sizes.h": "#pragma once\n" + macro(
            "FORMAT_SIZES", formats.rows(known.enums)),
    }


def function(attributes: str, prefix: str, command: Command,
             lines: list[str]) -> str:
    body = "\n\t".join(lines)
    return (f"{attributes} static {command.result} GLAPIENTRY "
            f"{prefix}_{command.name}({command.declarations})\n{{\n"
            f"\tstruct context *ctx = current_context;\n\n\t{body}\n}}\n\n")


def entry_point(command: Command, wrapper: Wrapper) -> str:
    """A body that can be skipped stands apart, so that a skip is a jump."""
    flatten = "FLATTEN" if command.name in rules.HOT else ""
    skip = wrapper.is_mesas_alone(command)
    if not skip:
        return function(flatten, "entry", command, wrapper.body(command))
    call = f"{command.name}({command.arguments})"
    return (
        function(f"NOINLINE {flatten}", "body", command, wrapper.body(command))
        + function(flatten, "entry", command, [
            f"if (!ctx || {skip}) return mesa.{call};",
            f"return body_{call};"]))


def export(name: str, command: Command) -> str:
    """What a program calls if it is linked to the library."""
    entry = f"entry_{command.name}"
    return (f"static __typeof__(&{entry}) route_{name} = {entry};\n"
            f"PUBLIC __typeof__({entry}) gl{name};\n"
            f"{command.result} gl{name}({command.declarations})\n{{\n"
            f"\treturn route_{name}({command.arguments});\n}}\n\n")


def table(name: str, addresses: dict[str, str]) -> str:
    rows = "".join(f'\t{{ "gl{command}", {address} }},\n'
                   for command, address in sorted(addresses.items()))
    return (f"const struct entry_point {name}s[] = {{\n{rows}}};\n"
            f"const size_t {name}_count = ARRAY_SIZE({name}s);\n")


def entry_points(commands: dict[str, Command], classes: Classes) -> str:
    exports = exported(commands, classes)
    return "".join([
        '#include "gl/entry.h"\n\n',
        *(entry_point(commands[name], wrapper)
          for name, wrapper in sorted(classes.wrappers.items())),
        *(export(name, command) for name, command in exports),
        table("entry_point", {name: f"entry_{entry}"
                              for name, entry in classes.entries.items()}),
        table("export_route", {name: f"&route_{name}" for name, _ in exports}),
    ])


def update(path: Path, text: str) -> None:
    """A file that is left alone is not compiled again."""
    if not path.exists() or path.read_text() != text:
        path.write_text(text)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("registry", help="the path of gl.xml")
    parser.add_argument("output", type=Path, help="the folder to write to")
    arguments = parser.parse_args()

    known = registry.load(arguments.registry)
    commands = known.commands
    classes = classify(known)
    classes.problems += [f"no command matches the rule {pattern}"
                         for pattern in following.unmatched(commands)
                         + describing.unmatched(commands)]
    for problem in classes.problems:
        print(f"{parser.prog}: {problem}", file=sys.stderr)
    if classes.problems:
        return 1

    for name, text in {
        "mesa_commands.h": mesa_commands(commands, classes),
        "all_commands.h": all_commands(commands, classes),
        "pixel_enums.h": pixel_enums(known),
        "offered_extensions.h": offered_extensions(classes),
        "entry_points.c": entry_points(commands, classes),
        **for_objects(known),
    }.items():
        update(arguments.output / name, BANNER + text)
    return 0


if __name__ == "__main__":
    sys.exit(main())
