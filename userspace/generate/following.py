# SPDX-License-Identifier: MIT
"""Writes the wrappers of follow_rules.py. See gl/objects/follow.h."""

import re

import follow_rules as rules
import image_calls
from calls import Call
from interposers import Interposer, pass_on
from kinds import kind_of, named_by
from registry import Command
from follow_rules import Follow

LIST_CALLS = {"CallList": ".n = 1, .lists = &list",
              "CallLists": ".n = n, .type = type ?: GL_INVALID_ENUM, "
                           ".lists = lists"}


class Writer:
    def __init__(self, command: Command, commands: dict[str, Command]) -> None:
        self.command = command
        self.named = named_by(command, commands)
        alias = commands.get(command.alias or "", command)
        self.kind = (kind_of(command, command.makes or alias.makes)
                     or next(iter(self.named.values()), None))
        self.rule = next((rule for pattern, rule in rules.FOLLOWED
                          if re.fullmatch(pattern, command.name)), None)

    def _word(self, match: re.Match[str]) -> str:
        word = match[0]
        if word == rules.KIND:
            return str(self.kind)
        if word == rules.RESULT:
            return "(uintptr_t)result"
        parameter = self.command.parameters[int(word[1:])]
        is_pointer = re.match("GLsync|const void", parameter.declaration)
        return f"(uintptr_t){parameter.name}" if is_pointer else parameter.name

    def _statement(self, call: Call | None) -> list[str]:
        words = rf"\b({rules.KIND}|{rules.RESULT}|_\d)\b"
        return [re.sub(words, self._word, f"{call};")] if call else []

    def _use(self, kind: str, name: str) -> str:
        listed = kind not in ("KIND_SYNC", "KIND_LIST")
        return (f"list_note_use(ctx, {kind}, {name}); " * listed
                + f"object_used(ctx, {kind}, (uintptr_t){name});")

    def _uses(self) -> list[str]:
        # Mesa reads no names from an array that has more than it has units.
        return [f"for (GLsizei i = 0; {p.name} && count <= MAX_UNITS && "
                f"i < count; i++) {{ {self._use(kind, f'{p.name}[i]')} }}"
                if p.is_array else self._use(kind, p.name)
                for p in self.command.parameters
                if (kind := self.named.get(p.name))
                and (self.rule or kind in rules.MADE_BY_USE)]

    def _name_checks(self) -> list[str]:
        return [f"object_named({kind}, (uintptr_t){p.name});"
                for p in self.command.parameters
                if (kind := self.named.get(p.name))
                and kind != "KIND_LIST" and not p.is_array]

    def _image_call(self, form: str) -> str:
        return image_calls.initializer(image_calls.members(self.command, form))

    def _followed(self, rule: Follow) -> list[str]:
        command = self.command
        result = "" if command.result == "void" else "result"
        before = self._statement(rule.before)
        after = self._uses() if rule.uses_names else []
        lines = []
        if rule.form and rule.after:
            lines = [f"struct image_call *{rules.IMAGE_CALL} = "
                     f"&(struct image_call){self._image_call(rule.form)};"]
        elif rule.form:
            lines = ["struct storage storage = { .change.call = "
                     f"{self._image_call(rule.form)} }};"]
            before = ["if (!list_note_storage(ctx, &storage.change.call) && "
                      "!storage_begin(ctx, &storage)) "
                      "return follow_abandon(ctx);"]
            after.append("storage_end(ctx, &storage);")
        begin = f'follow_begin("gl{command.name}")'
        return [
            *lines,
            "struct context *ctx = "
            + (f"{rule.only_if} ? {begin} : NULL;" if rule.only_if
               else f"{begin};"),
            f"if (!ctx) return {pass_on(command)};",
            # Without error checks, a bad name may crash Mesa.
            *(["if (unlikely(ctx->no_error)) {", *self._name_checks(), "}"]
              if rule.uses_names and self._name_checks() else []),
            *(["follow_lock(ctx);", *before, "follow_unlock(ctx);"]
              if before else []),
            f"{command.result} result = " * bool(result)
            + f"{pass_on(command)};",
            "follow_resume(ctx);",
            *after,
            *self._statement(rule.listed),
            *self._statement(rule.after),
            "follow_end(ctx);",
            f"return {result};",
        ]

    def _list_call(self) -> list[str]:
        name = self.command.name
        return [
            f'struct list_call call = {{ .command = "gl{name}", '
            f"{LIST_CALLS[name]} }};",
            "struct context *ctx = current_context;",
            "if (ctx && !lists_calling(ctx, &call)) return;",
            f"{pass_on(self.command)};",
            "if (ctx) lists_called(ctx, &call);",
        ]

    def interposer(self) -> Interposer | None:
        command, rule = self.command, self.rule
        if command.name in LIST_CALLS:
            return Interposer(command, "NEEDED_FOR_ANY", self._list_call())
        if rule is rules.ALWAYS_RECORDED:
            return None
        if not rule and re.fullmatch(rules.ONLY_ASK, command.name):
            return None
        if not rule and not self._uses():
            checks = self._name_checks()
            body = [*checks, f"return {pass_on(command)};"]
            return (Interposer(command, "NEEDED_FOR_OBSERVER", body)
                    if checks else None)
        only_images = rule and rule.form and not self.named
        return Interposer(
            command, "NEEDED_FOR_IMAGES" if only_images else "NEEDED_FOR_ANY",
            self._followed(rule or Follow()))

    def own_kind(self) -> str | None:
        """For a command that makes, deletes or binds one, or gives storage."""
        if self.rule and self.rule.form:
            return ("KIND_RENDERBUFFER" if "Renderbuffer" in self.command.name
                    else "KIND_TEXTURE")
        if self.command.name == "DeleteObjectARB":
            return "KIND_PROGRAM"
        is_bind = self.command.name.startswith("Bind") and (
            self.kind in rules.MADE_BY_USE)
        return self.kind if self.rule or is_bind else None


def unmatched(commands: dict[str, Command]) -> list[str]:
    return [pattern for pattern, _ in rules.FOLLOWED
            if not any(map(re.compile(pattern).fullmatch, commands))]
