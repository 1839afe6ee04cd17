# SPDX-License-Identifier: MIT
"""Writes the wrappers of gl/poison.

They go by the rules that describe commands: a command that is described by
one of the functions below is given to another too, with the same arguments.
"""

from calls import Call
from describe_rules import Describe
from describing import call_text, rule_for, with_parameters_of
from interposers import Interposer, pass_on
from registry import Command

# After a command that has succeeded.
AFTER = {
    "describe_allocation": "poison_new_image",
    "describe_upload": "poison_new_image",
    "describe_texture_invalidate": "poison_invalidated_texture",
    "describe_invalidate_attachments": "poison_invalidated_attachments",
}
READ_BACKS = {"describe_read_pixels", "describe_texture_read"}
# Before a command that is indirect or has indices. True leaves it out.
UNLESS = {
    "describe_draw": "draw_is_poisoned",
    "describe_indirect_dispatch": "dispatch_is_poisoned",
}
# Every other command of these operations may use a framebuffer.
OPERATIONS = {"DRAW", "CLEAR", "COPY", "READ_BACK", "CALL_LIST"}
NO_FRAMEBUFFER = {f"describe_{name}" for name in """
    texture_clear texture_read mipmaps image_copy query_result table_transfer
""".split()}


def _attempt(command: Command, after: str) -> list[str]:
    return [f'struct attempt attempt = {{ .command = "gl{command.name}" }};',
            "struct context *ctx = attempt_begin(&attempt);",
            f"{pass_on(command)};",
            "if (!ctx) return;",
            f"if (attempt_resume(ctx, &attempt)) {after};",
            "attempt_end(ctx, &attempt);"]


def _body(command: Command, standard: Command, rule: Describe) -> list[str]:
    def calling(function: str) -> str:
        return call_text(standard, rule, Call(function, *rule.call.arguments))

    described_by = rule.call.function
    only_writes = (rule.operation, rule.image_form) == ("UPLOAD",
                                                        "IMAGE_UPDATE")
    if described_by in AFTER and not only_writes:
        return _attempt(command, calling(AFTER[described_by]))
    if described_by in READ_BACKS:
        return _attempt(command, str(Call("output_read_back")))
    if described_by in UNLESS and (command.has("indirect")
                                   or command.has("indices")):
        return ["struct context *ctx = current_context;",
                f"if (!ctx || !{calling(UNLESS[described_by])}) "
                f"{pass_on(command)};"]
    return []


def _whole_body(command: Command, standard: Command,
                rule: Describe) -> list[str]:
    body = _body(command, standard, rule)
    if (rule.operation not in OPERATIONS
            or rule.call.function in NO_FRAMEBUFFER):
        return body
    named = str("Named" in command.name).lower()
    return [f'frames_poison_now("gl{command.name}", {named});',
            *(body or [f"{pass_on(command)};"])]


def interposers(commands: dict[str, Command]) -> list[Interposer]:
    found = []
    for command in commands.values():
        standard = commands.get(command.alias or "", command)
        rule = rule_for(standard)
        command = with_parameters_of(command, standard)
        if rule and (body := _whole_body(command, standard, rule)):
            found.append(Interposer(command, "KINDS_ALL", body))
    return found
