# SPDX-License-Identifier: MIT
"""Writes the wrappers of describe_rules.py. See gl/describe/description.h."""

import re
from dataclasses import replace

import describe_rules as rules
import image_calls
import ordering
from calls import Call
from describe_rules import Describe, Structure
from interposers import Interposer, pass_on
from registry import Command


def _members(command: Command, rule: Describe, structure: Structure) -> str:
    members = {**structure.defaults, **rule.fixed}
    for p in command.parameters:
        stars = "*" * p.declaration.count("*")
        member = (rule.renamed.get(p.name)
                  or structure.members.get(p.name + stars)
                  or structure.members.get(p.name))
        if member:
            members[member] = p.name
    if rule.image_form:
        image = image_calls.members(command, rule.image_form)
        members |= {f"image.{name}": value for name, value in image.items()}
    return image_calls.initializer(members)


def _is_listed(command: Command, rule: Describe) -> bool:
    by_name_alone = "Named" in command.name or (
        command.has("texture") and not command.has("target"))
    return rule.listed and not by_name_alone


def rule_for(command: Command) -> Describe | None:
    return next((rule for pattern, rule in rules.DESCRIBED
                 if re.fullmatch(pattern, command.name)), None)


def call_text(command: Command, rule: Describe, call: Call) -> str:
    """The call in C, with the rule's structure filled in."""
    if not rule.structure:
        return str(call)
    return str(call).replace(
        rules.ARGUMENTS, f"&(struct {rule.structure.name})"
        + _members(command, rule, rule.structure))


def _describe(name: str, command: Command, rule: Describe) -> list[str]:
    call = call_text(command, rule, rule.call)
    listed = str(_is_listed(command, rule)).lower()
    return [f'ctx = description_begin("gl{name}", '
            f"OPERATION_{rule.operation}, {listed});",
            f"if (ctx) description_end(ctx, {call});"]


def _has_outcome(rule: Describe) -> bool:
    return rule.structure is rules.DRAW_CALL or rule.operation == "DISPATCH"


def with_parameters_of(command: Command, other: Command) -> Command:
    """The command, with the other's names for its parameters."""
    return replace(command, parameters=[
        replace(own, name=new.name, declaration=re.sub(
            rf"\b{own.name}\b", new.name, own.declaration))
        for own, new in zip(command.parameters, other.parameters)])


def _interposer(command: Command, standard: Command) -> Interposer | None:
    rule = rule_for(standard)
    before = ordering.before(command.name, standard)
    after = [f"if (ctx) {call};" for pattern, call in rules.FORGOTTEN
             if re.fullmatch(pattern, standard.name)]
    is_void = command.result == "void"
    if not is_void:
        rule = None
    after += ordering.after(command.name, standard)
    if not (rule or before or after):
        return None
    command = with_parameters_of(command, standard)
    return Interposer(command, "KINDS_ALL", [
        "struct context *ctx;",
        *(["ctx = current_context;", *before] if before else []),
        *(_describe(command.name, standard, rule) if rule else []),
        f"{command.result} result = " * (not is_void) + f"{pass_on(command)};",
        *([f'if (ctx) describe_outcome(ctx, "gl{command.name}");']
          if rule and _has_outcome(rule) else []),
        *(["ctx = current_context;", *after] if after else []),
        *([] if is_void else ["return result;"]),
    ])


def interposers(commands: dict[str, Command]) -> list[Interposer]:
    return [each for c in commands.values()
            if (each := _interposer(c, commands.get(c.alias or "", c)))]


def unmatched(commands: dict[str, Command]) -> list[str]:
    patterns = [pattern for pattern, _ in (*rules.DESCRIBED, *rules.FORGOTTEN)]
    return [pattern for pattern in patterns + ordering.patterns()
            if not any(map(re.compile(pattern).fullmatch, commands))]
