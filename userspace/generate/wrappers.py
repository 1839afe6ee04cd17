# SPDX-License-Identifier: MIT
"""The kinds of entry point. Each writes the body of a C function.

In the C that a rule gives, ctx is the current context, and the command's
parameters go by their names in gl.xml.
"""

import re
from dataclasses import dataclass

from registry import Command


def _mesa(command: Command) -> str:
    return f"mesa.{command.name}({command.arguments})"


def _locked(command: Command, lines: list[str]) -> list[str]:
    """Runs the lines, which may set `result`, with the group locked."""
    void = command.result == "void"
    leave = "return;" if void else "return result;"
    return [
        *([] if void else [f"{command.result} result = 0;"]),
        f'ctx = entry_begin("gl{command.name}");',
        f"if (!ctx) {leave}",
        *lines,
        "context_leave(ctx);",
        leave,
    ]


def _unless(command: Command, condition: str) -> list[str]:
    """Leaves the command to Mesa, with no lock, under a condition."""
    if not condition:
        return []
    return [f"if (!ctx || ({condition})) return {_mesa(command)};"]


class Wrapper:
    def body(self, command: Command) -> list[str]:
        raise NotImplementedError

    def is_buffer_command(self, command: Command) -> bool:
        """Whether the library exports it, and the checker watches it."""
        return any(p.names_buffer for p in command.parameters)


@dataclass(frozen=True)
class Own(Wrapper):
    """We implement it.

    BUFFER, SOURCE and DESTINATION in `call` stand for the buffer that the
    command gives by target or by name, so that all its forms share one body.
    """

    call: str
    check: str = ""  # Comes before the buffer is looked up.
    unbound: str = "GL_INVALID_OPERATION"
    unknown: str = "GL_INVALID_OPERATION"
    unless: str = ""

    def _lookup(self, command: Command, target: str, name: str) -> str:
        if command.has(target):
            return f"binding_buffer(ctx, {target}, {self.unbound})"
        # EXT_direct_state_access creates the object, as a bind would.
        if command.name.endswith("EXT") and "Unmap" not in command.name:
            return f"names_bindable(ctx, {name})"
        return f"names_existing(ctx, {name}, {self.unknown})"

    def body(self, command: Command) -> list[str]:
        lines, call = [], self.call
        checks = [self.check] if self.check else []
        if "gles2" not in command.apis:
            checks.insert(0, "context_require_desktop(ctx)")
        for word, target, name in (
            ("BUFFER", "target", "buffer"),
            ("SOURCE", "readTarget", "readBuffer"),
            ("DESTINATION", "writeTarget", "writeBuffer"),
        ):
            variable = f"the_{word.lower()}"
            call, count = re.subn(rf"\b{word}\b", variable, call)
            if count:
                lines.append(f"struct buffer *{variable};")
                lookup = self._lookup(command, target, name)
                checks.append(f"({variable} = {lookup})")
        if command.result != "void":
            call = f"result = {call}"
        lines.append(f"if ({' && '.join(checks) or 'true'}) {call};")
        return _unless(command, self.unless) + _locked(command, lines)

    def is_buffer_command(self, command: Command) -> bool:
        return "Buffer" in command.name


@dataclass(frozen=True)
class Track(Wrapper):
    """Mesa implements it, and we then record what it did."""

    after: str
    before: str = "true"  # False stops the command.
    unless: str = ""
    partial: bool = False  # `after` runs even if the command fails.
    failed: str = ""  # Or this does.

    def body(self, command: Command) -> list[str]:
        succeeded = "true" if self.partial else "error_collect(ctx)"
        return _unless(command, self.unless) + _locked(command, [
            f"if ({self.before}) {{",
            *([] if self.partial else ["error_collect(ctx);"]),
            f"{_mesa(command)};",
            f"if ({succeeded}) {{ {self.after}; }} else {{ {self.failed}; }}",
            "}",
        ])


@dataclass(frozen=True)
class Attach(Wrapper):
    """Mesa implements it, given the twin of its parameter `buffer`.

    `forward.buffer` is the buffer, and `record` is there for a texture.
    """

    naming: str
    after: str = ""
    before: str = "true"
    failed: str = ""

    def body(self, command: Command) -> list[str]:
        record = "&record" in self.before + self.after
        return _locked(command, [
            "struct forward forward;",
            *(["struct texture *record;"] if record else []),
            f"if ({self.before} && "
            f"forward_begin(ctx, &forward, &buffer, {self.naming})) {{",
            f"{_mesa(command)};",
            f"if (forward_end(ctx, &forward)) {{ {self.after}; }}",
            f"else {{ {self.failed}; }}",
            "}",
        ])


@dataclass(frozen=True)
class AttachMany(Wrapper):
    """The same for the array `buffers` of a multi-bind command."""

    after: str

    def body(self, command: Command) -> list[str]:
        return _locked(command, [
            "GLuint twins[MULTI_BIND_MAX];",
            "if (forward_many(ctx, count, &buffers, twins)) {",
            f"{_mesa(command)};",
            f"{self.after};",
            "}",
        ])


@dataclass(frozen=True)
class Consume(Wrapper):
    """Mesa implements it, and reads or writes buffers that are bound."""

    needs: str
    after: str = ""

    def body(self, command: Command) -> list[str]:
        return [
            f"if (ctx && !render_prepare(ctx, {self.needs}, "
            f'"gl{command.name}")) return;',
            f"{_mesa(command)};",
            *([f"if (ctx) {self.after};"] if self.after else []),
        ]


@dataclass(frozen=True)
class Notice(Wrapper):
    """Mesa implements it, and we take note, with no lock."""

    after: str

    def body(self, command: Command) -> list[str]:
        if command.result == "void":
            return [f"{_mesa(command)};", f"if (ctx) {self.after};"]
        return [f"{command.result} result = {_mesa(command)};",
                f"if (ctx) {self.after};", "return result;"]


@dataclass(frozen=True)
class Replace(Wrapper):
    """We implement it, with no lock."""

    call: str

    def body(self, command: Command) -> list[str]:
        return [*_unless(command, "false"), f"return {self.call};"]


@dataclass(frozen=True)
class Query(Wrapper):
    """A query that may give a buffer's name, in a type of its own.

    Mesa's `integer` form of it gives `value`, which `correct` puts right.
    Without them it is one of the plain glGet commands.
    """

    integer: str = ""
    correct: str = "query_twin_to_name(ctx, value[0])"

    def body(self, command: Command) -> list[str]:
        *inputs, output = command.parameters
        pname = "pname" if command.has("pname") else "target"
        to_type = "!!" if "GLboolean" in output.declaration else ""
        if self.integer:
            arguments = ", ".join(p.name for p in inputs)
            ask = [
                "error_collect(ctx);",
                f"mesa.{self.integer}({arguments}, value);",
                "int count = error_collect(ctx);",
                f"if (count) value[0] = {self.correct};",
            ]
        else:
            ask = [f"int count = query_state(ctx, {pname}, value);"]
        other = f"!query_is_ours({pname})"
        return _unless(command, other) + _locked(command, [
            "GLint value[QUERY_MAX_VALUES] = { 0 };",
            *ask,
            f"for (int i = 0; {output.name} && i < count; i++)",
            f"{output.name}[i] = {to_type}value[i];",
        ])
