# SPDX-License-Identifier: MIT
"""The wrappers of renderer/renaming.h."""

import re

from interposers import Interposer, pass_on
from kinds import named_by
from registry import Command

RENAMED = {"KIND_VERTEX_ARRAY", "KIND_PIPELINE", "KIND_FEEDBACK"}
REUSED = {
    "GenProgramsARB": "reused_generate_programs",
    "DeleteProgramsARB": "reused_delete_programs",
    "GenLists": "reused_generate_lists",
    "DeleteLists": "reused_delete_lists",
}
LABELS = "(Get)?ObjectLabel(KHR|EXT)?|LabelObjectEXT"
QUERIES = "Get(Integer|Integer64|Float|Double)v"


def _body(command: Command, commands: dict[str, Command]) -> list[str]:
    name, inner = command.name, f"next_{command.name}"
    first, last = (command.parameters[:2], command.parameters[-1:])
    if name in REUSED:
        return [f"return {REUSED[name]}({inner}, {command.arguments});"]
    if re.fullmatch(LABELS, name):
        kind, it = (parameter.name for parameter in first)
        return [f"{it} = renamed_labelled({kind}, {it});",
                f"{pass_on(command)};"]
    if re.fullmatch(QUERIES, name):
        out = last[0].name
        return [f"{pass_on(command)};",
                f"if ({out} && renamed_is_binding(pname)) "
                f"*{out} = renamed_out(pname, *{out});"]

    named = {parameter: kind
             for parameter, kind in named_by(command, commands).items()
             if kind in RENAMED}
    if named and last[0].name in named and last[0].is_array:
        verb = "delete" if name.startswith("Delete") else "generate"
        return [f"renamed_{verb}({named[last[0].name]}, {inner}, "
                f"{command.arguments});"]
    return [*(f"{parameter} = renamed_in({kind}, {parameter});"
              for parameter, kind in named.items()),
            f"return {pass_on(command)};"] if named else []


def interposers(commands: dict[str, Command]) -> list[Interposer]:
    return [Interposer(command, "KINDS_ALL", body)
            for command in commands.values()
            if (body := _body(command, commands))]
