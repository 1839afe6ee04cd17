# SPDX-License-Identifier: MIT
"""Writes a file of functions that go in front of commands, and its table."""

from dataclasses import dataclass

from registry import Command


@dataclass(frozen=True)
class Interposer:
    command: Command
    kinds: str  # The set that it is needed for.
    body: list[str]


def pass_on(command: Command) -> str:
    return f"next_{command.name}({command.arguments})"


def source(header: str, table: str, interposers: list[Interposer]) -> str:
    text, rows = f'#include "{header}"\n\n', ""
    for each in sorted(interposers, key=lambda each: each.command.name):
        c = each.command
        body = "\n\t".join(each.body)
        text += (f"static {c.result} (GLAPIENTRY *next_{c.name})"
                 f"({c.declarations});\n"
                 f"static {c.result} GLAPIENTRY {table}_{c.name}"
                 f"({c.declarations})\n{{\n\t{body}\n}}\n\n")
        rows += (f'\t{{ "gl{c.name}", {table}_{c.name}, '
                 f"(void **)&next_{c.name}, {each.kinds} }},\n")
    return (f"{text}const struct interposer {table}_commands[] = {{\n{rows}}};"
            f"\nconst size_t {table}_command_count = "
            f"ARRAY_SIZE({table}_commands);\n")
