# SPDX-License-Identifier: MIT
"""Which kind of object a parameter names, from its class in gl.xml."""

import re

from registry import Command

KINDS = {
    "texture": "KIND_TEXTURE",
    "renderbuffer": "KIND_RENDERBUFFER",
    "framebuffer": "KIND_FRAMEBUFFER",
    "vertex array": "KIND_VERTEX_ARRAY",
    "sampler": "KIND_SAMPLER",
    "query": "KIND_QUERY",
    "sync": "KIND_SYNC",
    "shader": "KIND_SHADER",
    "program": "KIND_PROGRAM",
    "program pipeline": "KIND_PIPELINE",
    "transform feedback": "KIND_FEEDBACK",
    "display list": "KIND_LIST",
}
# gl.xml gives GLSL's programs and ARB_vertex_program's one class.
ARB_PROGRAM = "(Gen|Delete)ProgramsARB|(Bind|Is)ProgramARB|.*NamedProgram.*"


def kind_of(command: Command, name: str | None) -> str | None:
    if name == "program" and re.fullmatch(ARB_PROGRAM, command.name):
        return "KIND_ARB_PROGRAM"
    return KINDS.get(name or "")


def named_by(command: Command, commands: dict[str, Command]) -> dict[str, str]:
    """From each parameter that names objects to their kind.

    gl.xml leaves the classes out of some aliases.
    """
    alias = commands.get(command.alias or "", command)
    return {own.name: kind
            for own, other in zip(command.parameters, alias.parameters)
            if (kind := kind_of(command, own.names or other.names))}
