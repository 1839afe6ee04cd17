# SPDX-License-Identifier: MIT
"""The kinds of entry point. Each writes the body of a C function."""

from dataclasses import dataclass

from calls import ANSWER, ATTACHED, BUFFER, DESTINATION, SOURCE, Call, Plain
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


def _unless(condition: Call | str | None) -> str | None:
    return f"!{condition}" if condition else None


def _block(*calls: Call | None) -> str:
    return "{ " + "".join(f"{call}; " for call in calls if call) + "}"


class Wrapper:
    def is_mesas_alone(self, command: Command) -> str | None:
        """When the body is skipped, as it then is without a context."""
        return None

    def body(self, command: Command) -> list[str]:
        raise NotImplementedError

    def is_buffer_command(self, command: Command) -> bool:
        """Whether the library exports it, and the checker knows it."""
        return any(p.names_buffer for p in command.parameters)


@dataclass(frozen=True)
class Own(Wrapper):
    """We implement it. Its forms by target and by name share one function."""

    call: Call
    check: Call | None = None  # Comes before the buffer is looked up.
    unbound: str = "GL_INVALID_OPERATION"
    unknown: str = "GL_INVALID_OPERATION"
    only_if: Call | None = None
    # A condition in C under which a call with no context is no mistake.
    needs_no_context: str | None = None

    def _lookup(self, command: Command, target: str, name: str) -> Call:
        if command.has(target):
            return Call("binding_buffer", target, self.unbound)
        # EXT_direct_state_access creates the object, as a bind would.
        if command.name.endswith("EXT") and "Unmap" not in command.name:
            return Call("names_bindable", name)
        return Call("names_existing", name, self.unknown)

    def body(self, command: Command) -> list[str]:
        lines = []
        checks = [str(self.check)] if self.check else []
        if "gles2" not in command.apis:
            checks.insert(0, str(Call("context_require_desktop")))
        elif "gles1" not in command.apis and self.is_buffer_command(command):
            checks.insert(0, str(Call("context_require_beyond_es1")))
        for variable, target, name in (
            (BUFFER, "target", "buffer"),
            (SOURCE, "readTarget", "readBuffer"),
            (DESTINATION, "writeTarget", "writeBuffer"),
        ):
            if variable in self.call.words():
                lines.append(f"struct buffer *{variable};")
                lookup = self._lookup(command, target, name)
                checks.append(f"({variable} = {lookup})")
        result = "" if command.result == "void" else "result = "
        lines.append(
            f"if ({' && '.join(checks) or 'true'}) {result}{self.call};")
        if not self.needs_no_context:
            return _locked(command, lines)
        return ["if (unlikely(!current_context) && "
                f"{self.needs_no_context}) return;", *_locked(command, lines)]

    def is_mesas_alone(self, command: Command) -> str | None:
        return _unless(self.only_if)

    def is_buffer_command(self, command: Command) -> bool:
        return "Buffer" in command.name


@dataclass(frozen=True)
class Track(Wrapper):
    """Mesa implements it, and we then record what it did."""

    after: Call
    before: Call | None = None  # False stops the command.
    only_if: Call | None = None
    partial: bool = False  # `after` runs even if the command fails.
    failed: Call | None = None  # Or this does.
    listed: bool = False  # A display list can record the command.

    def is_mesas_alone(self, command: Command) -> str | None:
        return _unless(self.only_if)

    def body(self, command: Command) -> list[str]:
        succeeded = "true" if self.partial else Call("error_collect")
        note = Call("lists_note_holder_command") if self.listed else None
        return _locked(command, [
            f"if ({self.before or 'true'}) {{",
            *([] if self.partial else [f"{succeeded};"]),
            f"{_mesa(command)};",
            f"if ({succeeded}) {_block(self.after, note)}",
            f"else {_block(self.failed)}",
            "}",
        ])


@dataclass(frozen=True)
class Attach(Wrapper):
    """Mesa implements it, given the twin of its parameter `buffer`."""

    naming: Call | str
    after: Call | None = None
    before: Call | None = None
    failed: Call | None = None
    unless: Call | None = None  # True if it has done all that is needed.
    purpose: str = "TWIN_FOR_ANYTHING"

    def body(self, command: Command) -> list[str]:
        return _locked(command, [
            "struct forward forward;",
            f"if (!{self.unless or 'false'} && {self.before or 'true'} && "
            f"forward_begin(ctx, &forward, &buffer, {self.naming}, "
            f"{self.purpose})) {{",
            *([f"struct buffer *{ATTACHED} = forward.buffer;"]
              if self.after else []),
            f"{_mesa(command)};",
            f"if (forward_end(ctx, &forward)) {_block(self.after)}",
            f"else {_block(self.failed)}",
            "}",
        ])


@dataclass(frozen=True)
class AttachMany(Wrapper):
    """The same for the array `buffers` of a multi-bind command."""

    after: Call
    first: Call | None = None
    purpose: str = "TWIN_FOR_ANYTHING"

    def body(self, command: Command) -> list[str]:
        return _locked(command, [
            "GLuint twins[MULTI_BIND_MAX];",
            _block(self.first),
            "if (forward_many(ctx, count, &buffers, twins, "
            f"{self.purpose})) {{",
            f"{_mesa(command)};",
            f"{self.after};",
            "}",
        ])


@dataclass(frozen=True)
class Consume(Wrapper):
    """Mesa implements it, and reads or writes buffers that are bound."""

    needs: tuple[str, ...]  # Targets, and the bits of gl/draw/render.h.
    after: Call | None = None

    def _mask(self) -> str:
        return " | ".join(f"BIT({need})" if need.startswith("TARGET_")
                          else need for need in self.needs)

    def is_mesas_alone(self, command: Command) -> str | None:
        return None if self.after else f"render_is_ready(ctx, {self._mask()})"

    def body(self, command: Command) -> list[str]:
        return [
            f"if (ctx && !render_prepare(ctx, {self._mask()}, "
            f'"gl{command.name}")) return;',
            f"{_mesa(command)};",
            *([f"if (ctx) {self.after};"] if self.after else []),
        ]


@dataclass(frozen=True)
class Notice(Wrapper):
    """Mesa implements it, and we take note, with no lock."""

    after: Call

    def body(self, command: Command) -> list[str]:
        if command.result == "void":
            return [f"{_mesa(command)};", f"if (ctx) {self.after};"]
        return [f"{command.result} result = {_mesa(command)};",
                f"if (ctx) {self.after};", "return result;"]


@dataclass(frozen=True)
class Replace(Wrapper):
    """We implement it, with no lock."""

    call: Call

    def body(self, command: Command) -> list[str]:
        return [f"return ctx ? {self.call} : {_mesa(command)};"]


@dataclass(frozen=True)
class Query(Wrapper):
    """A query that may give a buffer's name, in a type of its own.

    Mesa's `integer` form of it gives an answer, which `correct` puts right.
    Without them it is one of the plain glGet commands.
    """

    integer: str = ""
    correct: Call = Call("query_twin_to_name", ANSWER)
    first: Call | None = None  # For any parameter, and with no lock.

    def _is_ours(self, command: Command) -> Plain:
        return Plain("query_is_ours", self._pname(command))

    def _pname(self, command: Command) -> str:
        return "pname" if command.has("pname") else "target"

    def is_mesas_alone(self, command: Command) -> str | None:
        return None if self.first else _unless(self._is_ours(command))

    def body(self, command: Command) -> list[str]:
        *inputs, output = command.parameters
        pname = self._pname(command)
        converted = "value[i]"
        if "GLboolean" in output.declaration:
            converted = "!!value[i]"
        elif "GLfixed" in output.declaration:
            converted = "query_to_fixed(value[i])"
        if self.integer:
            arguments = ", ".join(p.name for p in inputs)
            ask = [
                f"GLint {ANSWER} = 0;",
                "error_collect(ctx);",
                f"mesa.{self.integer}({arguments}, &{ANSWER});",
                "int count = error_collect(ctx);",
                f"if (count) value[0] = {self.correct};",
            ]
        else:
            ask = [f"int count = query_state(ctx, {pname}, value);"]
        return [
            *([f"if (ctx) {self.first};",
               f"if (!ctx || !{self._is_ours(command)}) "
               f"return {_mesa(command)};"] if self.first else []),
            *_locked(command, [
                "GLint value[QUERY_MAX_VALUES] = { 0 };",
                *ask,
                f"for (int i = 0; {output.name} && i < count; i++)",
                f"{output.name}[i] = {converted};",
            ]),
        ]
