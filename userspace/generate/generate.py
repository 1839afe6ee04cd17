#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Writes the library's entry points and command tables from gl.xml."""

import argparse
import sys
from pathlib import Path

import registry
import rules
from classify import Classes, classify
from registry import Command

BANNER = "/* Generated from gl.xml by generate.py. Do not edit. */\n"
GL_HEADERS = "#include <GL/gl.h>\n#include <GL/glext.h>\n"


def macro(name: str, lines: list[str]) -> str:
    return " \\\n\t".join([f"#define {name}", *lines]) + "\n"


def mesa_commands(commands: dict[str, Command], classes: Classes) -> str:
    names = sorted({*classes.wrappers, *rules.ALSO_CALLED})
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


def buffer_commands(commands: dict[str, Command], classes: Classes) -> str:
    return f"#pragma once\n{GL_HEADERS}\n" + macro(
        "GEMGL_BUFFER_COMMANDS(X)",
        [f"X({c.result}, gl{name}, ({c.declarations}), ({c.arguments}))"
         for name, c in exported(commands, classes)])


def offered_extensions(classes: Classes) -> str:
    return "#pragma once\n" + macro(
        "OFFERED_EXTENSIONS",
        [f'"{name}",' for name in sorted(classes.offered)])


def entry_points(commands: dict[str, Command], classes: Classes) -> str:
    text = '#include "gl/entry.h"\n\n'
    for name, wrapper in sorted(classes.wrappers.items()):
        command = commands[name]
        body = "\n\t".join(wrapper.body(command))
        flatten = "FLATTEN " if name in rules.HOT else ""
        text += (f"{flatten}static {command.result} GLAPIENTRY "
                 f"entry_{name}({command.declarations})\n{{\n"
                 f"\tstruct context *ctx = current_context;\n\n"
                 f"\t{body}\n}}\n\n")
    for name, command in exported(commands, classes):
        text += (f"PUBLIC __typeof__(entry_{command.name}) gl{name} "
                 f'__attribute__((alias("entry_{command.name}")));\n')
    rows = "".join(f'\t{{ "gl{name}", entry_{entry} }},\n'
                   for name, entry in sorted(classes.entries.items()))
    return (f"{text}\nconst struct entry_point entry_points[] = {{\n{rows}}};"
            "\nconst size_t entry_point_count = ARRAY_SIZE(entry_points);\n")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("registry", help="the path of gl.xml")
    parser.add_argument("output", type=Path, help="the folder to write to")
    arguments = parser.parse_args()

    known = registry.load(arguments.registry)
    commands = known.commands
    classes = classify(known)
    for problem in classes.problems:
        print(f"{parser.prog}: {problem}", file=sys.stderr)
    if classes.problems:
        return 1

    for name, text in {
        "mesa_commands.h": mesa_commands(commands, classes),
        "buffer_commands.h": buffer_commands(commands, classes),
        "offered_extensions.h": offered_extensions(classes),
        "entry_points.c": entry_points(commands, classes),
    }.items():
        (arguments.output / name).write_text(BANNER + text)
    return 0


if __name__ == "__main__":
    sys.exit(main())
