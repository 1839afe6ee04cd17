# SPDX-License-Identifier: MIT
"""Writes the statements of ordering_rules.py, for describing.py's wrappers."""

import re

import ordering_rules as rules
from calls import Call
from kinds import kind_of
from registry import Command


def _statements(name: str, calls: list[Call]) -> list[str]:
    return [f"if (ctx) {call};".replace(rules.COMMAND, f'"gl{name}"')
            for call in calls]


def _matching(table: list[tuple[str, Call]], standard: Command) -> list[Call]:
    return [call for pattern, call in table
            if re.fullmatch(pattern, standard.name)]


def _binds(standard: Command) -> list[Call]:
    if not re.fullmatch(rules.BINDS, standard.name):
        return []
    kinds = rules.BOUND_KINDS
    if standard.name.startswith("Bind"):
        kinds = kinds | rules.CONTAINERS
    return [Call("ordering_bound", rules.COMMAND, kind, "count", p.name)
            if p.is_array
            else Call("ordering_bound_one", rules.COMMAND, kind, p.name)
            for p in standard.parameters
            if (kind := kind_of(standard, p.names) or "") in kinds]


def before(name: str, standard: Command) -> list[str]:
    return _statements(name, _matching(rules.BEFORE, standard))


def after(name: str, standard: Command) -> list[str]:
    return _statements(name,
                       _matching(rules.AFTER, standard) + _binds(standard))


def patterns() -> list[str]:
    return [pattern for pattern, _ in rules.BEFORE + rules.AFTER]
