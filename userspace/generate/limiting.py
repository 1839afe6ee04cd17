# SPDX-License-Identifier: MIT
"""Writes the wrappers of gl/limits. Patterns are as in rules.py."""

import re
from typing import Callable

import image_calls
from describing import rule_for, with_parameters_of
from interposers import Interposer, pass_on
from registry import Command

Writer = Callable[[Command], list[str]]
KEEPS_SIZE = ("", "IMAGE_UPDATE", "IMAGE_MIPMAPS")


def _query(command: Command) -> list[str]:
    answer = command.parameters[-1]
    type_name = answer.declaration.split("*")[0].strip()
    one = 65536 if type_name == "GLfixed" else 1
    return [f"{type_name} value = 0;",
            f"if (!{answer.name} || !limit_of(ctx, pname).name) "
            f"return {pass_on(command)};",
            f"next_{command.name}(pname, &value);",
            f"if (value) *{answer.name} = {one} * "
            f"limit_answer(ctx, pname, value / {one});"]


def _spoiling(command: Command, parameter: str, arguments: str) -> list[str]:
    return [f'{parameter} = limited_{parameter}(ctx, "gl{command.name}", '
            f"{arguments});",
            f"{pass_on(command)};",
            "refusal_end(ctx);"]


def _range(command: Command) -> list[str]:
    target = "target" if "Bind" in command.name else "GL_TEXTURE_BUFFER"
    return _spoiling(command, "offset", f"{target}, buffer, offset")


def _ranges(command: Command) -> list[str]:
    return ["GLintptr spoilt[MULTI_BIND_MAX];", *_spoiling(
        command, "offsets", "target, count, buffers, offsets, spoilt")]


def _new_program(command: Command) -> list[str]:
    return [f"GLuint program = {pass_on(command)};",
            "limit_link(ctx, program);",
            "return program;"]


def _then(function: str) -> Writer:
    return lambda command: [
        f"{pass_on(command)};",
        f"{function}(ctx, {command.parameters[0].name});"]


def _unless(function: str) -> Writer:
    return lambda command: [
        f"if (!{function}(ctx, {command.arguments})) {pass_on(command)};"]


WRITERS: list[tuple[str, Writer]] = [
    ("Get(Integer|Integer64|Float|Double|Fixed)v", _query),
    ("BindBufferRange|Tex(ture)?BufferRange(EXT)?", _range),
    ("BindBuffersRange", _ranges),
    ("LinkProgram|ProgramBinary", _then("limit_link")),
    ("CreateShaderProgramv(EXT)?", _new_program),
    ("DeleteProgram", _then("limit_forget_link")),
    ("GetProgramiv", _unless("limit_log_length")),
    ("GetProgramInfoLog", _unless("limit_log")),
]


def _body(command: Command, standard: Command) -> list[str]:
    rule = rule_for(standard)
    if rule and rule.image_form not in KEEPS_SIZE:
        call = image_calls.members(standard, rule.image_form)
        return _spoiling(command, "width", "&(struct image_call)"
                         + image_calls.initializer(call))
    return next((write(command) for pattern, write in WRITERS
                 if re.fullmatch(pattern, standard.name)), [])


def interposers(commands: dict[str, Command]) -> list[Interposer]:
    found = []
    for command in commands.values():
        standard = commands.get(command.alias or "", command)
        command = with_parameters_of(command, standard)
        if body := _body(command, standard):
            found.append(Interposer(command, "KINDS_ALL", [
                "struct context *ctx = current_context;", *body]))
    return found
