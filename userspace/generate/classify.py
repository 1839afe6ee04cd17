# SPDX-License-Identifier: MIT
"""Puts commands in classes, and offers extensions by their commands."""

import re
from dataclasses import dataclass, field

import rules
import unwrapped
from registry import Command, Registry
from wrappers import Wrapper


@dataclass
class Classes:
    wrappers: dict[str, Wrapper] = field(default_factory=dict)
    # From each wrapped name, aliases too, to its key in `wrappers`.
    entries: dict[str, str] = field(default_factory=dict)
    offered: set[str] = field(default_factory=set)
    problems: list[str] = field(default_factory=list)


def _may_touch_buffers(command: Command) -> bool:
    """An untyped pointer or an offset may point into a bound buffer."""
    return bool(re.search(unwrapped.SUSPECT_NAME, command.name)) or any(
        p.names_buffer or re.search(unwrapped.SUSPECT_PARAMETER, p.declaration)
        for p in command.parameters)


def _is_left_to_mesa(command: Command) -> bool:
    if any(p.names_buffer for p in command.parameters):
        return False
    return not _may_touch_buffers(command) or any(
        re.fullmatch(pattern, command.name) for pattern in unwrapped.HARMLESS)


def classify(registry: Registry) -> Classes:
    commands = registry.commands
    classes = Classes(offered=(registry.extensions - unwrapped.HIDDEN)
                      | unwrapped.UNREGISTERED)
    for pattern, wrapper in rules.WRAPPED:
        matches = list(filter(re.compile(pattern).fullmatch, commands))
        if not matches:
            classes.problems.append(f"no command matches the rule {pattern}")
        for name in matches:
            classes.wrappers.setdefault(name, wrapper)

    for name, command in commands.items():
        if name in classes.wrappers:
            classes.entries[name] = name
        elif command.alias in classes.wrappers:
            classes.entries[name] = str(command.alias)
        elif not _is_left_to_mesa(command) and not (
                command.alias in commands
                and _is_left_to_mesa(commands[command.alias])):
            classes.offered -= command.providers
            # A version of OpenGL cannot be hidden.
            versions = command.providers - registry.extensions
            if versions or not command.providers:
                where = " ".join(sorted(versions))
                classes.problems.append(
                    f"gl{name} ({where}) is not classified")
    return classes
